"""The things that can be done for one part. A method is a choice of these, and of their budgets.

Budgets count work rather than seconds, so that a seed decides the whole run.
"""

from collections.abc import Generator, Iterator
from functools import cached_property

import numpy as np

from solvers.events import Event, FortsFound
from solvers.kernels.sensor_greedy import iterate_greedy
from solvers.method import Search
from solvers.power.branching import Branching
from solvers.power.family import Family
from solvers.power.master import Master
from solvers.power.part import Part
from solvers.power.progress import Pause
from solvers.power.reductions.instance import Instance

Turn = Iterator[Event | Pause]

#: The work between two pauses: a few hundredths of a second.
_SLICE = 3_000_000
_LOOSE = 0.55


class FortReport:
    """Reports each fort once, in the user's vertices, up to a total size that a window can hold."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._room = 100_000 + 5 * len(instance.around)
        self._reported: set[frozenset[int]] = set()

    def of(self, part: Part, family: Family) -> Iterator[Event]:
        forts = []
        for fort in family.forts() if self._room > 0 else ():
            own = frozenset([part.vertices[v] for v in fort])
            if own not in self._reported:
                self._reported.add(own)
                forts.append(self._instance.lift(own))
                self._room -= len(forts[-1])
                if self._room <= 0:
                    break
        if forts:
            yield FortsFound(tuple(forts))


class Tactics:
    def __init__(self, part: Part, search: Search, report: FortReport) -> None:
        self.part = part
        self._report = report
        self._master = Master(part, search, lambda: self._family.walk(100_000 + 3000 * len(part.cost)))
        self._current = part.best
        self._branching: Branching | None = None

    @property
    def loose(self) -> bool:
        """Whether the relaxation is so far below the best set that CBC would be lost."""
        return self._family.relaxed_share < _LOOSE

    @cached_property
    def _family(self) -> Family:
        return Family(self.part)

    def start(self) -> Turn:
        """Find a fort near every vertex, and then a set by the relaxation of their rows."""
        part, family = self.part, self._family
        family.add_missed_by(part.best[:0], 300_000 + 1000 * len(part.vertices), overlap=True)
        yield from self.relax()
        favoured = np.flatnonzero(family.x > 0.2)
        guided = part.completed(favoured[np.argsort(family.x[favoured], kind="stable")])
        part.offer(guided)
        family.restart_from(part.best)
        yield Pause.SHORT

    def relax(self) -> Turn:
        part, family = self.part, self._family
        family.drop_implied()
        yield from self._report.of(part, family)
        bound = family.relaxation(120 + min(1000, len(family) // 10))
        part.raise_bound(bound)
        yield Pause.SHORT

    def improve(self, effort: int, most: int) -> Turn:
        """Both local searches, with most of the work for the one that suits the part."""
        part = self.part
        patience = effort * (100_000 + 3000 * len(part.cost))
        if self.loose:
            yield from self.iterate_greedy(min(most, 8 * patience))
            yield from self._walk(patience, min(most, 2 * patience))
        else:
            yield from self.iterate_greedy(min(most, patience) // 8)
            yield from self._walk(patience, min(most, 30 * patience))

    def _walk(self, patience: int, most: int) -> Turn:
        """Local search on the rows, until it has found no set and no row for `patience`."""
        part, family = self.part, self._family
        piece = min(patience, max(_SLICE, 30 * family.entries))
        idle = 0
        for _ in range(0, most, piece):
            before = part.best_score, family.found
            family.walk(piece)
            yield Pause.SHORT
            idle = idle + piece if (part.best_score, family.found) == before else 0
            if idle >= patience:
                return

    def iterate_greedy(self, work: int) -> Turn:
        part = self.part
        for _ in range(0, work, _SLICE):
            if part.best_score < part.score(self._current):
                self._current = part.best
            self._current = iterate_greedy(part.network, part.trail, self._current, min(work, _SLICE))
            part.offer(self._current)
            yield Pause.SHORT

    def branch(self, work: int) -> Turn:
        self._branching = self._branching or Branching(self.part, self._family.members())
        while work > 0:
            work -= self._branching.advance(min(work, _SLICE))
            yield Pause.SHORT

    def cover(self, effort: int) -> Generator[Event | Pause, None, bool]:
        """Solve the hitting set problem. True if a better set turned up, so that another try is due."""
        part, family = self.part, self._family
        family.drop_implied()
        yield from self._report.of(part, family)
        before = part.best_score
        cheapest = yield from self._master.solve(family.members(), effort)
        chosen = np.array(sorted(cheapest), np.int64)
        if cheaper := part.score(chosen) < part.best_score:
            family.add_missed_by(chosen, 10 * _SLICE, overlap=False)
            part.offer(part.completed(chosen))
            family.restart_from(chosen)
        yield Pause.SHORT
        return cheaper or part.best_score < before
