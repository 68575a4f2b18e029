"""The reductions, then the generic hitting set on the candidates that they leave. Needs no numba."""

from collections.abc import Iterator
from dataclasses import replace

from solvers.cbc import new_model
from solvers.events import Event, Found
from solvers.hitting_set import generic
from solvers.method import Search
from solvers.power.preprocessing import reduced, without_free_riders


def prepare() -> None:
    new_model()


def solve(search: Search) -> Iterator[Event]:
    problem = search.problem
    instance = yield from reduced(search)
    chosen = frozenset(instance.chosen)
    excluded = frozenset(v for v in range(problem.graph.n) if not instance.candidate[v]) - chosen
    narrowed = replace(search, problem=replace(problem, include=chosen, exclude=excluded))
    for event in generic.solve(narrowed):
        yield Found(without_free_riders(problem, event.vertices)) if isinstance(event, Found) else event
        narrowed.best_score = search.best_score
