"""Compiled branch and bound, taking turns with local search.

A kernel dives for a few milliseconds and hands its open nodes back. The next dive starts from the
open node with the least bound, so the bound of the whole search keeps rising.
"""

from collections.abc import Generator, Iterator
from dataclasses import replace
from heapq import heappop, heappush
from itertools import count
from random import Random

import numpy as np

from solvers.domination import local_search
from solvers.domination.greedy import greedy_set
from solvers.domination.packed import TRIANGLE, Packed, marked
from solvers.domination.part import Part
from solvers.domination.parts import solve_in_parts
from solvers.events import Event
from solvers.kernels.domination_arrays import IN, NEVER, Flags, Integers
from solvers.kernels.domination_relaxation import Model, make_ascent, make_residual
from solvers.kernels.domination_tree import Stack, explore
from solvers.method import Search

#: Subgradient steps at a node, and their first length as a share of Polyak's.
_ITERATIONS, _PACE = 14, 1.2
_ROOT_ITERATIONS = 40
#: With fewer entries than this, all the work on the root is one step.
_QUICK_ROOT = 10_000
#: The work that one call of the kernel is worth.
_CALL_WORK = 30_000
#: With more open nodes than fit in this, each dive is finished before the next begins.
_MOST_BYTES = 200_000_000
#: Above this many columns the tree is unlikely to end, so local search keeps half of the time.
_LARGE = 400

_Node = tuple[int, int, Flags, Integers]
"""A bound, a tie-breaker, each column's status, and the multipliers to start from."""


def prepare() -> None:
    local_search.prepare()
    for _ in prove(Part(TRIANGLE)):
        pass


def solve(search: Search) -> Iterator[Event]:
    return solve_in_parts(search, _search_part)


def _search_part(part: Part, search: Search) -> Iterator[None]:
    instance = part.instance
    part.offer(greedy_set(instance))
    yield
    if instance.connected:
        yield from prove(part)
        return
    improving = local_search.improve(part, Packed(instance, part.score), Random(search.seed))
    next(improving)
    yield
    # Local search has a step for every few of the tree's, and more for as long as it succeeds.
    interval, owed = 1 if instance.n > _LARGE else 10, 2
    for step, _ in enumerate(prove(part), 1):
        yield
        owed += step % interval == 0
        for _ in range(min(owed, 4)):
            owed += 2 if next(improving) else -1
            yield


def prove(part: Part) -> Iterator[None]:
    """The tree alone, from whatever set the part holds."""
    least_size = 0
    if _size_comes_first(part):
        least_size = yield from _least_size(part)
    while not part.solved:
        yield from _Tree(part, least_size).steps()


def _size_comes_first(part: Part) -> bool:
    """Whether costs differ, but so little that a smaller cover is always a cheaper one."""
    cheapest, dearest, size = min(part.instance.cost), max(part.instance.cost), len(part.best)
    return part.instance.is_cover and cheapest < dearest and (size - 1) * dearest < size * cheapest


def _least_size(part: Part) -> Generator[None, None, int]:
    """Sizes are whole numbers, so their bounds round up. That prunes far more than the costs do."""
    by_size, cheapest = Part(replace(part.instance, cost=[1] * part.instance.n)), min(part.instance.cost)
    by_size.offer(part.best)
    for _ in prove(by_size):
        if len(part.best) < by_size.score:
            by_size.offer(part.best)
        elif len(part.best) > by_size.score:
            part.offer(by_size.best)
        part.raise_bound(by_size.bound * cheapest)
        yield
    return by_size.score


class _Tree:
    def __init__(self, part: Part, least_size: int = 0) -> None:
        instance = part.instance
        self._part, self._packed = part, Packed(instance, part.score)
        packed, rows = self._packed, len(instance.rows)
        self._model = Model(
            packed.start, packed.head, packed.price, packed.cost, rows, instance.connected, least_size
        )
        self._residual, self._ascent = make_residual(self._model), make_ascent(self._model)
        width = 2 * rows if instance.prices else rows
        self._most_nodes = _MOST_BYTES // (instance.n + 8 * width + 400)
        depth = max(3, min(instance.n + 2, self._most_nodes // 8))
        self._stack = Stack(
            np.empty((depth, instance.n), np.int8),
            np.zeros((depth, width), np.int64),
            np.zeros(depth, np.int64),
        )
        self._stack.status[0] = packed.status
        self._stack.multipliers[0, :rows] = _first_multipliers(packed)
        self._size = 1
        self._solution = packed.marks(())
        self._open: list[_Node] = []
        self._order = count()

    def steps(self) -> Iterator[None]:
        """Ends when the part is solved, or when a new tree would do better."""
        yield from self._tighten_root()
        while not self._part.solved and not self._packed.is_coarse(self._part.score):
            work = local_search.step_work(self._packed)
            while work > 0 and self._has_node():
                work = self._explore(work, _ITERATIONS, _PACE, branch=True) - _CALL_WORK
                if self._size == len(self._stack.bound):
                    self._shelve()
            if len(self._open) < self._most_nodes:
                self._shelve()
            self._report()
            yield
            if len(self._open) > 2 * self._most_nodes:  # a tree this deep would never end
                return

    def _tighten_root(self) -> Iterator[None]:
        part, stack, pace = self._part, self._stack, 1.0
        while self._size and pace > 0.01:
            before, cutoff = int(stack.bound[0]), self._packed.cutoff(part.score)
            self._explore(NEVER, _ROOT_ITERATIONS, pace, branch=False)
            if stack.bound[0] - before <= (cutoff - before) // 100:
                pace /= 2
            self._report()
            if part.instance.entries > _QUICK_ROOT:
                yield
        yield

    def _explore(self, work: int, iterations: int, pace: float, *, branch: bool) -> int:
        room = self._model, self._residual, self._ascent, self._stack
        cutoff = self._packed.cutoff(self._part.score)
        self._size, found, work = explore(
            *room, self._size, cutoff, self._solution, work, iterations, pace, branch
        )
        if found:
            self._part.offer(marked(self._solution == IN))
        return work

    def _has_node(self) -> bool:
        """Make sure that the stack holds a node, if any is open."""
        if not self._size and self._open and self._open[0][0] <= self._packed.cutoff(self._part.score):
            stack = self._stack
            stack.bound[0], _, stack.status[0], stack.multipliers[0] = heappop(self._open)
            self._size = 1
        return self._size > 0

    def _shelve(self) -> None:
        for bound, status, multipliers in zip(
            self._stack.bound[: self._size].tolist(),
            self._stack.status,
            self._stack.multipliers,
            strict=False,
        ):
            heappush(self._open, (bound, next(self._order), status.copy(), multipliers.copy()))
        self._size = 0

    def _report(self) -> None:
        least = self._stack.bound[: self._size].min(initial=self._open[0][0] if self._open else NEVER)
        self._part.raise_bound(self._part.score if least == NEVER else self._packed.true_bound(least))


def _first_multipliers(packed: Packed) -> Integers:
    """Each row's cheapest offer, where a column's cost is shared among its rows."""
    degrees = np.diff(packed.start)
    offers = np.repeat(packed.cost // np.maximum(degrees, 1), degrees)
    multipliers = np.full(len(packed.instance.rows), NEVER)
    np.minimum.at(multipliers, packed.head, offers + packed.price if len(packed.price) else offers)
    return multipliers
