"""Zero forcing and k-forcing. Power domination spreads by the same step."""

from collections.abc import Iterator, Sequence

from core.graph import Graph
from core.rules.rows import Row
from core.rules.rule import Kind, Reach, Rule, Words, named


class ZeroForcing(Rule):
    name = "zero-forcing"
    title = "Zero forcing"
    symbol = "Z"
    words = Words("chosen vertex", "blue", "white", "forces", "zero forcing set")
    reach = Reach.SELF
    options = frozenset({"k", "directed"})

    def summary(self) -> str:
        return f"Chosen vertices start blue. A blue vertex with {self._few()} forces {self._them()} blue."

    def rows(self, graph: Graph) -> Iterator[Row]:
        around = self.neighbours(graph)
        return (Row(around[u], (u,), self.k, u) for u in self.propagating(graph))

    def say_step(self, graph: Graph, source: int, targets: Sequence[int], kind: Kind) -> str:
        u, them, words = graph.labels[source], named(graph, targets), self.words
        only = f"{them} is its only {words.unobserved} {self.neighbour}"
        reason = only if self.k == 1 else f"has {self._few()}"
        return f"{u} is {words.observed} and {reason}, so {u} {words.observes} {them}."

    def say_blockage(self) -> str:
        vertex = "zero-injection vertex" if self.zero_injection else "vertex"
        where = "with an edge into it" if self.directed else "next to it"
        has = "leaks or has" if self.leaky else "has"
        return f"every {vertex} {where} {has} at least {self.k + 1} {self.neighbour}s inside"

    def _few(self) -> str:
        if self.k == 1:
            return f"exactly one {self.words.unobserved} {self.neighbour}"
        return f"at most {self.k} {self.words.unobserved} {self.neighbour}s"

    def _them(self) -> str:
        return f"that {self.neighbour}" if self.k == 1 else "them"
