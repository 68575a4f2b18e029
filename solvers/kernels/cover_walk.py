"""Local search for a cover by row weighting (Gao, Yao, Weise and Li).

The set is kept cheaper than the best known. Rows that it leaves open gain weight until a swap that
covers them pays.
"""

from typing import NamedTuple

import numpy as np

from solvers.kernels.compiler import kernel
from solvers.kernels.domination_arrays import Flags, Indices, Integers, Reals

#: In a larger set than this, a sample is considered for removal, and the rivals of the newest column.
_SAMPLE = 50


class Cover(NamedTuple):
    """Column i has rows[column_start[i] : column_start[i + 1]], and likewise for the columns of a row."""

    column_start: Indices
    rows: Indices
    row_start: Indices
    columns: Indices
    cost: Integers
    #: The reciprocal of each cost.
    thrift: Reals


@kernel
def walk(
    cover: Cover, chosen: Flags, weight: Integers, best: Flags, cutoff: int, work: int, seed: int
) -> bool:
    """Move `chosen` and `weight` on. Says whether `best` was set, to a cover within `cutoff`."""
    np.random.seed(seed)
    column_start, rows, row_start, columns, cost, thrift = cover
    n, m = len(cost), len(weight)
    # For a chosen column, the weight that it alone covers; for another, the open weight that it would.
    merit, moved = np.zeros(n, np.int64), np.zeros(n, np.int64)
    # How many chosen columns each row has, and their sum, which names a lone one.
    covers, owner = np.zeros(m, np.int64), np.zeros(m, np.int64)
    members, member_at = np.empty(n, np.int64), np.empty(n, np.int64)
    opened, opened_at = np.empty(m, np.int64), np.empty(m, np.int64)
    rivals = np.empty(_SAMPLE, np.int64)
    # The columns that may differ from `best`, so that recording a cover costs only what has changed.
    changed, is_changed = np.empty(n, np.int64), np.ones(n, np.int8)
    size = spent = open_count = rival_count = 0
    for i in range(n):
        changed[i] = i
        if chosen[i]:
            members[size], member_at[i] = i, size
            size, spent = size + 1, spent + cost[i]
            for a in range(column_start[i], column_start[i + 1]):
                covers[rows[a]] += 1
                owner[rows[a]] += i
    for j in range(m):
        if covers[j] == 1:
            merit[owner[j]] += weight[j]
        elif covers[j] == 0:
            opened[open_count], opened_at[j] = j, open_count
            open_count += 1
            for a in range(row_start[j], row_start[j + 1]):
                merit[columns[a]] += weight[j]

    improved, changes, newest, step = False, n, -1, 10
    while work > 0 and cutoff >= 0:
        if not open_count and spent <= cutoff:
            for k in range(changes):
                best[changed[k]], is_changed[changed[k]] = chosen[changed[k]], 0
            improved, changes, cutoff = True, 0, spent - 1
            continue
        step += 1
        pick, rating, adding = -1, -np.inf, spent <= cutoff
        if adding:
            for k in range(open_count):
                j = opened[k]
                weight[j] += 1
                work -= row_start[j + 1] - row_start[j]
                for a in range(row_start[j], row_start[j + 1]):
                    merit[columns[a]] += 1
            j = opened[int(np.random.random() * open_count)]
            tabu = 2 + int(np.random.random() * 4)
            for a in range(row_start[j], row_start[j + 1]):
                i = columns[a]
                own = merit[i] * thrift[i] if step - moved[i] > tabu else 0.0
                if own > rating or (own == rating and moved[i] < moved[pick]):
                    pick, rating = i, own
            members[size], member_at[pick] = pick, size
            size, spent, newest, rival_count = size + 1, spent + cost[pick], pick, 0
        else:
            sample = min(size, _SAMPLE)
            for k in range(sample + rival_count):
                if k < sample:
                    i = members[k if size == sample else int(np.random.random() * size)]
                else:
                    i = rivals[k - sample]
                own = -merit[i] * thrift[i] if i != newest else -1e300
                if chosen[i] and (own > rating or (own == rating and moved[i] < moved[pick])):
                    pick, rating = i, own
            size, spent = size - 1, spent - cost[pick]
            members[member_at[pick]] = members[size]
            member_at[members[size]] = member_at[pick]
            work -= 2 * sample if size < _SAMPLE else 8 * sample

        chosen[pick], moved[pick] = adding, step
        if not is_changed[pick]:
            changed[changes], is_changed[pick] = pick, 1
            changes += 1
        work -= 30 + 4 * (column_start[pick + 1] - column_start[pick])
        sign = 1 if adding else -1
        for a in range(column_start[pick], column_start[pick + 1]):
            j = rows[a]
            others, other = covers[j] - (not adding), owner[j] - (0 if adding else pick)
            covers[j] += sign
            owner[j] += sign * pick
            if others == 1:
                merit[other] -= sign * weight[j]
                if adding and rival_count < _SAMPLE < size:
                    rivals[rival_count] = other
                    rival_count += 1
            elif others == 0:
                work -= row_start[j + 1] - row_start[j]
                merit[pick] += sign * weight[j]
                for b in range(row_start[j], row_start[j + 1]):
                    merit[columns[b]] -= sign * weight[j]
                if adding:
                    open_count -= 1
                    opened[opened_at[j]] = opened[open_count]
                    opened_at[opened[open_count]] = opened_at[j]
                else:
                    opened[open_count], opened_at[j] = j, open_count
                    open_count += 1
    return improved
