"""An order of the columns in which few rows are open at a time: a path decomposition of the family."""

import math
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush

import numpy as np

from core.rules.rows import holders
from solvers.runtime.arrays import Ints, compressed, owners

#: Each open row multiplies the states of a sweep by about 2 to this power, as measured on grids.
_BITS_A_ROW = 0.64
#: The spectral order takes cubic time.
_MOST_FOR_SPECTRUM = 500
#: An order with less work than 2 to this power is not worth improving.
_QUICK_BITS = 16


def narrow_order(n: int, rows: Sequence[Sequence[int]]) -> tuple[list[int], float]:
    """The best of several orders of the columns, and the base 2 logarithm of the work to expect of it."""
    lists, best, least = compressed(rows), list(range(n)), math.inf
    row_of, first = owners(lists), lists.start[:-1].astype(np.intp)

    def bits(order: list[int]) -> float:
        position = np.argsort(order)
        places = position[lists.entry]
        opens, closes = np.minimum.reduceat(places, first), np.maximum.reduceat(places, first)
        last_use = position.copy()
        np.maximum.at(last_use, lists.entry, closes[row_of])
        states = np.minimum(_BITS_A_ROW * _alive(n, opens, closes), _alive(n, position, last_use))
        return float(np.logaddexp2.reduce(states))

    for order in _orders(n, rows):
        if (own := bits(order)) < least:
            best, least = order, own
        if least < _QUICK_BITS:
            break
    return best, least


def _alive(n: int, begin: Ints, end: Ints) -> Ints:
    """How many of these intervals are open after each step."""
    return np.cumsum(np.bincount(begin, minlength=n) - np.bincount(end, minlength=n))


def _orders(n: int, rows: Sequence[Sequence[int]]) -> Iterator[list[int]]:
    rows_of = holders(n, rows)
    levels = _breadth_first(_breadth_first(0, rows, rows_of)[-1], rows, rows_of)
    yield levels
    for start in (levels[0], levels[-1], levels[n // 2]):
        for deep in (False, True):
            yield _greedy(start, rows, rows_of, deep)
    if 1 < n <= _MOST_FOR_SPECTRUM:
        laplacian = np.zeros((n, n))
        for row in rows:
            laplacian[np.ix_(row, row)] -= 1 / len(row)
        laplacian[np.diag_indices(n)] -= laplacian.sum(axis=1)
        vectors = np.linalg.eigh(laplacian)[1]
        # On a square or a ring the two smoothest vectors tie, and only some of their blends are good.
        for angle in np.arange(8) * math.pi / 8:
            yield np.argsort(
                math.cos(angle) * vectors[:, 1] + math.sin(angle) * vectors[:, min(2, n - 1)]
            ).tolist()


def _breadth_first(start: int, rows: Sequence[Sequence[int]], rows_of: Sequence[Sequence[int]]) -> list[int]:
    order, seen, opened = list[int](), set[int](), set[int]()
    for root in (start, *range(len(rows_of))):
        queue = [] if root in seen else [root]
        seen.add(root)
        for v in queue:
            for r in rows_of[v]:
                if r not in opened:
                    opened.add(r)
                    queue += [u for u in rows[r] if u not in seen]
                    seen.update(rows[r])
        order += queue
    return order


def _greedy(
    start: int, rows: Sequence[Sequence[int]], rows_of: Sequence[Sequence[int]], deep: bool
) -> list[int]:
    """Take the column that leaves the fewest rows open; of equals the oldest, or if `deep` the newest."""
    change = [sum(len(rows[r]) > 1 for r in own) for own in rows_of]
    left, met_at = list(map(len, rows)), dict[int, int]()
    placed: dict[int, None] = {}
    for root in (start, *range(len(rows_of))):
        queue = [(change[root], 0, root)]
        while queue:
            stale, _, v = heappop(queue)
            if v in placed or stale != change[v]:
                continue
            placed[v] = None
            for r in rows_of[v]:
                left[r] -= 1
                if gain := (left[r] == len(rows[r]) - 1) + (left[r] == 1):
                    for u in rows[r]:
                        if u not in placed:
                            change[u] -= gain
                            age = -len(placed) if deep else met_at.setdefault(u, len(placed))
                            heappush(queue, (change[u], age, u))
    return list(placed)
