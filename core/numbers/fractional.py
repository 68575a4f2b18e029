"""The linear program of covering forts. Floating point proposes a solution; exact arithmetic checks it."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from core.graph import Vertices

_LARGEST_DENOMINATOR = 10**6


def cover_fractionally(n: int, forts: Sequence[Vertices]) -> tuple[Fraction, dict[int, Fraction]]:
    """A lower bound on any weights that give each fort at least 1, and weights that do.

    The two agree unless the optimum has a denominator too large to be recognised.
    """
    from scipy.optimize import linprog
    from scipy.sparse import csr_array

    rows, columns = np.array([(i, v) for i, fort in enumerate(forts) for v in fort]).T
    matrix = csr_array((-np.ones(len(rows)), (rows, columns)), shape=(len(forts), n))
    solved = linprog(np.ones(n), matrix, -np.ones(len(forts)), method="highs-ds")
    weights, packing = _fractions(solved.x), _fractions(-solved.ineqlin.marginals)
    loads = Counter[int]()
    for i, share in packing.items():
        loads.update(dict.fromkeys(forts[i], share))
    lightest = min(sum(weights[v] for v in fort.intersection(weights)) for fort in forts)
    bound = sum(packing.values(), Fraction()) / max(loads.values())
    return bound, {v: weight / lightest for v, weight in weights.items()}


def _fractions(values: np.ndarray) -> dict[int, Fraction]:
    positive = np.flatnonzero(values > 1 / _LARGEST_DENOMINATOR).tolist()
    return {i: Fraction(values[i]).limit_denominator(_LARGEST_DENOMINATOR) for i in positive}
