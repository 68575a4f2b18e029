"""The three rules under which nothing spreads, so that every vertex is a fort by itself."""

from collections.abc import Sequence

from core.graph import Graph
from core.rules.rule import Kind, Reach, Rule, Words, named


class Domination(Rule):
    name = "domination"
    title = "Domination"
    symbol = "γ"
    words = Words("chosen vertex", "dominated", "undominated", "dominates", "dominating set")
    reach = Reach.CLOSED
    options = frozenset({"directed"})
    spreads = False

    def summary(self) -> str:
        return f"A chosen vertex dominates itself and every {self.neighbour}. Nothing spreads further."

    def say_step(self, graph: Graph, source: int, targets: Sequence[int], kind: Kind) -> str:
        return f"{graph.labels[source]} is chosen, so it dominates {named(graph, targets)}."

    def say_blockage(self) -> str:
        return "only a chosen vertex dominates, and nothing spreads"


class TotalDomination(Domination):
    name = "total-domination"
    title = "Total domination"
    symbol = "γ_t"
    words = Words("chosen vertex", "dominated", "undominated", "dominates", "total dominating set")
    reach = Reach.OPEN
    options = frozenset[str]()

    def summary(self) -> str:
        return "A chosen vertex dominates every neighbour, but not itself: it needs a chosen neighbour too."


class WeightedTotalDomination(TotalDomination):
    name = "weighted-total-domination"
    title = "Weighted total domination"
    symbol = "γ_wt"
    pays_for_edges = True

    def summary(self) -> str:
        return (
            "Every vertex needs a chosen neighbour. A set pays for its vertices, "
            "the edges inside it, and each other vertex's cheapest edge into it."
        )
