"""The hitting set problem of one part: a lower bound, and a cheapest set that hits the known rows."""

from collections.abc import Callable, Generator, Iterable

from core.graph import Vertices
from solvers.hitting_set import cover
from solvers.method import Search
from solvers.power.half_cuts import CuttingPlanes
from solvers.power.part import Part
from solvers.power.progress import Pause

#: At the first effort, CBC gets this many nodes, and no group of more rows than this.
_NODES, _MOST_ROWS = 5000, 2000
#: CBC overruns its limit, and its bound is lost if the worker is stopped first.
_SHARE_OF_TIME = 0.85
#: Cutting stops when this many rounds have closed less than this share of the gap.
_ROUNDS, _HEADWAY = 15, 0.05
#: A gap below this is lost in the relaxation's rounding. Only CBC, digit by digit, can close it.
_UNSEEN_GAP = 1e-6


class Master:
    def __init__(self, part: Part, search: Search, meanwhile: Callable[[], None]) -> None:
        """`meanwhile` looks for a better set between rounds of cuts: a bound cannot reach a wrong one."""
        self._part, self._search, self._meanwhile = part, search, meanwhile
        self._solved: dict[cover.Part, Vertices] = {}

    def solve(self, rows: Iterable[list[int]], effort: int) -> Generator[Pause, None, Vertices]:
        """Raise the part's bound, and return a set that hits every row, no dearer than its best."""
        part = self._part
        core = cover.simplify(set(map(frozenset, rows)), part.cost, part.best.tolist())
        self._solved = solved = {
            group: found
            for group in core.parts
            if (found := self._solved.get(group) or cover.cover_if_small(group, part.cost))
        }
        chosen = core.chosen.union(*solved.values())
        bound = self._score(chosen)
        part.raise_bound(bound)
        for group in sorted((group for group in core.parts if group not in solved), key=len):
            known = core.known & frozenset().union(*group)
            best, own_bound = yield from self._solve_group(group, known, bound, effort)
            if own_bound >= self._score(best):
                solved[group] = best
            chosen |= best
            bound += own_bound
            part.raise_bound(bound)
        return chosen

    def _score(self, chosen: Vertices) -> int:
        return sum(self._part.cost[v] for v in chosen)

    def _solve_group(
        self, group: cover.Part, best: Vertices, elsewhere: int, effort: int
    ) -> Generator[Pause, None, tuple[Vertices, int]]:
        """The best cover found and a bound: by cuts while they help, and then by CBC."""
        part, score, to_beat = self._part, self._score(best), self._part.best_score
        planes = CuttingPlanes(group, part.cost, self._search.seed + effort)
        gaps: list[float] = []
        cutting = True
        while cutting and planes.bound < score:
            yield Pause.LONG if len(group) > _MOST_ROWS else Pause.SHORT
            cutting = planes.tighten()
            part.raise_bound(elsewhere + planes.bound)
            rounded = planes.rounded()
            if self._score(rounded) < score and not any(map(rounded.isdisjoint, group)):
                best, score = rounded, self._score(rounded)
            gaps.append(planes.gap_to(score))
            cutting &= gaps[-1] > _UNSEEN_GAP
            cutting &= len(gaps) <= _ROUNDS or gaps[-1] < (1 - _HEADWAY) * gaps[-1 - _ROUNDS]
            if cutting and len(gaps) > 2 and planes.bound < score:
                self._meanwhile()
        outdated = part.best_score < to_beat
        if planes.bound >= score or outdated or len(group) > _MOST_ROWS * effort**0.5:
            return best, planes.bound
        yield Pause.LONG
        seconds = self._search.seconds_left * _SHARE_OF_TIME
        answer = cover.optimise(group, part.cost, best, planes.binding(), _NODES * effort, seconds)
        return min(best, answer.chosen or best, key=self._score), max(planes.bound, answer.bound)
