"""Graphs, rules, rounds, forts and documents: no Qt and no solver."""
