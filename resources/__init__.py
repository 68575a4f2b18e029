"""Data that ships with the program: examples, lessons and the icon."""
