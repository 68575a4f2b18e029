"""Cheapest sets that meet every row of a family. Nothing here knows a graph or a rule."""
