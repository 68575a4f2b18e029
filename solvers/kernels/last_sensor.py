"""Tests many choices of a last sensor at once, on a network small enough for two machine words."""

import numpy as np

from solvers.kernels.bits import lowest_one, ones
from solvers.kernels.compiler import kernel
from solvers.kernels.observation import Flags, Ints, Network

_MOST_VERTICES = 128


def neighbour_words(network: Network) -> Ints:
    """Two rows of bits for each vertex's neighbours and two for itself; none if they would not fit."""
    n = len(network.capacity)
    if n > _MOST_VERTICES:
        return np.zeros((0, n), np.int64)
    words, head, own = np.zeros((4, n), np.int64), network.head, np.arange(n)
    tail = np.repeat(own, np.diff(network.start))
    np.bitwise_or.at(words, (head >> 6, tail), np.int64(1) << (head & 63))
    words[2 + (own >> 6), own] = np.int64(1) << (own & 63)
    return words


@kernel
def keep_completing(network: Network, neighbours: Ints, hidden: Flags, choices: Ints) -> int:
    """Clear the bit in `choices` of each sensor that would leave some of `hidden`. Returns the work."""
    capacity, surrounds = network.capacity, network.surrounds
    around_low, around_high, own_low, own_high = neighbours[0], neighbours[1], neighbours[2], neighbours[3]
    all_low = all_high = work = 0
    for v in range(len(hidden)):
        all_low |= own_low[v] * hidden[v]
        all_high |= own_high[v] * hidden[v]
    for word in range(len(choices)):
        rest = choices[word]
        while rest:
            v = 64 * word + lowest_one(rest)
            rest ^= own_low[v] | own_high[v]
            low, high = all_low, all_high
            new_low, new_high = around_low[v] | own_low[v], around_high[v] | own_high[v]
            while low & new_low or high & new_high:
                low, high = low & ~new_low, high & ~new_high
                work += len(hidden) // 12 + 1
                # One round, without a branch, so that the compiler takes several vertices at a time.
                for u in range(len(hidden)):
                    waiting = ones(around_low[u] & low) + ones(around_high[u] & high)
                    observed = (own_low[u] & low | own_high[u] & high) == 0
                    forces = 0 - (observed & (waiting <= capacity[u]))
                    surrounded = 0 - (surrounds[u] & (waiting == 0))
                    new_low |= around_low[u] & forces | own_low[u] & surrounded
                    new_high |= around_high[u] & forces | own_high[u] & surrounded
            if low or high:
                choices[word] ^= own_low[v] | own_high[v]
    return work
