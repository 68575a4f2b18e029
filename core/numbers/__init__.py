"""The parameters of a graph: what they are, how they compare, and their values on small graphs."""
