"""Good sensor sets without forts: greedy repair, pruning, and the two in turn."""

from heapq import heappop, heappush

import numpy as np

from solvers.kernels.compiler import kernel
from solvers.kernels.observation import (
    AS_SENSOR,
    FULL,
    TOP,
    WORK,
    Flags,
    Ints,
    Network,
    Trail,
    observe,
    place,
    undo,
)

#: A sensor that takes this much work to rate observes so much that it is chosen on the spot.
_LANDSLIDE = 30_000
#: How many candidates near a new sensor are rated again; the rest keep their old rating.
_RERATED = 300


@kernel
def repair(network: Network, trail: Trail, sensors: Ints, shunned: Flags, noise: float) -> Ints:
    """Add sensors until all is observed, each time the one that observes most for its cost."""
    start, head, _, _, cost = network
    hidden, waiting, order, tally = trail
    left = place(network, trail, sensors)
    chosen, count = np.empty(len(cost), np.int64), len(sensors)
    for i in range(count):
        chosen[i] = sensors[i]
    # A gain can grow as well as shrink, so a rating only says when to look at a candidate again.
    queue = [(0.0, np.int64(0), np.int64(0))]
    queue.pop()
    rated_at = np.full(len(cost), -1)
    recalled_at = np.full(len(cost), -1)
    for w in range(len(cost)):
        if hidden[w] or waiting[w]:
            heappush(queue, (-1e30 * (waiting[w] + 1) / (cost[w] + 1), np.int64(w), np.int64(-1)))
    while left:
        _, v, rated_with = heappop(queue)
        mark, work = tally[TOP], tally[WORK]
        if rated_with < rated_at[v] or not (hidden[v] or waiting[v]):
            continue
        gain = left - observe(network, trail, v, AS_SENSOR)
        if rated_with < count and tally[WORK] - work < _LANDSLIDE:
            undo(network, trail, mark)
            worth = gain / (cost[v] + 1e-9) * (1 + noise * np.random.random())
            rated_at[v] = count
            heappush(queue, (-worth * (1e-3 if shunned[v] else 1), v, np.int64(count)))
            continue
        left -= gain
        chosen[count] = v
        count += 1
        room = _RERATED
        for i in range(tally[TOP] - 1, mark - 1, -1):
            for arc in range(start[order[i]], start[order[i] + 1]):
                u = head[arc]
                for onward in range(start[u], start[u + 1] if 0 < waiting[u] < 5 and room > 0 else 0):
                    w = head[onward]
                    if w < len(cost) and recalled_at[w] < count and (hidden[w] or waiting[w]):
                        rated_at[w], recalled_at[w] = count - 1, count
                        heappush(queue, (-1e30, np.int64(w), np.int64(count - 1)))
                        room -= 1
    return chosen[:count]


@kernel
def prune(network: Network, trail: Trail, sensors: Ints) -> Ints:
    """Drop each sensor in turn that the others make needless.

    Halving lets the tests share their work: while one half is tested, the other stays chosen.
    """
    tally = trail.tally
    undo(network, trail, np.int64(0))
    kept, count = np.empty(len(sensors), np.int64), 0
    # Each entry asks to go back to a mark, choose the sensors kept since some point, and test a range.
    stack = np.empty((66, 4), np.int64)
    depth, low, high = 0, 0, len(sensors)
    while True:
        while high - low > 1 and tally[TOP] < tally[FULL]:
            middle = (low + high) // 2
            stack[depth, 0], stack[depth, 1], stack[depth, 2], stack[depth, 3] = (
                tally[TOP],
                count,
                middle,
                high,
            )
            depth += 1
            for i in range(middle, high):
                observe(network, trail, sensors[i], AS_SENSOR)
            high = middle
        if high > low and tally[TOP] < tally[FULL]:
            kept[count] = sensors[low]
            count += 1
        if depth == 0:
            return kept[:count]
        depth -= 1
        undo(network, trail, stack[depth, 0])
        for i in range(stack[depth, 1], count):
            observe(network, trail, kept[i], AS_SENSOR)
        low, high = stack[depth, 2], stack[depth, 3]


@kernel
def iterate_greedy(network: Network, trail: Trail, current: Ints, work: int) -> Ints:
    """Take a few sensors away, repair and prune, and go on from the result unless it is dearer."""
    cost, tally = network.cost, trail.tally
    shunned = np.zeros(len(cost), np.bool_)
    stop = tally[WORK] + work
    while tally[WORK] < stop:
        rest, count = current.copy(), len(current)
        for _ in range(min(count, np.random.randint(1, 4))):
            i = np.random.randint(0, count)
            count -= 1
            rest[i], rest[count] = rest[count], rest[i]
        shunned[rest[count]] = True
        trial = prune(network, trail, repair(network, trail, rest[:count], shunned, 0.5))
        shunned[rest[count]] = False
        excess = 0
        for v in trial:
            excess += cost[v]
        for v in current:
            excess -= cost[v]
        if excess <= 0:
            current = trial
        tally[WORK] += len(cost)
    return current
