"""Tests many choices of a last sensor at once, on a network small enough for two machine words."""

import numpy as np

from solvers.kernels.bits import lowest_one, ones
from solvers.kernels.compiler import kernel
from solvers.kernels.observation import Flags, Ints, Network

_MOST_VERTICES = 128


def neighbour_words(network: Network) -> Ints:
    """Each vertex's neighbours as two words of bits; no rows if the network is too large for that."""
    n = len(network.capacity)
    if n > _MOST_VERTICES:
        return np.zeros((0, 2), np.int64)
    words, head = np.zeros((n, 2), np.int64), network.head
    tail = np.repeat(np.arange(n), np.diff(network.start))
    np.bitwise_or.at(words, (tail, head >> 6), np.int64(1) << (head & 63))
    return words


@kernel
def keep_completing(network: Network, neighbours: Ints, hidden: Flags, choices: Ints) -> int:
    """Clear the bit in `choices` of each sensor that would leave some of `hidden`. Returns the work."""
    capacity, surrounds = network.capacity, network.surrounds
    all_low = all_high = work = 0
    for v in range(len(hidden)):
        if hidden[v]:
            all_low, all_high = (
                (all_low | 1 << v, all_high) if v < 64 else (all_low, all_high | 1 << (v - 64))
            )
    for word in range(len(choices)):
        rest = choices[word]
        while rest:
            bit = 1 << lowest_one(rest)
            v = 64 * word + lowest_one(rest)
            rest ^= bit
            low = all_low & ~(neighbours[v, 0] | (0 if word else bit))
            high = all_high & ~(neighbours[v, 1] | (bit if word else 0))
            spreading = True
            while spreading:
                spreading = False
                work += len(hidden) // 4 + 1
                for u in range(len(hidden)):
                    waiting = ones(neighbours[u, 0] & low) + ones(neighbours[u, 1] & high)
                    if waiting > capacity[u]:
                        continue
                    own_low, own_high = (1 << u, 0) if u < 64 else (0, 1 << (u - 64))
                    if low & own_low or high & own_high:
                        if surrounds[u] and not waiting:
                            low, high, spreading = low ^ own_low, high ^ own_high, True
                    elif waiting:
                        low, high, spreading = low & ~neighbours[u, 0], high & ~neighbours[u, 1], True
            if low or high:
                choices[word] ^= bit
    return work
