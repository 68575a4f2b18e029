"""Power domination: one round of domination, then the zero forcing step."""

from collections.abc import Sequence

from core.graph import Graph
from core.rules.rule import Kind, Reach, Words, named
from core.rules.zero_forcing import ZeroForcing


class PowerDomination(ZeroForcing):
    name = "power-domination"
    title = "Power domination"
    symbol = "γ_P"
    words = Words("sensor", "observed", "unobserved", "observes", "power dominating set")
    reach = Reach.CLOSED
    options = frozenset({"k", "zero_injection", "directed"})

    def summary(self) -> str:
        vertex = "zero-injection vertex" if self.zero_injection else "vertex"
        return (
            f"A sensor observes its vertex and every {self.neighbour}. "
            f"Then an observed {vertex} with {self._few()} observes {self._them()}."
        )

    def say_step(self, graph: Graph, source: int, targets: Sequence[int], kind: Kind) -> str:
        if kind is Kind.DOMINATED:
            return f"The sensor at {graph.labels[source]} observes {named(graph, targets)}."
        return super().say_step(graph, source, targets, kind)
