"""Rows that push the chosen vertices of an integer program towards a connected set."""

from collections.abc import Sequence

from mip import Model, Var, xsum

from core.graph import Graph, Vertices


def separate(model: Model, graph: Graph, x: Sequence[Var], chosen: Vertices) -> bool:
    """Cut `chosen` off if it is not connected, and say whether it was cut off.

    If a and b are both chosen, so is a vertex of every set that separates them.
    """
    parts = graph.components(chosen)
    if len(parts) < 2:
        return False
    for part in parts:
        rim = {u for v in part for u in graph.neighbours[v]}.difference(part)
        beyond = set(range(graph.n)).difference(part, rim)
        for other in parts:
            if other[0] in beyond:
                side = graph.take_component(other[0], beyond)
                separator = rim.intersection(u for v in side for u in graph.neighbours[v])
                for b in chosen.intersection(side):
                    model.add_constr(xsum(x[u] for u in sorted(separator)) >= x[part[0]] + x[b] - 1)
    return True
