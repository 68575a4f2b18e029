"""Power domination on a trail: choosing a sensor and taking it back cost only what they change."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.kernels.compiler import kernel

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
#: Kernels pass each other numpy constants, because numba compiles a callee anew for each plain literal.
Whole = int | np.int64
AS_SENSOR, ALONE = np.bool_(True), np.bool_(False)


class Network(NamedTuple):
    """A graph in compressed rows, with each vertex's share of the rule."""

    start: Ints
    head: Ints
    #: Once observed, v observes its unobserved neighbours if they are at most this many.
    capacity: Ints
    #: Whether v is observed as soon as all its neighbours are.
    surrounds: Flags
    #: The cost of each candidate. The candidates are the first vertices, cheapest first.
    cost: Ints


class Trail(NamedTuple):
    """The unobserved vertices, and the order in which the others were observed."""

    hidden: Flags
    #: How many hidden neighbours each vertex has.
    waiting: Ints
    order: Ints
    #: Indexed by the three constants below.
    tally: Ints


#: The length of `order`; what that length is when nothing is hidden; the arcs looked at so far.
TOP, FULL, WORK = 0, 1, 2


def new_trail(network: Network, hidden: Flags) -> Trail:
    """A trail that starts from `hidden`, into which nothing may be able to spread yet."""
    before = np.concatenate(([0], np.cumsum(hidden[network.head])))
    waiting = np.diff(before[network.start])
    return Trail(hidden.copy(), waiting, np.empty(len(hidden), np.int64), np.array([0, hidden.sum(), 0]))


@kernel
def seed(number: int) -> None:
    """Compiled code has a random generator of its own."""
    np.random.seed(number)


@kernel
def shuffle(values: Ints) -> None:
    for i in range(1, len(values)):
        j = np.random.randint(0, i + 1)
        values[i], values[j] = values[j], values[i]


@kernel
def observe(network: Network, trail: Trail, first: Whole, with_neighbours: np.bool_) -> int:
    """Observe `first`, or choose it as a sensor, and spread. Returns how many vertices stay hidden."""
    start, head, capacity, surrounds, _ = network
    hidden, waiting, order, tally = trail
    done = top = tally[TOP]
    if hidden[first]:
        hidden[first] = False
        order[top] = first
        top += 1
    if with_neighbours:
        for arc in range(start[first], start[first + 1]):
            if hidden[head[arc]]:
                hidden[head[arc]] = False
                order[top] = head[arc]
                top += 1
    work = 4
    # `waiting` still counts the vertices from `done` on. That can delay a step, but not allow one.
    while done < top:
        v = order[done]
        done += 1
        end = start[v + 1]
        work += end - start[v] + 1
        for arc in range(start[v], end + 1):
            u = v
            if arc < end:
                u = head[arc]
                waiting[u] -= 1
            if waiting[u] > capacity[u]:
                continue
            if hidden[u]:
                if surrounds[u] and waiting[u] == 0:
                    hidden[u] = False
                    order[top] = u
                    top += 1
            elif waiting[u]:
                for onward in range(start[u], start[u + 1]):
                    if hidden[head[onward]]:
                        hidden[head[onward]] = False
                        order[top] = head[onward]
                        top += 1
    tally[TOP] = top
    tally[WORK] += work
    return int(tally[FULL] - top)


@kernel
def undo(network: Network, trail: Trail, mark: Whole) -> None:
    """Go back to when the top of the trail was `mark`."""
    start, head = network.start, network.head
    hidden, waiting, order, tally = trail
    for i in range(mark, tally[TOP]):
        v = order[i]
        hidden[v] = True
        for arc in range(start[v], start[v + 1]):
            waiting[head[arc]] += 1
    tally[TOP] = mark


@kernel
def place(network: Network, trail: Trail, sensors: Ints) -> int:
    """Start afresh with these sensors. Returns how many vertices stay hidden."""
    undo(network, trail, np.int64(0))
    for v in sensors:
        observe(network, trail, v, AS_SENSOR)
    return int(trail.tally[FULL] - trail.tally[TOP])
