"""The linear relaxation of a hitting set problem, and the rows that other rows imply."""

import numpy as np
from numpy.typing import NDArray

from solvers.kernels.compiler import kernel
from solvers.kernels.fort_rows import Rows
from solvers.kernels.observation import Flags, Ints
from solvers.kernels.row_weighting import columns_of

Floats = NDArray[np.float64]

_RESTART = 60


@kernel
def relax(rows: Rows, cost: Floats, x: Floats, y: Floats, iterations: int) -> None:
    """Move x and the prices y of the rows towards an optimum, for costs of about 1.

    Chambolle and Pock's primal-dual method with diagonal steps, restarted from its averages.
    Any y that is not negative proves a bound, so it does not matter how far this gets.
    """
    start, members, size = rows.start, rows.members, rows.size[0]
    degree, load = np.zeros(len(cost)), np.zeros(len(cost))
    for r in range(size):
        for e in range(start[r], start[r + 1]):
            degree[members[e]] += 1
    ahead, x_sum, y_sum = np.zeros(len(cost)), np.zeros(len(cost)), np.zeros(size)
    for _ in range(0, iterations, _RESTART):
        for r in range(size):
            for e in range(start[r], start[r + 1]):
                load[members[e]] += y[r]
        for _ in range(_RESTART):
            for v in range(len(cost)):
                moved = min(1.0, max(0.0, x[v] + 2 * (load[v] - cost[v]) / (degree[v] + 1)))
                ahead[v], x[v] = 2 * moved - x[v], moved
                x_sum[v] += moved
            for r in range(size):
                short = 1.0
                for e in range(start[r], start[r + 1]):
                    short -= ahead[members[e]]
                change = max(-y[r], 0.5 * short / (start[r + 1] - start[r]))
                y[r] += change
                y_sum[r] += y[r]
                if change:
                    for e in range(start[r], start[r + 1]):
                        load[members[e]] += change
        for v in range(len(cost)):
            x[v], x_sum[v], load[v] = x_sum[v] / _RESTART, 0.0, 0.0
        for r in range(size):
            y[r], y_sum[r] = y_sum[r] / _RESTART, 0.0


@kernel
def needed_rows(rows: Rows, candidates: int, work: int) -> Flags:
    """False for each row that contains another, as far as the work allows; of equal rows one is kept."""
    start, members = rows.start, rows.members
    first, last, rows_of = columns_of(rows, candidates, np.int64(0))
    needed, stamp = np.ones(rows.size[0], np.bool_), np.full(candidates, -1)
    signature = np.zeros(rows.size[0], np.int64)
    for r in range(rows.size[0]):
        for e in range(start[r], start[r + 1]):
            signature[r] |= 1 << (members[e] % 63)
    for r in range(rows.size[0]):
        if not needed[r] or work < 0:
            continue
        rarest = members[start[r]]
        for e in range(start[r], start[r + 1]):
            v = members[e]
            stamp[v] = r
            if last[v] - first[v] < last[rarest] - first[rarest]:
                rarest = v
        work -= last[rarest] - first[rarest]
        for i in range(first[rarest], last[rarest]):
            other = rows_of[i]
            if other == r or not needed[other] or signature[r] & ~signature[other]:
                continue
            spare = start[other + 1] - start[other] - (start[r + 1] - start[r])
            for e in range(start[other], start[other + 1]):
                spare -= stamp[members[e]] != r
                work -= 1
                if spare < 0:
                    break
            needed[other] = spare < 0
    return needed


def spans(start: Ints, which: Ints) -> tuple[Ints, Ints]:
    """For some rows of a compressed array: their new starts, and where their entries are now."""
    lengths = start[which + 1] - start[which]
    packed = np.concatenate(([0], np.cumsum(lengths)))
    return packed, np.arange(packed[-1]) + np.repeat(start[which] - packed[:-1], lengths)
