"""PACE challenge graphs: DIMACS with no letter before an edge."""

from core.formats.dimacs import read

__all__ = ["read"]
