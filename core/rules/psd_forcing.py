"""Positive semidefinite forcing: the colour-change rule, applied in each white component."""

from collections import Counter
from collections.abc import Iterator, Sequence

from core.front import Front
from core.graph import Graph
from core.rules.rule import Condition, Kind, Reach, Rule, Step, Words, named


class PsdForcing(Rule):
    name = "psd-forcing"
    title = "PSD forcing"
    words = Words("chosen vertex", "blue", "white", "forces", "PSD forcing set", "PSD fort")
    reach = Reach.SELF
    by_components = True

    def summary(self) -> str:
        return (
            "Chosen vertices start blue. A blue vertex forces a white neighbour "
            "that is its only neighbour in one component of the white part."
        )

    def steps(self, front: Front) -> Iterator[Step]:
        # A component can split far from a vertex, so the whole border is looked at each round.
        component: dict[int, int] = {}
        if any(front.waiting[u] > 1 for u in front.border):
            parts = front.graph.components(front.unobserved)
            component = {v: i for i, part in enumerate(parts) for v in part}
        for u in front.border:
            white = front.unobserved_neighbours(u)
            count = Counter(map(component.get, white))
            yield from (Step(u, v, Kind.FORCED) for v in white if count[component.get(v)] == 1)

    def fort_conditions(self, graph: Graph, v: int) -> Iterator[Condition]:
        # Not enough by itself: the two neighbours must also lie in one component of the fort.
        yield Condition(graph.neighbours[v], graph.neighbours[v], 2, unless=v)

    def say_step(self, graph: Graph, source: int, targets: Sequence[int], kind: Kind) -> str:
        u, them = graph.labels[source], named(graph, targets)
        verb = "is" if len(targets) == 1 else "are each"
        return f"{u} is blue and {them} {verb} its only neighbour in a white component, so {u} forces {them}."

    def say_violation(self, graph: Graph, source: int, targets: Sequence[int], kind: Kind) -> str:
        u, each = graph.labels[source], "" if len(targets) == 1 else "each "
        return f"{u} forces {named(graph, targets)}, {each}its only neighbour in one component of the set."

    def say_blocked(self, graph: Graph, source: int, waiting: Sequence[int]) -> str:
        u, them = graph.labels[source], named(graph, waiting)
        return f"Each white neighbour of {u} ({them}) shares its component with another, so {u} forces none."

    def say_blockage(self) -> str:
        return "no vertex outside it has exactly one neighbour in any of its components"
