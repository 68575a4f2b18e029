"""Compiled local search: row weighting for covers, annealing where edges are paid for."""

from collections.abc import Iterator
from itertools import count, pairwise
from random import Random

import numpy as np

from solvers.domination.greedy import greedy_set, shared_cost_bound
from solvers.domination.packed import PRICED_TRIANGLE, TRIANGLE, Packed, compressed, marked, network_of
from solvers.domination.part import Part
from solvers.domination.parts import solve_in_parts
from solvers.events import Event
from solvers.kernels.cover_walk import Cover, walk
from solvers.kernels.total_heuristics import anneal
from solvers.kernels.total_selection import become, empty_table
from solvers.method import Search

#: By itself, the search ends after this many steps without a better set, or as many as led to the last.
_PATIENCE = 40
#: Temperatures, as fractions of the mean cost of a chosen vertex with its edges.
_HOT, _COLD = 0.25, 0.03


def prepare() -> None:
    for instance in (TRIANGLE, PRICED_TRIANGLE):
        part = Part(instance)
        next(improve(part, Packed(instance, part.score), Random(0)))


def solve(search: Search) -> Iterator[Event]:
    return solve_in_parts(search, _search_part)


def _search_part(part: Part, search: Search) -> Iterator[None]:
    part.offer(greedy_set(part.instance))
    part.raise_bound(shared_cost_bound(part.instance))
    yield
    last_gain = 0
    for step, gained in enumerate(improve(part, Packed(part.instance, part.score), Random(search.seed))):
        last_gain = step if gained else last_gain
        if step > 2 * last_gain + _PATIENCE:
            return
        yield


def step_work(packed: Packed) -> int:
    """About how many entries a kernel reads between two yields: a few milliseconds on a small graph."""
    size = packed.instance.entries + packed.instance.n
    return max(min(size**2, 5_000_000), 200 * size)


def improve(part: Part, packed: Packed, random: Random) -> Iterator[bool]:
    """Offer sets to `part` without end. Yields after each step whether it found a better one."""
    return (_anneal if part.instance.prices else _weight_rows)(part, packed, random)


def _weight_rows(part: Part, packed: Packed, random: Random) -> Iterator[bool]:
    rows = part.instance.rows
    cover = Cover(packed.start, packed.head, *compressed(rows), packed.cost, 1 / (packed.cost + 0.5))
    chosen, best, weight = packed.marks(part.best), packed.marks(()), np.ones(len(rows), np.int64)
    while True:
        cutoff = min(packed.cutoff(part.score), int(packed.cost[list(part.best)].sum()) - 1)
        found = walk(cover, chosen, weight, best, cutoff, step_work(packed), random.getrandbits(31))
        yield found and part.offer(marked(best))


def _anneal(part: Part, packed: Packed, random: Random) -> Iterator[bool]:
    network, best = network_of(packed), packed.marks(())
    table = empty_table(network)
    become(network, table, packed.marks(part.best))
    moves = 1 + step_work(packed) * part.instance.n // (15 * (part.instance.entries + 3 * part.instance.n))
    for run in count(1):
        # Short runs give a good set early, and ever longer ones between them give a better one.
        steps = run & -run
        scale = max(packed.cutoff(part.score), 1) / len(part.best)
        temperatures = np.geomspace(_HOT * scale, _COLD * scale, steps + 1).tolist()
        for hot, cold in pairwise(temperatures):
            cutoff = packed.cutoff(part.score)
            found = anneal(network, table, best, cutoff, moves, hot, cold, random.getrandbits(31))
            yield found and part.offer(marked(best))
