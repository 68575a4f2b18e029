"""Good sets for k = 1, with or without a limit on rounds, from coolings that grow ever longer."""

from collections.abc import Iterator
from functools import cache
from itertools import count
from statistics import median_low

import numpy as np

from solvers.events import Bound, Found
from solvers.forcing.arrays import TRIANGLE, lines_of
from solvers.forcing.parts import Part, Progress
from solvers.kernels.annealing import Schedule, anneal, replay

#: Temperatures, in units of a typical cost. Every third cooling starts hot, which suits dense graphs.
_HOT, _WARM, _COLD = 0.24, 0.15, 0.07
_STAGES = 16
_MOVES_A_CALL = 100_000


@cache
def prepare() -> None:
    next(annealing(Part.of(TRIANGLE)))


def annealing(part: Part, rounds: int | None = None, coolings: int | None = None) -> Iterator[Progress]:
    """`part.best` must finish within `rounds`, which is at least 1. Without `coolings`, never ends."""
    pattern = part.pattern
    rows, columns = lines_of(pattern)
    typical = median_low([pattern.cost[v] for v in part.best if pattern.cost[v]] or [1])
    cost = np.array([min(own, typical * 10**6) / typical for own in pattern.cost])
    best = np.zeros(pattern.n, np.bool_)
    best[list(part.best)] = True
    schedule = Schedule(
        (~best).astype(np.int64),
        np.zeros(pattern.n, np.int64),
        np.zeros(len(pattern.rows), np.int64),
        best,
        np.array([part.seed], np.int64),
    )
    replay(rows, columns, schedule, rounds is not None)
    limit = min(rounds or 0, pattern.n)
    most = max(_MOVES_A_CALL, 8 * pattern.n)
    for cooling in count() if coolings is None else range(coolings):
        moves = int(8 * pattern.n * 1.5 ** min(cooling, 25))
        for heat in np.geomspace(_HOT if cooling % 3 == 2 else _WARM, _COLD, _STAGES).tolist():
            for done in range(0, moves, most):
                improved = anneal(rows, columns, cost, schedule, limit, heat, min(most, moves - done))
                yield Found(frozenset(np.flatnonzero(best).tolist())) if improved else Bound(0)
