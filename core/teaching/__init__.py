"""Exercises, lessons and comparisons: the judging and the words, without Qt."""
