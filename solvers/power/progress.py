"""Puts the parts' sets and bounds together, and trades them with the lane at a bearable rate."""

import time
from collections.abc import Iterator, Sequence
from enum import Enum, auto

import numpy as np

from core.graph import Vertices
from solvers.events import Bound, Event, Found
from solvers.method import Search
from solvers.power.part import Part
from solvers.power.preprocessing import without_free_riders
from solvers.power.reductions.instance import Instance

#: The trace checks every set in plain Python, so work goes on for this many times as long in between.
_WORK_PER_CHECK = 8
_TICK_SECONDS = 0.02


class Pause(Enum):
    """What a part's solver yields between two pieces of work."""

    SHORT = auto()
    LONG = auto()  # the next piece cannot be interrupted, so nothing should wait for it


class Progress:
    def __init__(self, search: Search, instance: Instance, parts: Sequence[Part]) -> None:
        self._search, self._parts = search, parts
        self._chosen = frozenset(instance.chosen)
        self._fixed_score = search.problem.score(self._chosen)
        self._seen: Vertices | None = None
        self._next_tick = self._next_set = 0.0

    def report(self, pause: Pause) -> Iterator[Event]:
        search, now = self._search, time.monotonic()
        if pause is Pause.SHORT and now < self._next_tick:
            return
        if search.best is not self._seen:
            self._take_from(search.best)
        score = self._fixed_score + sum(part.best_score for part in self._parts)
        bound = self._fixed_score + sum(part.bound for part in self._parts)
        self._next_tick = now + _TICK_SECONDS + 2e-6 * len(self._parts)
        if score < search.best_score and (pause is Pause.LONG or now >= self._next_set or score == bound):
            solution = self._chosen.union(*(part.solution for part in self._parts))
            yield Found(without_free_riders(search.problem, solution))
            check = time.monotonic() - now
            self._next_set = now + min(_WORK_PER_CHECK * check, search.seconds_left - 2 * check)
        yield Bound(bound)

    def _take_from(self, solution: Vertices) -> None:
        """Keep whatever part of another method's set beats ours."""
        self._seen = solution
        for part in self._parts:
            if not part.solved:
                own = np.array([i for i in range(len(part.cost)) if part.vertices[i] in solution], np.int64)
                if part.score(own) < part.best_score:
                    part.offer(part.completed(own))
