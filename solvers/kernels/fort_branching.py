"""Depth-first search for a set below a cost limit, which branches on the smallest fort it misses.

Rows are bit sets. The last sensor must lie in every row that is still unhit, and a few dozen
intersections usually show that none does, so most sets are never played out at all.
"""

from typing import NamedTuple

import numpy as np

from solvers.kernels.bits import lowest_one, ones
from solvers.kernels.compiler import kernel
from solvers.kernels.fort_rows import Finder, Rows, add_fort_near
from solvers.kernels.last_sensor import keep_completing, neighbour_words
from solvers.kernels.observation import AS_SENSOR, FULL, TOP, WORK, Ints, Network, Trail, observe, undo


class Tree(NamedTuple):
    """A search that can be resumed. The root has depth 1; depth 0 holds every row and candidate."""

    #: The candidates of each row of the pool, and the rows of each candidate.
    members: Ints
    hits: Ints
    #: By depth: the rows that are unhit, the candidates still allowed, and those left to branch on.
    unhit: Ints
    allowed: Ints
    branches: Ints
    #: By depth: the cost so far, the candidate that leads on, and the top of the trail before it.
    spent: Ints
    picked: Ints
    marks: Ints
    #: Indexed by the constants below.
    tally: Ints
    #: For `keep_completing`, if the network is small enough.
    neighbours: Ints


#: POOLED counts all rows ever pooled. A node is FRESH until its branches are known.
#: Playing sets out earns the CREDIT that finding rows spends, so that neither takes all the time.
DEPTH, POOLED, FRESH, CREDIT = 0, 1, 2, 3
PAUSED, FOUND, EXHAUSTED = 0, 1, 2


def new_tree(network: Network, deepest: int, pool: int) -> Tree:
    """`pool` is a multiple of 64."""
    candidates = len(network.cost)
    words, levels = -(-candidates // 64), deepest + 2

    def zeros(*shape: int) -> Ints:
        return np.zeros(shape, np.int64)

    return Tree(
        zeros(pool, words),
        zeros(candidates + 1, pool // 64),
        zeros(levels, pool // 64),
        zeros(levels, words),
        zeros(levels, words),
        zeros(levels),
        zeros(levels),
        zeros(levels),
        zeros(4),
        neighbour_words(network),
    )


def rewind(tree: Tree) -> None:
    """Go back to the root, and keep the pool."""
    tree.allowed[0] = -1
    tree.picked[0] = len(tree.hits) - 1  # no candidate: it hits nothing
    tree.tally[DEPTH] = tree.tally[FRESH] = 1


@kernel
def pool_row(tree: Tree, row: Ints, depth: int) -> int:
    """Add a row that is unhit down to `depth`. In a full pool it replaces an old one of the last half."""
    members, hits, unhit, tally = tree.members, tree.hits, tree.unhit, tree.tally
    size = len(members)
    r = tally[POOLED] if tally[POOLED] < size else size // 2 + tally[POOLED] % (size // 2)
    tally[POOLED] += 1
    word, bit = r >> 6, 1 << (r & 63)
    for v in range(len(hits)):
        hits[v, word] &= ~bit
    for w in range(members.shape[1]):
        members[r, w] = 0
    for v in row:
        members[r, v >> 6] |= 1 << (v & 63)
        hits[v, word] |= bit
    for level in range(depth + 1):
        unhit[level, word] |= bit
    return int(r)


@kernel
def search_on(
    network: Network, trail: Trail, finder: Finder, spare: Rows, tree: Tree, limit: int, work: int
) -> tuple[int, int]:
    """Go on until a solution costs less than `limit`, which must not rise between calls.

    Returns why it stopped, and the work left. After FOUND, the solution is picked[1:depth].
    `spare` has room for one row.
    """
    cost = network.cost
    members, hits, unhit, allowed, branches, spent, picked, marks, tally, neighbours = tree
    words = members.shape[1]
    packed = np.empty(words, np.int64)
    depth, fresh = tally[DEPTH], tally[FRESH]
    # The trail follows the search only when a set is played out: it holds picked[1:played].
    undo(network, trail, np.int64(0))
    played = 1
    outcome = PAUSED
    while work > 0 and outcome == PAUSED:
        if not fresh:
            v = -1
            for w in range(words):
                if branches[depth, w]:
                    v = 64 * w + lowest_one(branches[depth, w])
                    break
            if v < 0 or spent[depth] + cost[v] >= limit:
                depth -= 1
                outcome = EXHAUSTED if depth == 0 else PAUSED
                continue
            branches[depth, v >> 6] ^= 1 << (v & 63)
            allowed[depth, v >> 6] ^= 1 << (v & 63)  # later branches need not try it again
            if played > depth:
                undo(network, trail, marks[depth])
                played = depth
            picked[depth], spent[depth + 1] = v, spent[depth] + cost[v]
            depth += 1
        fresh = 0

        budget = limit - spent[depth]
        affordable, beyond = 0, len(cost)
        if cost[beyond - 1] < budget:
            affordable = beyond
        while affordable < beyond and cost[0] < budget:
            middle = (affordable + beyond) >> 1
            affordable, beyond = (middle + 1, beyond) if cost[middle] < budget else (affordable, middle)
        cheapest = budget
        for w in range(words - 1, -1, -1):
            inside = affordable - 64 * w
            bits = allowed[depth - 1, w] & (-1 if inside > 63 else ~(-1 << max(inside, 0)))
            allowed[depth, w] = branches[depth, w] = bits
            packed[w] = 0
            if bits:
                cheapest = cost[64 * w + lowest_one(bits)]
        last_sensor = 2 * cheapest >= budget
        smallest, fewest, needed, alive = -1, len(cost) + 1, 0, True
        for block in range(min(unhit.shape[1], (tally[POOLED] + 63) >> 6)):
            rest = unhit[depth, block] = unhit[depth - 1, block] & ~hits[picked[depth - 1], block]
            work -= 1
            while rest and alive:
                r = 64 * block + lowest_one(rest)
                rest ^= 1 << (r & 63)
                work -= words
                if last_sensor:
                    smallest, common = r, 0
                    for w in range(words):
                        branches[depth, w] &= members[r, w]
                        common |= branches[depth, w]
                    alive = common != 0
                    continue
                size = shared = 0
                for w in range(words):
                    size += ones(members[r, w] & allowed[depth, w])
                    shared |= members[r, w] & packed[w]
                if size < fewest:
                    smallest, fewest = r, size
                if not shared:  # disjoint rows need a sensor each
                    least = budget
                    for w in range(words - 1, -1, -1):
                        bits = members[r, w] & allowed[depth, w]
                        packed[w] |= bits
                        if bits:
                            least = cost[64 * w + lowest_one(bits)]
                    needed += least
                    alive = needed < budget
            if not alive:
                break
        work -= 10
        if not alive:
            depth -= 1
            outcome = EXHAUSTED if depth == 0 else PAUSED
            continue

        # With no credit for a row, playing each last sensor out on the trail would teach nothing.
        sifting = last_sensor and cheapest < budget and len(neighbours) > 0 and tally[CREDIT] <= 0
        if smallest < 0 or sifting:  # the pool cannot decide
            playing, finding = -trail.tally[WORK], -finder.trail.tally[WORK]
            while played < depth:
                marks[played] = trail.tally[TOP]
                observe(network, trail, picked[played], AS_SENSOR)
                played += 1
            playing += trail.tally[WORK]
            if trail.tally[TOP] == trail.tally[FULL]:
                outcome = FOUND
                for w in range(words):
                    branches[depth, w] = 0
            elif sifting:
                playing += keep_completing(network, neighbours, trail.hidden, branches[depth])
            elif cheapest < budget or tally[CREDIT] > 0:
                centre = np.random.randint(0, len(trail.hidden))
                while not trail.hidden[centre]:
                    centre = (centre + 1) % len(trail.hidden)
                spare.size[0] = 0
                add_fort_near(network, trail.hidden, finder, centre, spare)
                smallest = pool_row(tree, spare.members[: spare.start[1]], depth)
            finding += finder.trail.tally[WORK]
            tally[CREDIT] += playing - finding * (1 if tally[POOLED] < len(members) else 4)
            work -= 2 * (playing + finding)
        if smallest >= 0:
            for w in range(words):
                branches[depth, w] &= members[smallest, w]
    tally[DEPTH], tally[FRESH] = depth, fresh
    return outcome, work
