"""The frame of most methods here: reduce, split into independent parts, and work on those in turn."""

import time
from collections.abc import Callable, Generator, Iterator
from fractions import Fraction

from core.graph import Graph, Vertices
from core.rules.rule import named
from solvers.domination import dual_ascent
from solvers.domination.instance import Instance, components, whole
from solvers.domination.part import Part
from solvers.domination.reductions import Applied, Reducer, Reduction
from solvers.events import Bound, Event, Found, Reduced, Relaxed
from solvers.method import Search

Engine = Callable[[Part, Search], Iterator[None]]
"""Improves a part's set and bound, and yields between steps. It is dropped once the two meet."""

#: Where there are many parts, setting up CBC or a kernel for a tiny one costs more than solving it.
_MANY_PARTS = 8
_TINY = 14
#: Past this many entries, the sets that the reductions work on take too much memory.
_MOST_ENTRIES_TO_REDUCE = 3_000_000


def solve_in_parts(search: Search, engine: Engine) -> Iterator[Event]:
    instance, fixed = whole(search.problem), frozenset[int]()
    if instance.is_cover and instance.entries <= _MOST_ENTRIES_TO_REDUCE:
        instance, fixed = yield from _reduce(search, instance)
    parts = [Part(component) for component in components(instance)]
    report = _Report(search, fixed, parts)
    many = len(parts) > _MANY_PARTS
    running = {
        part: (dual_ascent.search_part if many and part.instance.n <= _TINY else engine)(part, search)
        for part in parts
    }
    yield from report.events()
    while running:
        for part, steps in list(running.items()):
            if part.solved or next(steps, True) or part.solved:
                del running[part]
            if report.due:
                yield from report.events()
        yield from report.events()


def solve_by_dual_ascent(search: Search) -> Iterator[Event]:
    return solve_in_parts(search, dual_ascent.search_part)


class _Report:
    """Adds the parts up for the lane, and hands them the sets that others have found."""

    def __init__(self, search: Search, fixed: Vertices, parts: list[Part]) -> None:
        self._search, self._fixed, self._parts = search, fixed, parts
        self._fixed_score = sum(search.problem.costs.vertex[v] for v in fixed)
        self._relaxation: Fraction | None = None
        self._shared: Vertices | None = None
        self._next_time = 0.0

    @property
    def due(self) -> bool:
        """A report walks the whole graph, so between parts it gets a small share of the time."""
        return time.monotonic() > self._next_time

    def events(self) -> Iterator[Event]:
        began, search, parts = time.monotonic(), self._search, self._parts
        if any(part.relaxation is not None for part in parts):
            yield from self._relaxed()
        if self._fixed_score + sum(part.score for part in parts) < search.best_score:
            self._shared = self._fixed.union(part.instance.vertices[i] for part in parts for i in part.best)
            yield Found(self._shared)
        yield Bound(self._fixed_score + sum(part.bound for part in parts))
        if search.best is not self._shared and search.best != self._shared:
            for part in parts:
                if not part.solved:
                    part.offer(i for i, v in enumerate(part.instance.vertices) if v in search.best)
        self._shared = search.best
        self._next_time = time.monotonic() + max(0.02, 5 * (time.monotonic() - began))

    def _relaxed(self) -> Iterator[Event]:
        values = (part.bound if part.relaxation is None else part.relaxation for part in self._parts)
        total = Fraction(self._fixed_score + sum(values))
        if total != self._relaxation and total < 10**300:
            self._relaxation = total
            yield Relaxed(float(total))


def _reduce(search: Search, instance: Instance) -> Generator[Event, None, tuple[Instance, Vertices]]:
    reducer = Reducer(instance)
    for count, applied in enumerate(reducer.run(), 1):
        if search.explain:
            yield _explained(search.problem.graph, applied)
        elif count % 1000 == 0:
            yield Bound(0)
    return reducer.remainder(), frozenset(reducer.chosen)


def _explained(graph: Graph, applied: Applied) -> Reduced:
    reduction, subject = applied.reduction, frozenset({applied.subject})
    # Rows past the last vertex stand for included vertices, and are never the subject.
    witnesses = frozenset(v for v in applied.witnesses if v < graph.n)
    it, them, involved = named(graph, subject), named(graph, witnesses), subject | witnesses
    match reduction:
        case Reduction.FREE:
            why = f"{it} costs nothing, so it is chosen."
        case Reduction.ONLY_DOMINATOR if not witnesses:
            why = f"{it} is included, so it is chosen."
        case Reduction.ONLY_DOMINATOR:
            why = f"Only {it} is left to dominate {them}, so it is chosen."
        case Reduction.IMPLIED:
            why = f"Every candidate that dominates {them} dominates {it} too, so {it} needs no more thought."
            return Reduced(reduction.value, why, involved)
        case Reduction.OUTDONE | Reduction.OVERPRICED:
            why = f"Choosing {them} costs no more than {it}, and dominates all that {it} is needed for."
            return Reduced(reduction.value, why, involved, excluded=subject)
    return Reduced(reduction.value, why, involved, chosen=subject)
