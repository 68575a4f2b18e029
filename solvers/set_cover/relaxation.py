"""The linear relaxation of a family of rows, and the exact bound that its prices prove."""

from collections.abc import Sequence

import numpy as np

from solvers.runtime.arrays import Floats, Indices, Ints, Lists
from solvers.runtime.compiler import kernel

_RESTART = 60
#: Prices are rounded down to multiples of 1 / this, so that a bound is a sum of whole numbers.
_GRAIN = 2**28


def relax(rows: Lists, cost: Floats, x: Floats, prices: Floats, iterations: int) -> None:
    """Move x and the `prices` of the rows towards an optimum, for costs of about 1."""
    step = 2 / (np.bincount(rows.entry, minlength=len(cost)) + 1.0)
    load, ahead, x_sum = np.zeros((3, len(cost)))
    _iterate(rows, cost, step, x, prices, load, ahead, x_sum, np.zeros(len(prices)), iterations)


@kernel
def _iterate(
    rows: Lists,
    cost: Floats,
    step: Floats,
    x: Floats,
    y: Floats,
    load: Floats,
    ahead: Floats,
    x_sum: Floats,
    y_sum: Floats,
    iterations: int,
) -> None:
    """Chambolle and Pock's primal-dual method with diagonal steps, restarted from its averages.

    Any y that is not negative proves a bound, so it does not matter how far this gets.
    """
    start, members = rows
    for _ in range(0, iterations, _RESTART):
        for r in range(len(y)):
            for e in range(start[r], start[r + 1]):
                load[members[e]] += y[r]
        for _ in range(_RESTART):
            for v in range(len(cost)):
                moved = min(1.0, max(0.0, x[v] + step[v] * (load[v] - cost[v])))
                ahead[v], x[v] = 2 * moved - x[v], moved
                x_sum[v] += moved
            for r in range(len(y)):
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
        for r in range(len(y)):
            y[r], y_sum[r] = y_sum[r] / _RESTART, 0.0


def priced_bound(
    start: Ints | Indices,
    column: Ints | Indices,
    prices: Floats,
    unit: int,
    cost: Sequence[int],
    coefficient: Ints | int = 1,
    least: Ints | int = 1,
) -> int:
    """The Lagrangian bound of inequalities "at least" on columns from 0 to 1, in exact integers.

    A price counts in multiples of `unit`. Floating point only proposes them: any prices prove a bound.
    """
    whole = (np.nan_to_num(prices).clip(0, 64) * _GRAIN).astype(np.int64)
    load = np.zeros(len(cost), np.int64)
    np.add.at(load, column, coefficient * np.repeat(whole, np.diff(start)))
    total = sum((whole * least).tolist()) * unit
    overload = sum(
        [max(0, own * unit - price * _GRAIN) for own, price in zip(load.tolist(), cost, strict=True)]
    )
    return int(-((overload - total) // _GRAIN))
