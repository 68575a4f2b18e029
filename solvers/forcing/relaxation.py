"""Bounds for a problem with side conditions, from the same problem without them."""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

from solvers.events import Bound, Event, Found
from solvers.forcing import portfolio
from solvers.hitting_set.greedy import mend
from solvers.method import Search

prepare = portfolio.prepare


def solve(search: Search) -> Iterator[Event]:
    problem, random = search.problem, Random(search.seed)
    free = replace(search, problem=replace(problem, connected=False, rounds=None))
    for event in portfolio.solve(free):
        if isinstance(event, Found) and (score := problem.score(event.vertices)) < free.best_score:
            free.best, free.best_score = event.vertices, score
            yield Found(mend(problem, event.vertices, search.best, random))
        elif isinstance(event, Bound):
            yield event
            if event.score >= free.best_score:
                return
