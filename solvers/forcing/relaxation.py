"""Bounds for a problem with side conditions, from the same problem without them."""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

from core.graph import Vertices
from core.problem import Problem
from solvers.events import Bound, Event, Found
from solvers.forcing import portfolio
from solvers.hitting_set.greedy import mend
from solvers.hitting_set.masks import Masks, members
from solvers.method import Search

#: Looking for the vertices that every connected set holds takes a run for each vertex.
_MOST_VERTICES_TRIED = 500

prepare = portfolio.prepare


def solve(search: Search) -> Iterator[Event]:
    problem, random = search.problem, Random(search.seed)
    free = replace(
        search, problem=replace(problem, include=_in_every_set(problem), connected=False, rounds=None)
    )
    for event in portfolio.solve(free):
        if isinstance(event, Found) and (score := problem.score(event.vertices)) < free.best_score:
            free.best, free.best_score = event.vertices, score
            yield Found(mend(problem, event.vertices, search.best, random))
        elif isinstance(event, Bound):
            yield event
            if event.score >= free.best_score:
                return


def _in_every_set(problem: Problem) -> Vertices:
    """The included vertices, and the cut vertices that no connected solution can do without."""
    if not problem.connected or problem.graph.n > _MOST_VERTICES_TRIED:
        return problem.include
    masks = Masks(problem)
    return frozenset(v for v in members(masks.allowed) if masks.solution_in(masks.allowed ^ 1 << v) is None)
