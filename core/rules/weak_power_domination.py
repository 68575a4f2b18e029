"""Weak power domination: a vertex is also observed once all its neighbours are."""

from collections.abc import Iterator, Sequence

from core.frontier import Frontier
from core.graph import Graph
from core.rules.power_domination import PowerDomination
from core.rules.rule import Condition, Kind, Step, Words


class WeakPowerDomination(PowerDomination):
    name = "weak-power-domination"
    title = "Weak power domination"
    words = Words("sensor", "observed", "unobserved", "observes", "weak power dominating set", "strong fort")
    options = frozenset({"zero_injection"})
    conditions_suffice = True

    def summary(self) -> str:
        vertex = "zero-injection vertex" if self.zero_injection else "vertex"
        return f"{super().summary()} A {vertex} whose neighbours are all observed becomes observed too."

    def steps(self, frontier: Frontier) -> Iterator[Step]:
        yield from super().steps(frontier)
        graph = frontier.graph
        for v in frontier.unobserved.intersection(tuple(frontier.touched)):
            if not frontier.waiting.get(v) and graph.neighbours[v] and self.propagates(graph, v):
                yield Step(v, v, Kind.SURROUNDED)

    def fort_conditions(self, graph: Graph, v: int) -> Iterator[Condition]:
        yield from super().fort_conditions(graph, v)
        if graph.neighbours[v] and self.propagates(graph, v):
            yield Condition((v,), graph.neighbours[v], 1)

    def say_step(self, graph: Graph, source: int, targets: Sequence[int], kind: Kind) -> str:
        if kind is Kind.SURROUNDED:
            v = graph.labels[source]
            return f"Every neighbour of {v} is observed, so {v} is observed."
        return super().say_step(graph, source, targets, kind)

    def say_blockage(self) -> str:
        vertex = "zero-injection vertex" if self.zero_injection else "vertex"
        return f"{super().say_blockage()}, and no {vertex} in it is surrounded by observed neighbours"
