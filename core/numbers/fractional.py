"""The linear program of covering forts. Floating point proposes a solution; exact arithmetic checks it."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import lcm

import numpy as np

from core.graph import Vertices

_LARGEST_DENOMINATOR = 10**6
#: Values that share no small denominator are rounded to multiples of 1 / this.
_GRAIN = 2**44


def cover_fractionally(
    n: int, forts: Sequence[Vertices], cost: Sequence[int] | None = None
) -> tuple[Fraction, dict[int, Fraction]]:
    """A lower bound on the cost of any weights that give each fort at least 1, and weights that do.

    Without `cost`, every vertex costs 1. The two agree unless floating point missed the optimum, or
    its denominator is too large to be recognised.
    """
    from scipy.optimize import linprog
    from scipy.sparse import csr_array

    cost = [1] * n if cost is None else cost
    # No price of a fort is above `unit`, so a vertex that costs more than all of them is never used.
    unit = max(min(cost[v] for v in fort) for fort in forts) or 1
    scaled = [min(own, unit * (len(forts) + 1)) / unit for own in cost]
    rows, columns = np.array([(i, v) for i, fort in enumerate(forts) for v in fort]).T
    matrix = csr_array((-np.ones(len(rows)), (rows, columns)), shape=(len(forts), n))
    solved = linprog(scaled, matrix, -np.ones(len(forts)), method="highs-ds")

    # Any prices prove their sum, less what they charge each vertex beyond its cost.
    prices, denominator = _fractions(-solved.ineqlin.marginals, unit)
    loads = Counter[int]()
    for i, price in prices.items():
        loads.update(dict.fromkeys(forts[i], price))
    excess = sum(max(0, load - cost[v] * denominator) for v, load in loads.items())
    weights, _ = _fractions(solved.x, 1)
    lightest = min(sum(weights.get(v, 0) for v in fort) for fort in forts)
    bound = Fraction(max(0, sum(prices.values()) - excess), denominator)
    return bound, {v: Fraction(weight, lightest) for v, weight in weights.items()}


def _fractions(values: np.ndarray, unit: int) -> tuple[dict[int, int], int]:
    """The positive ones of `values` times `unit`, as numerators over one denominator."""
    exact = {i: Fraction(values[i]) * unit for i in np.flatnonzero(values > 0).tolist()}
    denominator = 1
    for value in exact.values():
        denominator = lcm(denominator, value.limit_denominator(_LARGEST_DENOMINATOR).denominator)
        if denominator > _GRAIN:
            denominator = _GRAIN
            break
    return {i: top for i, value in exact.items() if (top := round(value * denominator))}, denominator
