"""The table of a file that holds many graphs."""
