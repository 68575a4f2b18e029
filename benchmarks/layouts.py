"""Time the default layout on power grids beside networkx's springs, and see how its cost grows.

python -m benchmarks.layouts FOLDER, where FOLDER holds case118.graphml and the other grids.
"""

import argparse
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np

from core.document import Document
from core.formats import load
from core.graph import Graph, Positions
from core.layouts import positions_for
from core.layouts.plane import as_points, crossings

GRIDS = ("case118", "case300", "case1354pegase", "us_west", "case13659pegase")
#: Counting crossings and networkx's springs are both quadratic.
MOST_COMPARED = 2000


def networkx_springs(graph: Graph) -> Positions:
    drawn = nx.spring_layout(nx.Graph(graph.edges.tolist()), seed=0)
    return np.array([drawn[v] for v in range(graph.n)])


def measured(graph: Graph, draw: Callable[[], Positions]) -> str:
    start = time.perf_counter()
    positions = draw()
    seconds = time.perf_counter() - start
    count = crossings(as_points(positions), graph.edges) if graph.n <= MOST_COMPARED else "-"
    return f"{seconds:>8.2f} s {count:>6} crossings"


def sparse_network(n: int) -> Graph:
    """Like a power grid: points in a square, each joined to its nearest three."""
    from scipy.spatial import KDTree

    points = np.random.default_rng(0).random((n, 2))
    nearest = KDTree(points).query(points, [2, 3, 4])[1]
    return Graph.build(n, np.column_stack((np.arange(n).repeat(3), nearest.ravel())))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    positions_for(Document.of(sparse_network(400)))  # pay for the imports before timing
    for name in GRIDS:
        graph = load(next(folder.rglob(f"{name}.graph*"))).document.graph
        line = (
            f"{name:<16} {graph.n:>9,} vertices {measured(graph, partial(positions_for, Document.of(graph)))}"
        )
        if graph.n <= MOST_COMPARED:
            line += f"   networkx {measured(graph, partial(networkx_springs, graph))}"
        print(line, flush=True)
    for n in (10_000, 100_000, 1_000_000):
        graph = sparse_network(n)
        draw = partial(positions_for, Document.of(graph))
        line = f"{'sparse network':<16} {n:>9,} vertices {measured(graph, draw)}"
        tracemalloc.start()
        draw()
        print(f"{line}   peak {tracemalloc.get_traced_memory()[1] / 1e6:,.0f} MB allocated", flush=True)
        tracemalloc.stop()


if __name__ == "__main__":
    main()
