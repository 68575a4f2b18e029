"""Wavefront (Butler et al.; Brimkov, Fast and Hicks, Algorithm 2), as a shortest path over closed sets.

Keeping only the bluest few sets of each cost turns it into a beam search. That runs first, and now
and then, because each unit off the ceiling saves the exact search its largest level.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np

from solvers.events import Bound, Event, Found
from solvers.forcing.arrays import TRIANGLE, lines_of
from solvers.forcing.parts import Part, Progress, by_parts
from solvers.forcing.pattern import Columns
from solvers.kernels import wavefront as compiled
from solvers.kernels.wavefront import CEILING, FIRED, KEY, LAST_FIRED, LAST_PARENT, PARENT, QUEUED, STATES
from solvers.method import Search

#: What one search may hold. While its tables grow it needs half as much again.
MEMORY_BYTES = 700 * 2**20
#: A step takes time linear in the pattern, so on a larger one not even a narrow beam gets through.
USEFUL_COLUMNS = 2000
_UNLIMITED = 2**62


def solve(search: Search) -> Iterator[Event]:
    return by_parts(search, wavefront)


@cache
def prepare() -> None:
    for _ in _Wave(Part(TRIANGLE, frozenset(range(3)), 3), _UNLIMITED, MEMORY_BYTES).run():
        pass


def wavefront(part: Part, memory_bytes: int = MEMORY_BYTES) -> Iterator[Progress]:
    """Ends with a proof, or with the bound reached when the memory is full."""
    levels = len(part.best) + 1
    width = 16
    exact = _Wave(part, _UNLIMITED, memory_bytes)
    yield from _Wave(part, width, memory_bytes // 4).run()
    for progress in exact.run():
        yield progress
        if exact.expanded > 16 * width * levels and len(set(part.pattern.cost)) < 4:
            width *= 4
            yield from _Wave(part, width, memory_bytes // 4).run()


def beams(part: Part, how_many: int) -> Iterator[Progress]:
    """Ever wider beams, unless one fills its memory."""
    for width in (4**i for i in range(1, how_many + 1)):
        wave = _Wave(part, width, MEMORY_BYTES // 4)
        yield from wave.run()
        if wave.full:
            return


class _Wave:
    def __init__(self, part: Part, width: int, memory_bytes: int) -> None:
        self._part, self._width = part, width
        self._words = -(-part.pattern.n // 64)
        self._most_states = memory_bytes // (8 * (KEY + self._words + 5))
        self.expanded = 0
        self.full = False

    def run(self) -> Iterator[Progress]:
        part, pattern = self._part, self._part.pattern
        height = len(pattern.rows)
        if 4 * height > self._most_states:
            self.full = True
            return
        rows, columns = lines_of(pattern)
        cost, cheapest = np.array(pattern.cost, np.int64), min(pattern.cost)
        memory = self._root()
        counters = memory.counters
        steps = max(1, min(1000, 4_000_000 // (height * height + len(rows.entry))))
        while counters[QUEUED]:
            if max(counters[STATES], counters[QUEUED]) + height >= len(memory.states):
                if len(memory.states) >= self._most_states:
                    self.full = True
                    return
                memory = _grown(memory, min(self._most_states, max(2 * len(memory.states), 4 * height)))
            counters[CEILING] = ceiling = part.ceiling
            compiled.expand(rows, columns, cost, pattern.k, memory, self._width, steps)
            self.expanded += steps
            if counters[CEILING] < ceiling:
                ceiling = int(counters[CEILING])
                yield Found(self._chosen(memory))
            # A cheaper set passes through a queued state, and then pays for at least one more column.
            bound = min(ceiling, int(memory.queue[0, 0]) + cheapest) if counters[QUEUED] else ceiling
            yield Bound(bound if self._width == _UNLIMITED else 0)

    def _root(self) -> compiled.Memory:
        """All white. The reductions leave no row that fires for nothing, so this set is closed."""
        states = np.zeros((1, KEY + self._words), np.int64)
        states[0, KEY:] = np.frombuffer(
            (2**self._part.pattern.n - 1).to_bytes(8 * self._words, "little"), "<i8"
        )
        counters = np.zeros(7, np.int64)
        counters[STATES] = counters[QUEUED] = 1
        return compiled.Memory(states, np.zeros(2, np.int64), np.zeros((1, 2), np.int64), counters)

    def _chosen(self, memory: compiled.Memory) -> Columns:
        chosen: list[int] = []
        state, fired = memory.counters[LAST_PARENT], memory.counters[LAST_FIRED]
        while True:
            bits = np.unpackbits(memory.states[state, KEY:].astype("<i8").view(np.uint8), bitorder="little")
            chosen += self._part.pattern.fee(fired, set(np.flatnonzero(bits).tolist()))
            if not state:
                return frozenset(chosen)
            state, fired = memory.states[state, PARENT], memory.states[state, FIRED]


def _grown(memory: compiled.Memory, capacity: int) -> compiled.Memory:
    count, queued = memory.counters[STATES], memory.counters[QUEUED]
    states, queue = np.empty((capacity, memory.states.shape[1]), np.int64), np.empty((capacity, 2), np.int64)
    states[:count], queue[:queued] = memory.states[:count], memory.queue[:queued]
    slots = np.zeros(1 << (capacity * 3 // 2).bit_length(), np.int64)
    compiled.rehash(states, count, slots)
    return compiled.Memory(states, slots, queue, memory.counters)
