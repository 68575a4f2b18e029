"""The baselines of the two papers on power domination."""
