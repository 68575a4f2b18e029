"""Local search for a cheap hitting set of forts that are found only when a candidate misses them.

Rows that stay unhit gain weight until a swap that hits them pays (Gao, Yao, Weise and Li's row
weighting). Whenever every known row is hit the set is played out: it is a new best, or yields rows.
"""

from typing import NamedTuple

import numpy as np

from solvers.kernels.compiler import kernel
from solvers.kernels.fort_rows import Finder, Rows, harvest, has_room
from solvers.kernels.observation import WORK, Flags, Ints, Network, Trail, Whole, place

#: In a larger set than this, only a sample is considered for removal.
_SAMPLE = 40
_HARVEST_WORK = 100_000


class Walk(NamedTuple):
    """Where the search stands. It lasts from one call to the next."""

    chosen: Flags
    best: Flags
    #: The step at which each candidate last moved.
    moved: Ints
    #: The weight of each row.
    weight: Ints
    #: Indexed by the two constants below.
    tally: Ints


STEP, BEST_COST = 0, 1


@kernel
def columns_of(rows: Rows, candidates: int, slack: Whole) -> tuple[Ints, Ints, Ints]:
    """The rows that hold v are rows_of[first[v]:last[v]], with room for more up to first[v + 1]."""
    start, members = rows.start, rows.members
    first = np.zeros(candidates + 1, np.int64)
    for e in range(start[rows.size[0]]):
        first[members[e] + 1] += 1
    for v in range(candidates):
        first[v + 1] += first[v] + (slack + first[v + 1] if slack else 0)
    last, rows_of = first[:candidates].copy(), np.empty(first[candidates], np.int64)
    for r in range(rows.size[0]):
        for e in range(start[r], start[r + 1]):
            rows_of[last[members[e]]] = r
            last[members[e]] += 1
    return first, last, rows_of


@kernel
def walk_on(
    network: Network, trail: Trail, finder: Finder, rows: Rows, walk: Walk, goal: int, work: int
) -> int:
    """Search until the best set costs `goal` or less, or the room or the work runs out.

    Returns the work that is left.
    """
    cost, start, members = network.cost, rows.start, rows.members
    chosen, best, moved, weight, tally = walk
    first, last, rows_of = columns_of(rows, len(cost), np.int64(32))
    # For a chosen candidate, the weight that only it hits; for another, the unhit weight that it would.
    score = np.zeros(len(cost), np.int64)
    # How many chosen candidates hit each row, and their sum, which names a lone one.
    hits, hitters = np.zeros(len(start), np.int64), np.zeros(len(start), np.int64)
    unhit, place_of_row = np.empty(len(start), np.int64), np.empty(len(start), np.int64)
    sensors, place_of = np.empty(len(cost), np.int64), np.empty(len(cost), np.int64)
    relieved = np.empty(_SAMPLE, np.int64)
    count = spent = missed = known = reliefs = 0
    for v in range(len(cost)):
        if chosen[v]:
            sensors[count], place_of[v] = v, count
            count += 1
            spent += cost[v]
    indexed, added = rows.size[0], -1
    while work > 0 and tally[BEST_COST] > goal:
        while known < rows.size[0]:
            for e in range(start[known], start[known + 1]):
                v = members[e]
                if known >= indexed:
                    if last[v] == first[v + 1]:
                        return work
                    rows_of[last[v]] = known
                    last[v] += 1
                hits[known] += chosen[v]
                hitters[known] += v * chosen[v]
            if hits[known] == 1:
                score[hitters[known]] += weight[known]
            elif hits[known] == 0:
                unhit[missed], place_of_row[known] = known, missed
                missed += 1
                for e in range(start[known], start[known + 1]):
                    score[members[e]] += weight[known]
            known += 1
        tally[STEP] += 1
        pick, rating = -1, 0.0

        if spent >= tally[BEST_COST]:  # remove the sensor that is missed least
            sample = min(count, _SAMPLE)
            for i in range(sample + reliefs):
                if i >= sample:
                    v = relieved[i - sample]
                else:
                    v = sensors[i if count == sample else np.random.randint(0, count)]
                own = score[v] / (cost[v] + 1e-9) + (1e30 if v == added else 0)
                if chosen[v] and (pick < 0 or own < rating or (own == rating and moved[v] < moved[pick])):
                    pick, rating = v, own
            count -= 1
            sensors[place_of[pick]] = sensors[count]
            place_of[sensors[count]] = place_of[pick]
            chosen[pick], moved[pick] = False, tally[STEP]
            spent -= cost[pick]
            work -= 3 * sample + last[pick] - first[pick]
            for i in range(first[pick], last[pick]):
                r = rows_of[i]
                hits[r] -= 1
                hitters[r] -= pick
                if hits[r] == 1:
                    score[hitters[r]] += weight[r]
                elif hits[r] == 0:
                    unhit[missed], place_of_row[r] = r, missed
                    missed += 1
                    score[pick] -= weight[r]
                    for e in range(start[r], start[r + 1]):
                        score[members[e]] += weight[r]

        elif missed:  # make the unhit rows heavier, and hit one of them
            for i in range(missed):
                r = unhit[i]
                weight[r] += 1
                work -= start[r + 1] - start[r]
                for e in range(start[r], start[r + 1]):
                    score[members[e]] += 1
            r = unhit[np.random.randint(0, missed)]
            for e in range(start[r], start[r + 1]):
                v = members[e]
                own = score[v] / (cost[v] + 1e-9) if tally[STEP] - moved[v] > 3 else 0.0
                if pick < 0 or own > rating or (own == rating and moved[v] < moved[pick]):
                    pick, rating = v, own
            sensors[count], place_of[pick] = pick, count
            count += 1
            chosen[pick], moved[pick] = True, tally[STEP]
            spent += cost[pick]
            added, reliefs = pick, 0
            work -= 10 + last[pick] - first[pick]
            for i in range(first[pick], last[pick]):
                r = rows_of[i]
                if hits[r] == 1:
                    score[hitters[r]] -= weight[r]
                    if reliefs < _SAMPLE:
                        relieved[reliefs] = hitters[r]
                        reliefs += 1
                elif hits[r] == 0:
                    missed -= 1
                    unhit[place_of_row[r]] = unhit[missed]
                    place_of_row[unhit[missed]] = place_of_row[r]
                    score[pick] += weight[r]
                    for e in range(start[r], start[r + 1]):
                        score[members[e]] -= weight[r]
                hits[r] += 1
                hitters[r] += pick

        else:  # every known row is hit
            before = trail.tally[WORK] + finder.trail.tally[WORK]
            if not place(network, trail, sensors[:count]):
                tally[BEST_COST] = spent
                for v in range(len(cost)):
                    best[v] = chosen[v]
            elif has_room(rows, len(network.capacity)):
                harvest(network, trail, finder, rows, _HARVEST_WORK + 20 * len(cost), np.bool_(False))
            else:
                return work
            work -= 2 * (trail.tally[WORK] + finder.trail.tally[WORK] - before)
    return work
