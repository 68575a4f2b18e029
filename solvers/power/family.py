"""The forts known for one part, as the rows of a hitting set problem."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from solvers.kernels.cover_relaxation import needed_rows, relax, spans
from solvers.kernels.fort_rows import Rows, harvest, has_room, new_finder
from solvers.kernels.observation import Ints
from solvers.kernels.row_weighting import BEST_COST, Walk, walk_on
from solvers.power.part import Part

#: Above this many numbers in rows and forts, the half of the rows that has been of least use goes.
_MOST_ENTRIES = 12_000_000


class Family:
    """The rows, and what the local search and the relaxation have learnt about each."""

    def __init__(self, part: Part) -> None:
        self._part = part
        self._finder = new_finder(part.network)
        none, zero = np.zeros(0, np.int64), np.zeros(1, np.int64)
        self.rows = Rows(zero, none, zero, none, zero.copy())
        chosen = np.zeros(len(part.cost), np.bool_)
        self._walk = Walk(chosen, chosen.copy(), np.zeros(len(chosen), np.int64), none, np.array([9, 0]))
        #: The relaxation's solution, and its price for each row.
        self.x, self._y = np.zeros(len(chosen)), np.zeros(0)
        self._unit = max(1.0, float(part.network.cost[part.best].mean()))
        #: The relaxation's latest bound, as a share of the best set's cost.
        self.relaxed_share = 0.0
        self._dropped = 0
        self._keep(none)
        self.restart_from(part.best)

    def __len__(self) -> int:
        return int(self.rows.size[0])

    @property
    def found(self) -> int:
        """How many rows there have ever been."""
        return self._dropped + len(self)

    @property
    def entries(self) -> int:
        return int(self.rows.start[len(self)])

    def members(self) -> Iterator[list[int]]:
        return self._lists(self.rows.start, self.rows.members)

    def forts(self) -> Iterator[list[int]]:
        return self._lists(self.rows.fort_start, self.rows.fort)

    def _lists(self, start: Ints, entries: Ints) -> Iterator[list[int]]:
        return (entries[a:b].tolist() for a, b in pairwise(start[: len(self) + 1].tolist()))

    def add_missed_by(self, sensors: Ints, work: int, overlap: bool) -> bool:
        """Add rows that these sensors miss. False if they miss none, and so are a solution."""
        part = self._part
        if part.observes_all(sensors):
            return False
        self._make_room()
        harvest(part.network, part.trail, self._finder, self.rows, work, overlap)
        return True

    def restart_from(self, sensors: Ints) -> None:
        self._walk.chosen[:] = False
        self._walk.chosen[sensors] = True

    def walk(self, work: int) -> None:
        """Look for a better set by local search, and keep the rows that turn up."""
        part, cost = self._part, self._part.network.cost
        to_beat = self._walk.tally[BEST_COST] = cost[part.best].sum()
        goal = part.bound // part.scale
        while work > 0 and self._walk.tally[BEST_COST] > goal:
            self._make_room()
            work = walk_on(part.network, part.trail, self._finder, self.rows, self._walk, goal, work)
            work -= self.entries
        if self._walk.tally[BEST_COST] < to_beat:
            part.offer(np.flatnonzero(self._walk.best))

    def drop_implied(self) -> None:
        self._keep(np.flatnonzero(needed_rows(self.rows, len(self.x), 100 * self.entries + 10**6)))

    def relaxation(self, iterations: int) -> int:
        """Improve `x`, and return the lower bound that the prices of the rows prove."""
        part, cost = self._part, self._part.network.cost
        relax(self.rows, cost / self._unit, self.x, self._y, iterations)
        prices = np.maximum(self._y[: len(self)], 0) * self._unit
        spread = np.repeat(prices, np.diff(self.rows.start[: len(self) + 1]))
        load = np.bincount(self.rows.members[: self.entries], spread, len(cost))
        bound = prices.sum() - np.maximum(load - cost, 0).sum()
        self.relaxed_share = float(bound / max(1, cost[part.best].sum()))
        # The margin is far above the rounding error of these sums.
        return math.ceil(float(bound - 1e-8 * load.sum())) * part.scale

    def _make_room(self) -> None:
        if has_room(self.rows, len(self._part.vertices)):
            return
        self.drop_implied()
        if self.entries + self.rows.fort_start[len(self)] > _MOST_ENTRIES:
            worth = self._walk.weight[: len(self)] / np.diff(self.rows.start[: len(self) + 1])
            self._keep(np.sort(np.argsort(-worth, kind="stable")[: len(self) // 2]))

    def _keep(self, kept: Ints) -> None:
        """Keep only these rows, in arrays with as much room again."""
        n = len(self._part.vertices)

        def packed(start: Ints, entries: Ints) -> tuple[Ints, Ints]:
            new_start, places = spans(start, kept)
            return _padded(new_start, room + 1, 0), _padded(entries[places], 2 * len(places) + 40 * n, 0)

        self._dropped += len(self) - len(kept)
        room = 2 * len(kept) + n + 16
        start, members, fort_start, fort, _ = self.rows
        self.rows = Rows(*packed(start, members), *packed(fort_start, fort), np.array([len(kept)]))
        self._walk = self._walk._replace(weight=_padded(self._walk.weight[kept], room, 1))
        self._y = np.concatenate((self._y[kept], np.zeros(room - len(kept))))


def _padded(values: Ints, length: int, filler: int) -> Ints:
    return np.concatenate((values, np.full(length - len(values), filler)))
