"""Formats that are only rows of cells, and so must be told apart by what the cells hold."""
