"""The heuristics of the two papers on weighted domination."""
