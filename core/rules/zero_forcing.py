"""Zero forcing and k-forcing. Power domination spreads by the same step."""

from collections.abc import Iterator, Sequence

from core.frontier import Frontier
from core.graph import Graph
from core.rules.rule import Condition, Kind, Reach, Rule, Step, Words, named


class ZeroForcing(Rule):
    name = "zero-forcing"
    title = "Zero forcing"
    words = Words("chosen vertex", "blue", "white", "forces", "zero forcing set")
    reach = Reach.SELF
    options = frozenset({"k"})
    conditions_suffice = True

    def summary(self) -> str:
        return f"Chosen vertices start blue. A blue vertex with {self._few()} forces {self._them()} blue."

    def steps(self, frontier: Frontier) -> Iterator[Step]:
        for u in frontier.touched:
            if u in frontier.border and frontier.waiting[u] <= self.k and self.propagates(frontier.graph, u):
                for v in frontier.unobserved_neighbours(u):
                    yield Step(u, v, Kind.FORCED)

    def fort_conditions(self, graph: Graph, v: int) -> Iterator[Condition]:
        if self.propagates(graph, v):
            yield Condition(graph.neighbours[v], graph.neighbours[v], self.k + 1, unless=v)

    def say_step(self, graph: Graph, source: int, targets: Sequence[int], kind: Kind) -> str:
        u, them, words = graph.labels[source], named(graph, targets), self.words
        reason = f"{them} is its only {words.unobserved} neighbour" if self.k == 1 else f"has {self._few()}"
        return f"{u} is {words.observed} and {reason}, so {u} {words.observes} {them}."

    def say_blockage(self) -> str:
        vertex = "zero-injection vertex" if self.zero_injection else "vertex"
        return f"every {vertex} next to it has at least {self.k + 1} neighbours inside"

    def _few(self) -> str:
        if self.k == 1:
            return f"exactly one {self.words.unobserved} neighbour"
        return f"at most {self.k} {self.words.unobserved} neighbours"

    def _them(self) -> str:
        return "that neighbour" if self.k == 1 else "them"
