"""Skew forcing: a vertex need not be blue to force."""

from collections.abc import Iterator, Sequence

from core.frontier import Frontier
from core.graph import Graph
from core.rules.rule import Condition, Kind, Reach, Rule, Step, Words, named


class SkewForcing(Rule):
    name = "skew-forcing"
    title = "Skew forcing"
    words = Words("chosen vertex", "blue", "white", "forces", "skew forcing set", "skew fort")
    reach = Reach.SELF
    conditions_suffice = True

    def summary(self) -> str:
        return (
            "Chosen vertices start blue. Any vertex, blue or white, "
            "with exactly one white neighbour forces that neighbour blue."
        )

    def steps(self, frontier: Frontier) -> Iterator[Step]:
        for u in frontier.touched:
            if frontier.waiting.get(u) == 1:
                yield Step(u, frontier.unobserved_neighbours(u)[0], Kind.FORCED)

    def fort_conditions(self, graph: Graph, v: int) -> Iterator[Condition]:
        yield Condition(graph.neighbours[v], graph.neighbours[v], 2)

    def say_step(self, graph: Graph, source: int, targets: Sequence[int], kind: Kind) -> str:
        u, v = graph.labels[source], named(graph, targets)
        return f"{v} is the only white neighbour of {u}, so {u} forces {v}."

    def say_blockage(self) -> str:
        return "no vertex, inside or outside, has exactly one neighbour in it"
