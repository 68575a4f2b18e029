"""The attributes that the writers of GraphML, GEXF, GML and DOT have in common, as text."""

from collections.abc import Iterator

from core.graph import Graph
from core.phrases import number

#: The length of a typical edge in the formats whose programs draw in pixels or points.
PIXELS = 64.0


def vertex_columns(graph: Graph, yes: str = "true", no: str = "false") -> dict[str, list[str]]:
    """`weight` and `zero_injection`, each only if some vertex differs from the default."""
    columns = {}
    if (graph.weights != 1).any():
        columns["weight"] = [decimal(weight) for weight in graph.weights.tolist()]
    if graph.zero_injection.any():
        columns["zero_injection"] = [yes if mark else no for mark in graph.zero_injection.tolist()]
    return columns


def weighted_edges(graph: Graph) -> Iterator[tuple[int, int, str]]:
    """Each edge with its weight, which is "" for all if all are 1."""
    weighted = bool((graph.edge_weights != 1).any())
    for (u, v), weight in zip(graph.edges.tolist(), graph.edge_weights.tolist(), strict=True):
        yield u, v, decimal(weight) if weighted else ""


def decimal(value: float) -> str:
    """Exact, and with a point before any exponent, which GML insists on."""
    text = number(value)
    return text.replace("e", ".0e") if "." not in text else text
