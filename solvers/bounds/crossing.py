"""A lower bound on Z₊, and so on Z, from paths that cross connected separators.

Take k disjoint paths and k disjoint connected sets, such that every path meets every set. Any k − 1 vertices
miss a path and a set, which together form a connected *cross*. Suppose that k − 1 vertices are chosen, and
follow the white component that holds their cross. A force u → w into it replaces u by w among its at most
k − 1 blue neighbours. The cross that these miss meets the old one, and so lies in what is left of the
component. That component is therefore never used up.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from core.graph import Graph
from solvers.runtime import clock

#: At most so many directions are tried from the end of the graph.
_DIRECTIONS = 6
_MOST_VERTICES = 100_000


@dataclass(frozen=True)
class Crossing:
    """As many paths as separators."""

    paths: Sequence[Sequence[int]]
    separators: Sequence[Sequence[int]]


def largest_crossing(graph: Graph, component: Sequence[int], beyond: int = 0) -> Crossing | None:
    """The one with the most paths that is found, if it has more than `beyond`."""
    best = None
    for side in _sides(graph, component[0]) if beyond**2 < len(component) <= _MOST_VERTICES else ():
        separators = list(_connected_runs(graph, _layers(graph, side)))
        if min(len(separators), *map(len, separators)) > beyond:
            paths = _disjoint_paths(graph, component, separators[0], separators[-1])[: len(separators)]
            if len(paths) > beyond:
                best, beyond = Crossing(paths, separators[: len(paths)]), len(paths)
    return best


def _sides(graph: Graph, start: int) -> Iterator[list[int]]:
    """For a remote vertex and each of its neighbours, the vertices that are nearer to it than to that."""

    def distances(source: int) -> dict[int, int]:
        return {v: i for i, layer in enumerate(_layers(graph, [source])) for v in layer}

    end = min(_layers(graph, [start])[-1], key=lambda v: len(graph.neighbours[v]))
    from_end = distances(end)
    for neighbour in graph.neighbours[end][:_DIRECTIONS]:
        yield [v for v, distance in distances(neighbour).items() if from_end[v] < distance]


def _layers(graph: Graph, sources: Sequence[int]) -> list[list[int]]:
    """The vertices by their distance. A path from one layer to another meets all those between."""
    layers, seen = [list(sources)], set(sources)
    while following := {u for v in layers[-1] for u in graph.neighbours[v]} - seen:
        seen |= following
        layers.append(sorted(following))
    return layers


def _connected_runs(graph: Graph, layers: Sequence[Sequence[int]]) -> Iterator[list[int]]:
    """Disjoint connected sets, each of them one layer or two in a row."""
    waiting: Sequence[int] = ()
    for layer in layers:
        run = next((own for own in ([*layer], [*waiting, *layer]) if len(graph.components(own)) == 1), None)
        waiting = () if run else layer
        if run:
            yield run


def _disjoint_paths(
    graph: Graph, component: Sequence[int], first: Collection[int], last: Collection[int]
) -> list[list[int]]:
    """By a flow in which vertex i of the component is the arc from 2i to 2i + 1."""
    with clock.paused():
        import igraph

    entry = {v: 2 * i for i, v in enumerate(component)}
    source, sink = 2 * len(component), 2 * len(component) + 1
    arcs = [(own, own + 1) for own in entry.values()]
    arcs += [(entry[v] + 1, entry[u]) for v in component for u in graph.neighbours[v]]
    arcs += [*((source, entry[v]) for v in first), *((entry[v] + 1, sink) for v in last)]
    flows = igraph.Graph(sink + 1, arcs, directed=True).maxflow(source, sink).flow
    used = [arc for arc, flow in zip(arcs, flows, strict=True) if flow > 0.5]
    following, paths = dict(used), [[component[head // 2]] for tail, head in used if tail == source]
    for path in paths:
        while (head := following[entry[path[-1]] + 1]) != sink:
            path.append(component[head // 2])
    return paths
