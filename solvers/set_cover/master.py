"""A cheapest cover of a large family, group by group: by cuts, by a sweep, and then by CBC."""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence

from core.graph import Vertices
from solvers.runtime.events import Bound, Flush, Found
from solvers.set_cover import exact
from solvers.set_cover.cuts import CuttingPlanes

#: At the first effort, CBC gets this many nodes, and no group of more rows than this.
_NODES, _MOST_ROWS = 5000, 2000
#: CBC overruns its limit, and its bound is lost if the worker is stopped first.
_SHARE_OF_TIME = 0.85
#: Cutting stops when this many rounds have closed less than this share of the gap.
_ROUNDS, _HEADWAY = 15, 0.05
#: A gap below this is lost in the relaxation's rounding. Only CBC, digit by digit, can close it.
_UNSEEN_GAP = 1e-6
#: A sweep is tried after so many rounds of cuts, on a group that promises no more work than 2 to this power.
_ROUNDS_BEFORE_SWEEP, _MOST_BITS = 4, 30
#: At the first effort, a sweep may make this many states.
_STATES = 3_000_000


class Improving:
    """Between rounds of cuts that have not closed the gap: a good moment to look for a better set."""


Progress = Bound | Flush | Improving | None


class Master:
    def __init__(
        self, cost: Sequence[int], seed: int, seconds_left: Callable[[], float], sweep: bool
    ) -> None:
        """With `sweep`, every group goes to a sweep first, however wide it looks."""
        self._cost, self._seed, self._seconds_left, self._sweep_first = cost, seed, seconds_left, sweep
        self._solved: dict[exact.Group, Vertices] = {}
        #: After `solve`, a cover that is no dearer than the one that it was given.
        self.cover: Vertices = frozenset()

    def solve(self, rows: Iterable[Iterable[int]], known: Iterable[int], effort: int) -> Iterator[Progress]:
        """Yields bounds on the cost of a cover. A `Flush` comes just before CBC is called."""
        core = exact.simplify(set(map(frozenset, rows)), self._cost, known)
        self._solved = solved = {
            group: found
            for group in core.groups
            if (found := self._solved.get(group) or exact.cover_if_small(group, self._cost))
        }
        chosen = core.chosen.union(*solved.values())
        bound = self._score(chosen)
        yield Bound(bound)
        for group in sorted((group for group in core.groups if group not in solved), key=len):
            best = core.known & frozenset().union(*group)
            best, own_bound = yield from self._solve_group(group, best, bound, effort)
            if own_bound >= self._score(best):
                solved[group] = best
            chosen |= best
            bound += own_bound
            yield Bound(bound)
        self.cover = chosen

    def _score(self, chosen: Vertices) -> int:
        return sum(self._cost[v] for v in chosen)

    def _solve_group(
        self, group: exact.Group, best: Vertices, elsewhere: int, effort: int
    ) -> Generator[Progress, None, tuple[Vertices, int]]:
        """The best cover found, and a bound."""
        bound = 0
        if self._sweep_first:
            best, bound = yield from self._sweep(group, best, effort)
        planes, gaps = CuttingPlanes(group, self._cost, self._seed + effort), list[float]()
        cutting, swept = True, self._sweep_first
        while cutting and bound < self._score(best):
            cutting = planes.tighten()
            bound, rounded = max(bound, planes.bound), planes.rounded()
            yield Bound(elsewhere + bound)
            if self._score(rounded) < self._score(best) and not any(map(rounded.isdisjoint, group)):
                best = rounded
            gaps.append(planes.gap_to(self._score(best)))
            cutting &= gaps[-1] > _UNSEEN_GAP
            cutting &= len(gaps) <= _ROUNDS or gaps[-1] < (1 - _HEADWAY) * gaps[-1 - _ROUNDS]
            if bound >= self._score(best):
                break
            if not swept and len(group) <= _MOST_ROWS and (len(gaps) > _ROUNDS_BEFORE_SWEEP or not cutting):
                best, own = yield from self._sweep(group, best, effort)
                bound, swept = max(bound, own), True
            elif cutting and len(gaps) > 2:
                yield Improving()
        if bound >= self._score(best) or len(group) > _MOST_ROWS * effort**0.5:
            return best, bound
        yield Flush()
        seconds = self._seconds_left() * _SHARE_OF_TIME
        answer = exact.optimise(group, self._cost, best, planes.binding(), _NODES * effort, seconds)
        return min(best, answer.chosen or best, key=self._score), max(bound, answer.bound)

    def _sweep(
        self, group: exact.Group, best: Vertices, effort: int
    ) -> Generator[None, None, tuple[Vertices, int]]:
        from solvers.set_cover.sweep import Sweep

        sweep, bound, columns = Sweep(group, self._cost), 0, len(frozenset().union(*group))

        def ceiling() -> int:
            return self._score(best)

        if self._sweep_first or sweep.bits <= _MOST_BITS:
            for event in sweep.run(ceiling, _STATES * effort / columns):
                if isinstance(event, Found):
                    best = min(best, event.vertices, key=self._score)
                elif isinstance(event, Bound):
                    bound = max(bound, event.score)
                yield None
        return best, bound
