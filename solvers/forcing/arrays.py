"""A pattern in compressed rows and columns, for the kernels."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.forcing.pattern import Pattern, Row

#: A row's load counts 1 for each white target and this much for each white need.
NEED = 1 << 32

#: The pattern of a triangle, on which `prepare` runs the kernels.
TRIANGLE = Pattern(range(3), [1, 1, 1], [Row((1, 2), (0,)), Row((0, 2), (1,)), Row((0, 1), (2,))])

Indices = NDArray[np.int64]


class Lines(NamedTuple):
    """Line i has the entries start[i] to start[i + 1]. A row lists its targets first, dearest first."""

    start: Indices
    entry: Indices
    load: Indices


def lines_of(pattern: Pattern) -> tuple[Lines, Lines]:
    """The rows, whose entries are columns, and the columns, whose entries are rows."""
    entries = [
        v for row in pattern.rows for v in (*sorted(row.targets, key=lambda v: -pattern.cost[v]), *row.needs)
    ]
    loads = [load for row in pattern.rows for load in [1] * len(row.targets) + [NEED] * len(row.needs)]
    lengths = [len(row.columns) for row in pattern.rows]
    rows = Lines(np.cumsum([0, *lengths]), np.array(entries, np.int64), np.array(loads, np.int64))
    order = np.argsort(rows.entry, kind="stable")
    start = np.searchsorted(rows.entry[order], np.arange(pattern.n + 1)).astype(np.int64)
    return rows, Lines(start, np.repeat(np.arange(len(lengths)), lengths)[order], rows.load[order])
