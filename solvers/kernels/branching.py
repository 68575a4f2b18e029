"""Branch and bound over rows: sets of vertices that every solution meets.

Rows are learnt as the complements of maximal sets that hold no solution. For plain forcing they
are the minimal forts. The bound is a dual ascent over them, and for connected sets over the layers
between a row and the set so far.
"""

from typing import NamedTuple

import numpy as np

from solvers.kernels.annealing import below
from solvers.kernels.bits import Set128, Words, first, load, only, rest, size, some, store
from solvers.kernels.compiler import kernel
from solvers.kernels.spreading import Game, flood, neighbourhood, solution_in

# The cells of `Tree.counters`. Only sets that cost at most LIMIT are sought.
DEPTH, FRESH, KNOWN, LIMIT, RANDOM = range(5)
# The cells of a row of `Tree.numbers`: its cost, its bound, the end of its rows, and the rows it has seen.
SPENT, FLOOR, END, SEEN = range(4)


class Tree(NamedTuple):
    """The path from the root, a node for each depth."""

    chosen: Words
    banned: Words
    #: The vertices that are still to be branched on.
    pending: Words
    numbers: Words
    #: In how many of the node's rows each pending vertex is.
    votes: Words
    #: Node after node, the rows that it has not met, without its banned vertices.
    unmet: Words
    #: The rows that hold everywhere. Once this is full, a new row serves only below its node.
    known: Words
    counters: Words
    #: A node that is done with a vertex is done with these too.
    twins: Words


@kernel
def _pick(vertices: Set128, random: Words) -> int:
    for _ in range(below(random, size(vertices))):
        vertices = rest(vertices)
    return first(vertices)


@kernel
def _learn(around: Words, game: Game, failing: Set128, others: Set128, random: Words) -> Set128:
    """Add to `failing` all that it can take of `others` without holding a solution."""
    while some(others):
        v = only(_pick(others, random))
        others -= v
        if not solution_in(around, game, failing | v)[0]:
            failing |= v
    return failing


@kernel
def _ascend(row: Set128, slack: Words) -> tuple[int, Set128]:
    """Charge the row as much as its vertices can bear; also return those that can bear no more."""
    charge, tight, left = slack[first(row)], Set128(0, 0), row
    while some(left):
        charge, left = min(charge, slack[first(left)]), rest(left)
    while some(row):
        v, row = first(row), rest(row)
        slack[v] -= charge
        if not slack[v]:
            tight |= only(v)
    return charge, tight


@kernel
def explore(
    around: Words, game: Game, cost: Words, allowed: Set128, tree: Tree, nodes: int
) -> tuple[bool, Set128]:
    """Visit up to `nodes` nodes, or stop at a solution and return it. DEPTH is -1 at the end."""
    chosen_at, banned_at, pending_at, numbers, votes, unmet, known, counters, _ = tree
    random, limit, cheapest, nothing = counters[RANDOM:], counters[LIMIT], cost.min(), Set128(0, 0)
    slack, groups = cost.copy(), np.zeros((2 * len(cost) + 1, 2), np.int64)
    open_rows = np.zeros((len(known) + len(cost) * len(cost), 2), np.int64)
    while nodes > 0 and counters[DEPTH] >= 0:
        depth = counters[DEPTH]
        chosen, banned, end = load(chosen_at, depth), load(banned_at, depth), numbers[depth, END]
        start = numbers[depth - 1, END] if depth else 0
        for i in range(numbers[depth, SEEN], counters[KNOWN]):
            if not some(load(known, i) & chosen):
                store(unmet, end, load(known, i) - banned)
                end += 1
        numbers[depth, SEEN], numbers[depth, END] = counters[KNOWN], end
        if not counters[FRESH]:
            pending = load(pending_at, depth)
            if not some(pending) or numbers[depth, FLOOR] > limit:
                counters[DEPTH] -= 1
                continue
            v, left = first(pending), pending
            while some(left):
                v, left = first(left) if votes[depth, first(left)] > votes[depth, v] else v, rest(left)
            picked, below_end = only(v), end
            store(pending_at, depth, pending - load(tree.twins, v))
            store(banned_at, depth, banned | load(tree.twins, v))
            for i in range(start, end):
                store(unmet, below_end, load(unmet, i) - banned)
                below_end += not some(load(unmet, i) & picked)
            store(chosen_at, depth + 1, chosen | picked)
            store(banned_at, depth + 1, banned)
            numbers[depth + 1, SPENT], numbers[depth + 1, END] = numbers[depth, SPENT] + cost[v], below_end
            numbers[depth + 1, SEEN], counters[DEPTH], counters[FRESH] = counters[KNOWN], depth + 1, 1
            continue

        nodes, counters[FRESH], floor = nodes - 1, 0, numbers[depth, SPENT]
        store(pending_at, depth, nothing)
        if floor > limit or (end > start and floor + cheapest > limit):
            continue
        for v in range(len(cost)):
            slack[v] = cost[v]
        free, tight, group_count, count = allowed - chosen - banned, nothing, 0, end - start
        for i in range(count):
            store(open_rows, i, load(unmet, start + i))
        # Rows are charged smallest first. When none is left, try to learn one that avoids them all.
        while floor <= limit:
            row, least, kept = nothing, 129, 0
            for i in range(count):
                own = load(open_rows, i)
                if not some(own & tight):
                    store(open_rows, kept, own)
                    kept += 1
                    if size(own) < least:
                        row, least = own, size(own)
            count = kept
            if not count:
                if group_count and floor + cheapest <= limit and counters[KNOWN] == len(known):
                    break
                works, solution = solution_in(around, game, chosen | tight)
                if works and not group_count:
                    return True, solution
                if works:
                    break
                failing = _learn(around, game, chosen | tight, free - tight, random)
                row = free - failing
                if counters[KNOWN] < len(known):
                    store(
                        known,
                        counters[KNOWN],
                        allowed - _learn(around, game, failing, allowed & banned, random),
                    )
                    counters[KNOWN] += 1
                store(unmet, end, row)
                end, nodes = end + 1, nodes - 10
            if not some(row):
                floor = limit + 1
            else:
                charge, spent_up = _ascend(row, slack)
                store(groups, group_count, row)
                floor, tight, group_count = floor + charge, tight | spent_up, group_count + 1
        numbers[depth, SEEN], numbers[depth, END] = counters[KNOWN], end
        if floor > limit:
            continue

        branch = load(groups, 0)
        if game.connected and some(chosen):
            root = flood(around, only(first(chosen)), chosen)
            left = chosen
            while some(left):
                part = flood(around, only(first(left)), chosen)
                rim, left = neighbourhood(around, part) & free, left - part
                branch = rim if size(rim) < size(branch) else branch
                store(groups, group_count, part)
                group_count += 1
            # A connected set crosses every layer between the root and each row or other part.
            for i in range(group_count):
                region = flood(around, load(groups, i), chosen | tight)
                while floor <= limit and not some(region & root):
                    layer = (neighbourhood(around, region) & free) - region
                    if not some(layer):
                        floor = limit + 1
                        break
                    charge, spent_up = _ascend(layer, slack)
                    floor, tight = floor + charge, tight | spent_up
                    region = flood(around, region | spent_up, chosen | tight)
            if floor > limit:
                continue
        while some(free):
            v, free = first(free), rest(free)
            votes[depth, v] = 0
            if floor + slack[v] > limit:
                banned |= only(v)
        branch -= banned
        last = numbers[depth, SPENT] + 2 * cheapest > limit
        for i in range(start, end):
            row = load(unmet, i) - banned
            if last:  # one more vertex has to meet them all
                branch &= row
            elif size(row) < size(branch):
                branch = row
        for i in range(start, min(end, start + 256)):
            row = load(unmet, i) & branch
            while some(row):
                votes[depth, first(row)] += 1
                row = rest(row)
        store(banned_at, depth, banned)
        store(pending_at, depth, branch)
        numbers[depth, FLOOR] = floor
    return False, nothing


@kernel
def wander(
    around: Words, game: Game, cost: Words, allowed: Set128, sets: Words, random: Words, moves: int
) -> None:
    """Local search from sets[0]: add a few vertices, then drop all that can go. sets[1] is the best."""
    current, now, least = load(sets, 0), 0, 0
    for v in range(len(cost)):
        now += cost[v] if some(only(v) & current) else 0
        least += cost[v] if some(only(v) & load(sets, 1)) else 0
    for _ in range(moves):
        trial, score = current, now
        for _ in range(1 + below(random, 4)):
            near = neighbourhood(around, trial) if game.connected else allowed
            if some((near & allowed) - trial):
                v = _pick((near & allowed) - trial, random)
                trial, score = trial | only(v), score + cost[v]
        old, new = current - game.include, trial - current
        if some(old) and not below(random, 4):  # keep one for now, to leave a plateau
            spared = only(_pick(old, random))
            old, new = old - spared, new | spared
        while some(old | new):
            v = _pick(old if some(old) else new, random)
            old, new = old - only(v), new - only(v)
            works, solution = solution_in(around, game, trial - only(v))
            if works and not some(trial - only(v) - solution):
                trial, score = solution, score - cost[v]
        if score <= now or (score - least <= 2 * least // max(1, size(current)) and not below(random, 50)):
            current, now = trial, score
        if now < least:
            least = now
            store(sets, 1, current)
    store(sets, 0, current)
