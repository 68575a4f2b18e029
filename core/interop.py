"""To and from networkx graphs, whose vertices are any hashable values."""

from __future__ import annotations

import warnings
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING

from core.errors import InputError
from core.graph import Graph, Positions, Vertices
from core.phrases import counted

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True)
class Converted:
    """Our graph, and the user's own value for each of its vertices."""

    graph: Graph
    nodes: Sequence[Hashable]

    @cached_property
    def _index(self) -> dict[Hashable, int]:
        return {node: v for v, node in enumerate(self.nodes)}

    def vertices(self, nodes: Iterable[Hashable]) -> Vertices:
        if isinstance(nodes, str) or not isinstance(nodes, Iterable):
            raise InputError(f"Expected a collection of vertices, such as [{nodes!r}], not {nodes!r}.")
        vertices = set()
        for node in nodes:
            try:
                vertices.add(self._index[node])
            except (KeyError, TypeError):
                raise InputError(f"The graph has no vertex {node!r}.") from None
        return frozenset(vertices)

    def own(self, vertices: Iterable[int]) -> frozenset[Hashable]:
        return frozenset(self.nodes[v] for v in vertices)


def from_networkx(source: nx.Graph) -> Converted:
    """Reads `weight` and `zero_injection`. Warns of the directions, loops and repeats that it drops."""
    import networkx as nx

    if not isinstance(source, nx.Graph):
        raise InputError(f"Expected a networkx graph, not {type(source).__name__}.")
    nodes = list(source)
    index = {node: v for v, node in enumerate(nodes)}
    labels = [str(node) for node in nodes]
    if len(set(labels)) < len(labels):
        labels = [f"{node!r} (#{v + 1})" for v, node in enumerate(nodes)]
    edges = list(source.edges(data="weight", default=1))
    graph = Graph.build(
        labels,
        [(index[u], index[v]) for u, v, _ in edges],
        weights=[_number(w, "Vertex", node) for node, w in source.nodes(data="weight", default=1)],
        edge_weights=[_number(w, "Edge", (u, v)) for u, v, w in edges],
        zero_injection=[_flag(z, node) for node, z in source.nodes(data="zero_injection", default=False)],
    )
    dropped = ["directions"] if source.is_directed() else []
    if graph.m < len(edges):
        dropped.append(counted(len(edges) - graph.m, "loop or repeated edge", "loops or repeated edges"))
    if dropped:
        warnings.warn(f"Graphs are simple and undirected: dropped {' and '.join(dropped)}.", stacklevel=4)
    return Converted(graph, nodes)


def to_networkx(graph: Graph, positions: Positions | None = None) -> nx.Graph:
    """Vertices are the labels, with `weight`, `zero_injection` and, if drawn, `pos`."""
    import networkx as nx

    result = nx.Graph()
    labels = graph.labels
    for label, weight, mark in zip(
        labels, graph.weights.tolist(), graph.zero_injection.tolist(), strict=True
    ):
        result.add_node(label, weight=weight, zero_injection=mark)
    if positions is not None:
        nx.set_node_attributes(result, dict(zip(labels, map(tuple, positions.tolist()), strict=True)), "pos")
    result.add_weighted_edges_from(
        (labels[u], labels[v], w)
        for (u, v), w in zip(graph.edges.tolist(), graph.edge_weights.tolist(), strict=True)
    )
    return result


def _number(weight: object, kind: str, owner: object) -> float:
    try:
        number = float(weight)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{kind} {owner!r} has weight {weight!r}, which is not a usable number.") from None
    if isinstance(weight, Integral) and number != int(weight):
        raise InputError(f"{kind} {owner!r} has weight {weight}, which is too large to be held exactly.")
    return number


def _flag(mark: object, node: Hashable) -> bool:
    text = str(mark).strip().lower()
    if text not in ("true", "false", "1", "0", "1.0", "0.0", "none"):
        raise InputError(f"Vertex {node!r} has zero_injection {mark!r}, which is neither true nor false.")
    return text in ("true", "1", "1.0")
