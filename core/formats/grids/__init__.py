"""Formats of power grids: buses, branches, and the injections that decide the zero-injection marks."""
