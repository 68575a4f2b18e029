"""Local search under demands: row weighting, for rows that count their chosen columns up or down.

The set is kept cheaper than the best known. A demand that it does not meet gains weight until a flip that
helps it pays. The set need not meet anything at first, so this also finds a first solution.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core.graph import Vertices
from solvers.runtime.arrays import (
    Flags,
    Floats,
    Ints,
    Lists,
    below,
    compressed,
    new_random,
    transposed,
    zeros,
)
from solvers.runtime.compiler import kernel, routine
from solvers.set_cover.multicover import Demand

#: In a larger set than this, only a sample is considered for removal.
_SAMPLE = 200
_STEP, _WORK = range(2)
#: Costs are shortened to this many bits, so that their sums are exact in floating point.
_COST_BITS = 30


class _Bag(NamedTuple):
    """Some numbers in no order, where each stands, and how many there are."""

    items: Ints
    at: Ints
    size: Ints


class _State(NamedTuple):
    #: Literal 2v says that column v is chosen, and 2v + 1 that it is not. A demand counts true literals.
    literals: Lists
    demands_of: Lists
    cost: Floats
    chosen: Flags
    #: By how much each demand is exceeded, and its weight.
    surplus: Ints
    weight: Ints
    #: For each column, the weight that flipping it would gain, and the step at which it last flipped.
    gain: Ints
    flipped: Ints
    members: _Bag
    unmet: _Bag
    tally: Ints
    random: Ints


class DemandWeighting:
    def __init__(self, cost: Sequence[int], start: Vertices, seed: int) -> None:
        shift = max(0, max(cost).bit_length() - _COST_BITS)
        self._cost, self._random = np.array([own >> shift for own in cost], np.float64), new_random(seed)
        self._chosen = np.isin(np.arange(len(cost)), list(start))
        self._flipped, self._tally, self._weight = zeros(len(cost)), np.array([10, 0]), zeros(0)
        self._state: _State | None = None

    def advance(self, demands: Sequence[Demand], best: Vertices | None, work: int) -> Vertices | None:
        """A set that meets the demands and is cheaper than `best`, if so much work finds one.

        From one call to the next, demands may only be appended.
        """
        fresh = self._state is None or len(demands) > len(self._weight)
        if self._state is None or fresh:
            self._state = self._build(demands)
        limit = np.inf if best is None else float(self._cost[list(best)].sum())
        if not _walk(self._state, fresh, limit, work):
            return None
        return frozenset(np.flatnonzero(self._chosen).tolist())

    def _build(self, demands: Sequence[Demand]) -> _State:
        n, added = len(self._cost), demands[len(self._weight) :]
        literals = compressed([[2 * v for v in own.plus] + [2 * v + 1 for v in own.minus] for own in added])
        chosen = frozenset(np.flatnonzero(self._chosen).tolist())
        surplus = np.array([own.surplus(chosen) for own in added], np.int64)
        if (old := self._state) is not None:
            start = np.concatenate((old.literals.start, old.literals.start[-1] + literals.start[1:]))
            literals = Lists(start, np.concatenate((old.literals.entry, literals.entry)))
            surplus = np.concatenate((old.surplus, surplus))
        usual = int(self._weight.mean()) if len(self._weight) else 1
        self._weight = np.concatenate((self._weight, np.full(len(added), usual)))
        bags = (_Bag(zeros(size), zeros(size), zeros(1)) for size in (n, len(demands)))
        return _State(
            literals,
            transposed(literals, 2 * n),
            self._cost,
            self._chosen,
            surplus,
            self._weight,
            zeros(n),
            self._flipped,
            next(bags),
            next(bags),
            self._tally,
            self._random,
        )


@routine
def _put(bag: _Bag, item: int) -> None:
    bag.items[bag.size[0]], bag.at[item] = item, bag.size[0]
    bag.size[0] += 1


@routine
def _drop(bag: _Bag, item: int) -> None:
    bag.size[0] -= 1
    last = bag.items[bag.size[0]]
    bag.items[bag.at[item]], bag.at[last] = last, bag.at[item]


@routine
def _credit(state: _State, r: int, weight: int) -> None:
    """Add to the gains of its columns what demand r means for them at this weight."""
    start, entry = state.literals
    if state.surplus[r] <= 0:
        state.tally[_WORK] += start[r + 1] - start[r]
        for a in range(start[r], start[r + 1]):
            v = entry[a] >> 1
            if state.chosen[v] != (entry[a] & 1):
                state.gain[v] -= weight
            elif state.surplus[r] < 0:
                state.gain[v] += weight


@routine
def _flip(state: _State, v: int) -> None:
    start, entry = state.demands_of
    for a in range(start[2 * v], start[2 * v + 2]):
        _credit(state, np.int64(entry[a]), -state.weight[entry[a]])
    if state.chosen[v]:
        _drop(state.members, v)
    else:
        _put(state.members, v)
    state.chosen[v], state.flipped[v] = not state.chosen[v], state.tally[_STEP]
    for a in range(start[2 * v], start[2 * v + 2]):
        r, rises = np.int64(entry[a]), (a < start[2 * v + 1]) == state.chosen[v]
        state.surplus[r] += 1 if rises else -1
        if rises and state.surplus[r] == 0:
            _drop(state.unmet, r)
        elif not rises and state.surplus[r] == -1:
            _put(state.unmet, r)
        _credit(state, r, state.weight[r])
        state.tally[_WORK] += 2


@routine
def _beats(state: _State, v: int, rival: int) -> bool:
    """Whether v is the better flip: not flipped just now, more gain for its cost, and longer unchanged."""
    if rival < 0:
        return True
    recent = state.tally[_STEP] - 1
    if (state.flipped[v] >= recent) != (state.flipped[rival] >= recent):
        return bool(state.flipped[v] < recent)
    lead = state.gain[v] * (state.cost[rival] + 1e-3) - state.gain[rival] * (state.cost[v] + 1e-3)
    return bool(lead > 0 or (lead == 0 and state.flipped[v] < state.flipped[rival]))


@kernel
def _walk(state: _State, fresh: bool, limit: float, work: int) -> bool:
    """True once the set meets every demand and costs less than `limit`. A `fresh` state is filled first."""
    (start, entry), members, unmet, tally = state.literals, state.members, state.unmet, state.tally
    spent = 0.0
    for v in range(len(state.chosen)):
        spent += state.cost[v] * state.chosen[v]
        if fresh and state.chosen[v]:
            _put(members, v)
    for r in range(len(state.surplus) if fresh else 0):
        _credit(state, r, state.weight[r])
        if state.surplus[r] < 0:
            _put(unmet, r)
    tally[_WORK] = 0
    while tally[_WORK] < work:
        while spent >= limit and members.size[0]:
            best, size = -1, members.size[0]
            for i in range(min(size, _SAMPLE)):
                v = members.items[i if size <= _SAMPLE else below(state.random, size)]
                best = v if _beats(state, v, best) else best
            _flip(state, best)
            spent, tally[_WORK] = spent - state.cost[best], tally[_WORK] + min(size, _SAMPLE)
        if not unmet.size[0]:
            return spent < limit
        for i in range(unmet.size[0]):
            state.weight[unmet.items[i]] += 1
            _credit(state, unmet.items[i], 1)
        tally[_STEP] += 1
        tally[_WORK] += 10
        r, best = unmet.items[below(state.random, unmet.size[0])], -1
        for a in range(start[r], start[r + 1]):
            v = np.int64(entry[a] >> 1)
            if state.chosen[v] == (entry[a] & 1) and _beats(state, v, best):
                best = v
        if best >= 0:
            _flip(state, best)
            spent += state.cost[best] if state.chosen[best] else -state.cost[best]
    return False
