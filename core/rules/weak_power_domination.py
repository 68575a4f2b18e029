"""Weak power domination: a vertex is also observed once all its neighbours are."""

from collections.abc import Iterator, Sequence

from core.graph import Graph
from core.rules.power_domination import PowerDomination
from core.rules.rows import Row
from core.rules.rule import Kind, Words


class WeakPowerDomination(PowerDomination):
    name = "weak-power-domination"
    title = "Weak power domination"
    symbol = "γ_wP"
    words = Words("sensor", "observed", "unobserved", "observes", "weak power dominating set", "strong fort")
    options = frozenset({"zero_injection"})

    def summary(self) -> str:
        vertex = "zero-injection vertex" if self.zero_injection else "vertex"
        return f"{super().summary()} A {vertex} whose neighbours are all observed becomes observed too."

    def rows(self, graph: Graph) -> Iterator[Row]:
        around = graph.neighbours
        return (Row((u, *around[u]), (), 1, u) for u in self.propagating(graph) if around[u])

    def say_step(self, graph: Graph, source: int, targets: Sequence[int], kind: Kind) -> str:
        if kind is Kind.SURROUNDED:
            v = graph.labels[source]
            return f"Every neighbour of {v} is observed, so {v} is observed."
        return super().say_step(graph, source, targets, kind)

    def say_blockage(self) -> str:
        vertex = "zero-injection vertex" if self.zero_injection else "vertex"
        return f"{super().say_blockage()}, and no {vertex} in it is surrounded by observed neighbours"
