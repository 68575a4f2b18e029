"""The moving boundary between observed and unobserved vertices."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain

from core.graph import Graph


class Frontier:
    """What a rule looks at to find its next steps.

    Building one costs the degrees of the unobserved vertices, not the size of the graph, so
    questions about a small fort of a large graph are cheap.
    """

    def __init__(self, graph: Graph, unobserved: Iterable[int]) -> None:
        self.graph = graph
        self.unobserved = set(unobserved)
        neighbours = graph.neighbours
        #: How many unobserved neighbours each vertex has.
        self.waiting = Counter(chain.from_iterable([neighbours[v] for v in self.unobserved]))
        #: The observed vertices with an unobserved neighbour.
        self.border = {u for u in self.waiting if u not in self.unobserved}
        #: The vertices whose own state or count changed last: only they can have a new local step.
        self.touched = self.unobserved | self.border

    def observe(self, vertices: Iterable[int]) -> None:
        """Mark these unobserved vertices observed, all at once."""
        neighbours, waiting, border = self.graph.neighbours, self.waiting, self.border
        self.touched = touched = set()
        for v in vertices:
            self.unobserved.remove(v)
            touched.add(v)
            touched.update(neighbours[v])
            if waiting.get(v):
                border.add(v)
            for u in neighbours[v]:
                waiting[u] = left = waiting[u] - 1
                if not left:
                    border.discard(u)

    def unobserved_neighbours(self, u: int) -> list[int]:
        return [v for v in self.graph.neighbours[u] if v in self.unobserved]
