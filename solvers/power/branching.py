"""The exact search for one part, with a rising limit so that it proves bounds on the way."""

from collections.abc import Iterable

import numpy as np

from solvers.kernels.fort_branching import DEPTH, EXHAUSTED, FOUND, new_tree, pool_row, rewind, search_on
from solvers.kernels.fort_rows import Rows, new_finder
from solvers.power.part import Part

_POOL = 2048


class Branching:
    def __init__(self, part: Part, rows: Iterable[list[int]]) -> None:
        self._part = part
        self._finder = new_finder(part.network)
        n, cost = len(part.vertices), part.network.cost
        self._spare = Rows(*(np.zeros(size, np.int64) for size in (2, n, 2, n, 1)))
        deepest = int(np.searchsorted(cost.cumsum(), self._to_beat))
        self._tree = new_tree(part.network, deepest, _POOL)
        for row in sorted(rows, key=len)[: _POOL // 2]:
            pool_row(self._tree, np.array(row, np.int64), 0)
        self._limit = 0

    @property
    def _to_beat(self) -> int:
        """Every better set costs less than this in the kernel's rounded costs."""
        return -(-self._part.best_score // self._part.scale)

    def advance(self, work: int) -> int:
        """Search for that much work, or until the best set or the bound improves. Returns the work done."""
        part, tree = self._part, self._tree
        if min(self._limit, self._to_beat) * part.scale <= part.bound:
            # Each sensor more multiplies the work, so the earlier passes cost next to nothing.
            one_sensor = max(1, self._to_beat // len(part.best) // (1 if part.uniform else 2))
            self._limit = part.bound // part.scale + one_sensor
            rewind(tree)
        self._limit = min(self._limit, self._to_beat)
        outcome, left = search_on(
            part.network, part.trail, self._finder, self._spare, tree, self._limit, work
        )
        if outcome == FOUND:
            part.offer(tree.picked[1 : tree.tally[DEPTH]])
        elif outcome == EXHAUSTED:
            part.raise_bound(self._limit * part.scale)
        return work - left
