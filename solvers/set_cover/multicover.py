"""A cheapest set under demands: rows that must be met several times, and rows that limit what is chosen."""

from collections import defaultdict
from collections.abc import Callable, Collection, Generator, Iterable, Sequence
from typing import NamedTuple

from core.graph import Vertices
from solvers.runtime.events import Bound, Flush
from solvers.set_cover.reductions import independent_groups

#: At the first effort, CBC gets this many nodes for a group.
_NODES = 2000
#: CBC overruns its limit, and its answer is lost if the worker is stopped first.
_SHARE_OF_TIME = 0.8
#: Groups of up to so many demands go to CBC together, since each call has a fixed cost.
_SMALL_GROUP = 40
#: `minimise` takes an early end for a fault unless there is a time limit.
_FOREVER = 1e8


class Demand(NamedTuple):
    """The chosen columns of `plus`, less those of `minus`, are at least `least`."""

    plus: Vertices
    least: int
    minus: Vertices = frozenset()

    def surplus(self, chosen: Vertices) -> int:
        return len(self.plus & chosen) - len(self.minus & chosen) - self.least


class Cover(NamedTuple):
    """`chosen` is None when no cover was found; with `proved`, that means there is none."""

    chosen: Vertices | None
    proved: bool


Group = frozenset[Demand]


class Multicover:
    """Takes what is forced, splits the rest, and gives CBC only the groups that changed since last time."""

    def __init__(self, cost: Sequence[int], seed: int, seconds_left: Callable[[], float]) -> None:
        self._cost, self._seed, self._seconds_left = cost, seed, seconds_left
        self._solved: dict[Group, Vertices] = {}

    def solve(
        self, demands: Iterable[Demand], known: Vertices | None, effort: int
    ) -> Generator[Bound | Flush, None, Cover]:
        """Yields bounds on the cost of a cover. `known` is one for CBC to beat."""
        if (reduced := propagate(demands)) is None:
            return Cover(None, True)
        chosen, left = reduced
        left = _not_implied(left)
        groups = [
            frozenset(left[i] for i in own) for own in independent_groups([d.plus | d.minus for d in left])
        ]
        self._solved = {group: self._solved[group] for group in groups if group in self._solved}
        chosen = chosen.union(*self._solved.values())
        bound, proved = self._score(chosen), True
        yield Bound(bound)
        fresh = sorted((group for group in groups if group not in self._solved), key=len)
        small = [group for group in fresh if len(group) <= _SMALL_GROUP]
        for batch in filter(None, [small, *([group] for group in fresh[len(small) :])]):
            cover, own_bound = yield from self._optimise(frozenset().union(*batch), known, bound, effort)
            if cover.chosen is None:
                return cover
            for group in batch if cover.proved else ():
                self._solved[group] = cover.chosen & columns_of(group)
            chosen, bound, proved = chosen | cover.chosen, bound + own_bound, proved and cover.proved
            yield Bound(bound)
        return Cover(chosen, proved)

    def _score(self, chosen: Vertices) -> int:
        return sum(self._cost[v] for v in chosen)

    def _optimise(
        self, group: Group, known: Vertices | None, elsewhere: int, effort: int
    ) -> Generator[Bound | Flush, None, tuple[Cover, int]]:
        """The best cover that one call of CBC finds, and a bound."""
        from mip import BINARY, LinExpr

        from solvers.runtime import cbc

        columns, model = sorted(columns_of(group)), cbc.new_model(seed=self._seed + effort)
        s = {v: model.add_var(var_type=BINARY) for v in columns}
        for plus, least, minus in sorted((sorted(d.plus), d.least, sorted(d.minus)) for d in group):
            signs = [1] * len(plus) + [-1] * len(minus)
            model.add_constr(LinExpr([s[v] for v in plus + minus], signs, -least, ">"))
        objective, bound = [(self._cost[v], s[v]) for v in columns], 0
        if known is not None and len(group) > 10 * _SMALL_GROUP:
            bound = cbc.relaxation_events(model, objective)[1].score
            yield Bound(elsewhere + bound)
        yield Flush()
        model.max_nodes = _NODES * effort
        start = None if known is None else frozenset(i for i, v in enumerate(columns) if v in known)
        seconds = min(_SHARE_OF_TIME * self._seconds_left(), _FOREVER)
        answer = cbc.minimise(model, objective, list(s.values()), seconds, start=start)
        found = start if answer.chosen is None else answer.chosen
        chosen = None if found is None else frozenset(columns[i] for i in found)
        return Cover(chosen, answer.proved), max(bound, answer.bound)


def columns_of(demands: Iterable[Demand]) -> Vertices:
    return frozenset().union(*(demand.plus | demand.minus for demand in demands))


def propagate(demands: Iterable[Demand]) -> tuple[Vertices, list[Demand]] | None:
    """The columns that every cover holds, and the demands on the undecided ones; None if none exists."""
    left = list(demands)
    holding: dict[int, list[int]] = defaultdict(list)
    for i, demand in enumerate(left):
        for v in demand.plus | demand.minus:
            holding[v].append(i)
    taken, barred, queue = set[int](), set[int](), list(range(len(left)))
    for i in queue:
        plus, least, minus = left[i]
        least += len(minus & taken) - len(plus & taken)
        plus, minus = plus - taken - barred, minus - taken - barred
        left[i] = Demand(plus, least, minus)
        if len(plus) < least:
            return None
        if len(plus) == least:
            taken |= plus
            barred |= minus
            queue += {j for v in plus | minus for j in holding[v]}
    return frozenset(taken), list(dict.fromkeys(own for own in left if own.least > -len(own.minus)))


def _not_implied(demands: Collection[Demand]) -> list[Demand]:
    """A demand follows from another that has no `minus`, and asks as much of a part of its `plus`."""
    kept: list[Demand] = []
    holding: dict[int, list[Demand]] = defaultdict(list)
    for demand in sorted(demands, key=lambda own: (len(own.plus), -own.least)):
        plus, most = demand.plus, demand.least + len(demand.minus)
        if not any(own.least >= most and own.plus <= plus for v in plus for own in holding[v]):
            kept.append(demand)
            if not demand.minus:
                holding[min(plus, key=lambda v: len(holding[v]))].append(demand)
    return kept
