"""Bounds that follow from other parameters of the graph, and what they mean for a problem."""

from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from itertools import accumulate

from core.graph import Graph
from core.problem import Problem
from core.rules import Reach


def contraction_degeneracy(graph: Graph, component: Sequence[int]) -> int:
    """The largest minimum degree among some minors. It is at most the treewidth, and so at most Z₊ and Z."""
    around = {v: set(graph.neighbours[v]) for v in component}
    queue, most = [(len(own), v) for v, own in around.items()], 0
    heapify(queue)
    while len(around) > most + 1:
        degree, v = heappop(queue)
        if v not in around or degree != len(around[v]):
            continue
        most, own = max(most, degree), around.pop(v)
        # Contracting the edge with the fewest common neighbours keeps the most edges.
        into = min(own, key=lambda u: (len(around[u] & own), len(around[u]), u))
        for u in own:
            around[u].remove(v)
            if u != into:
                around[u].add(into)
                around[into].add(u)
        for u in own:
            heappush(queue, (len(around[u]), u))
    return most


def size_for_forcing(problem: Problem, component: Sequence[int], forcing_number: int) -> int:
    """How many vertices of a component a solution needs, if forcing it under the same rows takes so many.

    A vertex that dominates does no more than would itself and all its neighbours but one: γP ≥ Z / Δ.
    """
    if problem.rule.reach is Reach.SELF:
        return forcing_number
    return _fewest([max(1, len(problem.graph.neighbours[v])) for v in component], forcing_number)


def size_for_rounds(problem: Problem, component: Sequence[int]) -> int:
    """Under the standard step with k = 1, a chain grows by at most one vertex a round."""
    rounds, around = problem.binding_rounds, problem.graph.neighbours
    if rounds is None or problem.rule.by_components:
        return 0
    forcing = problem.rule.reach is Reach.SELF
    return _fewest([1 + rounds * (1 if forcing else len(around[v])) for v in component], len(component))


def least_cost(problem: Problem, component: Sequence[int], size: int) -> int:
    """The least that so many vertices of a component can cost, with the included ones among them."""
    cost = problem.costs.vertex
    included = [cost[v] for v in component if v in problem.include]
    others = sorted(cost[v] for v in component if v not in problem.include and v not in problem.exclude)
    return sum(included) + sum(others[: max(0, size - len(included))])


def _fewest(amounts: list[int], total: int) -> int:
    """How many of the amounts it takes to make up the total."""
    return sum(partial < total for partial in accumulate(sorted(amounts, reverse=True), initial=0))
