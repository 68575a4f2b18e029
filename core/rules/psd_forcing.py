"""Positive semidefinite forcing: the colour-change rule, applied in each white component."""

from collections import Counter
from collections.abc import Iterator, Sequence

from core.frontier import Frontier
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

    def steps(self, frontier: Frontier) -> Iterator[Step]:
        # A component can split far from a vertex, so the whole border is looked at each round.
        crowded = (u for u in frontier.border if frontier.waiting[u] > 1)
        component = _components(frontier, {v for u in crowded for v in frontier.unobserved_neighbours(u)})
        for u in frontier.border:
            white = frontier.unobserved_neighbours(u)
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


def _components(frontier: Frontier, seeds: set[int]) -> dict[int, int]:
    """For each seed, a name for its white component.

    A region grows from each seed, and regions merge where they meet. Once only one is still
    growing the answer is known, so the largest component is seldom searched to its end.
    """
    neighbours, white = frontier.graph.neighbours, frontier.unobserved
    region = {v: v for v in seeds}
    #: For each region that is still growing, how many of its vertices are queued.
    growing = dict.fromkeys(seeds, 1)

    def name(v: int) -> int:
        while region[v] != v:
            region[v] = region[region[v]]
            v = region[v]
        return v

    queue = list(seeds)
    for u in queue:
        if len(growing) < 2:
            break
        own = name(u)
        for v in neighbours[u]:
            if v not in region:
                if v in white:
                    region[v] = own
                    growing[own] += 1
                    queue.append(v)
            elif region[v] != own and (other := name(v)) != own:
                region[other] = own
                growing[own] += growing.pop(other)
        growing[own] -= 1
        if not growing[own]:
            del growing[own]
    return {v: name(v) for v in seeds}
