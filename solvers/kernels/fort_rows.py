"""Finds forts whose neighbourhoods hold few candidates, at a cost that depends only on the fort."""

from typing import NamedTuple

import numpy as np

from solvers.kernels.compiler import kernel
from solvers.kernels.observation import (
    ALONE,
    AS_SENSOR,
    FULL,
    TOP,
    WORK,
    Flags,
    Ints,
    Network,
    Trail,
    new_trail,
    observe,
    shuffle,
    undo,
)

#: Shrinking one fort stops after this much work. Its row is then valid, but may not be minimal.
_SHRINKING_WORK = 3_000_000


class Rows(NamedTuple):
    """Row r, the candidates that break fort r, is members[start[r]:start[r + 1]]; likewise its fort."""

    start: Ints
    members: Ints
    fort_start: Ints
    fort: Ints
    #: One number: how many rows there are. The arrays have room for more.
    size: Ints


class Finder(NamedTuple):
    """Working space. Between calls nothing is hidden on its trail, and no flag is set."""

    trail: Trail
    ball: Ints
    in_ball: Flags
    expanded: Flags
    breakers: Ints


def new_finder(network: Network) -> Finder:
    n = len(network.capacity)
    unset = np.zeros(n, np.bool_)
    return Finder(
        new_trail(network, unset), np.empty(n, np.int64), unset, unset.copy(), np.empty(n, np.int64)
    )


@kernel
def has_room(rows: Rows, vertices: int) -> bool:
    """Whether one more row of a network with that many vertices is sure to fit."""
    r = rows.size[0]
    return bool(
        r + 1 < len(rows.start)
        and rows.start[r] + vertices <= len(rows.members)
        and rows.fort_start[r] + vertices <= len(rows.fort)
    )


@kernel
def _peel(network: Network, trail: Trail, ball: Ints) -> int:
    """Hide only `ball`, and let observation into it. Returns the size of the fort that is left."""
    start, head, capacity, surrounds, _ = network
    hidden, waiting, _, tally = trail
    tally[TOP], tally[FULL] = 0, len(ball)
    for v in ball:
        hidden[v] = True
        tally[WORK] += start[v + 1] - start[v]
        for arc in range(start[v], start[v + 1]):
            waiting[head[arc]] += 1
    for v in ball:
        exposed = surrounds[v] and waiting[v] == 0
        for arc in range(start[v], start[v + 1]):
            exposed |= not hidden[head[arc]] and waiting[head[arc]] <= capacity[head[arc]]
        if exposed and hidden[v]:
            observe(network, trail, v, ALONE)
    return int(tally[FULL] - tally[TOP])


@kernel
def _grow(network: Network, within: Flags, finder: Finder, centre: int) -> int:
    """Grow a ball of `within` around `centre` until it holds a fort. Returns the size of the ball."""
    start, head, capacity, surrounds, _ = network
    _, ball, in_ball, expanded, _ = finder
    ball[0], in_ball[centre] = centre, True
    size, done, tried = 1, 0, 1
    while not _peel(network, finder.trail, ball[:tried]):
        assert done < size or tried < size, "`within` is a fort"
        tried += (tried + 1) // 2
        while size < tried and done < size:
            v = ball[done]
            done += 1
            # Only a vertex that can apply a rule ties its neighbours' fates together.
            for arc in range(start[v], start[v + 1] + 1):
                u = head[arc] if arc < start[v + 1] else v
                if expanded[u] or not (capacity[u] or surrounds[u]):
                    continue
                expanded[u] = True
                finder.trail.tally[WORK] += 3 * (start[u + 1] - start[u])
                first = size
                for onward in range(start[u], start[u + 1] + 1):
                    w = head[onward] if onward < start[u + 1] else u
                    if within[w] and not in_ball[w]:
                        in_ball[w] = True
                        j = np.random.randint(first, size + 1)
                        ball[size] = ball[j]
                        ball[j] = w
                        size += 1
        tried = min(tried, size)
    for i in range(size):
        in_ball[ball[i]] = False
    for i in range(done):
        expanded[ball[i]] = False
        for arc in range(start[ball[i]], start[ball[i] + 1]):
            expanded[head[arc]] = False
    return tried


@kernel
def add_fort_near(network: Network, within: Flags, finder: Finder, centre: int, rows: Rows) -> None:
    """Add the row of a fort inside the fort `within`, near `centre`, to `rows`, which must have room.

    Every sensor that leaves something of the fort is chosen, the farthest first. Those that would
    leave nothing are the row, so no fort inside this one has a smaller row.
    """
    start, head, _, _, cost = network
    trail, ball, listed, _, breakers = finder
    hidden, waiting, _, tally = trail
    size = _grow(network, within, finder, centre)
    count = 0
    for i in range(size):
        v = ball[i]
        for arc in range(start[v], start[v + 1] + 1 if hidden[v] else 0):
            u = head[arc] if arc < start[v + 1] else v
            if u < len(cost) and not listed[u]:
                listed[u] = True
                breakers[count] = u
                count += 1
    stop = tally[WORK] + _SHRINKING_WORK
    for i in range(count - 1, -1, -1):
        u, mark = breakers[i], tally[TOP]
        listed[u] = False
        if (hidden[u] or waiting[u]) and tally[WORK] < stop and not observe(network, trail, u, AS_SENSOR):
            undo(network, trail, mark)
    r = rows.size[0]
    end, fort_end = rows.start[r], rows.fort_start[r]
    for i in range(count):
        if hidden[breakers[i]] or waiting[breakers[i]]:
            rows.members[end] = breakers[i]
            end += 1
    for i in range(size):
        if hidden[ball[i]]:
            rows.fort[fort_end] = ball[i]
            fort_end += 1
    rows.start[r + 1], rows.fort_start[r + 1], rows.size[0] = end, fort_end, r + 1
    for i in range(rows.fort_start[r], fort_end):
        observe(network, trail, rows.fort[i], ALONE)


@kernel
def harvest(
    network: Network, trail: Trail, finder: Finder, rows: Rows, work: int, overlap: bool | np.bool_
) -> None:
    """Add rows for forts in what `trail` leaves hidden, until that, the room or the work runs out.

    With `overlap` there is one near each hidden vertex. Without, each fort is broken before the next.
    """
    hidden = trail.hidden
    centres, count = np.empty(len(hidden), np.int64), 0
    for v in range(len(hidden)):
        if hidden[v]:
            centres[count] = v
            count += 1
    shuffle(centres[:count])
    stop = finder.trail.tally[WORK] + work
    for i in range(count):
        if finder.trail.tally[WORK] > stop or not has_room(rows, len(hidden)):
            return
        if hidden[centres[i]]:
            r = rows.size[0]
            add_fort_near(network, hidden, finder, centres[i], rows)
            if not overlap:
                inside = np.random.randint(rows.fort_start[r], rows.fort_start[r + 1])
                observe(network, trail, rows.fort[inside], ALONE)
