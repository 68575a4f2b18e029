"""Reductions of a plain cover. Each keeps at least one optimal solution, whatever the costs."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum

from solvers.domination.instance import Instance

#: Comparing rows or columns in pairs stops after about this many steps, on large dense graphs.
_MOST_WORK = 30_000_000


class Reduction(Enum):
    """The value names the reduction to the user."""

    FREE = "Free vertex"
    ONLY_DOMINATOR = "Only dominator"
    IMPLIED = "Implied need"
    OUTDONE = "Outdone vertex"
    OVERPRICED = "Overpriced vertex"


@dataclass(frozen=True)
class Applied:
    """`subject` is a row for `IMPLIED`, and otherwise the column that is chosen or given up."""

    reduction: Reduction
    subject: int
    #: The row (`ONLY_DOMINATOR`, `IMPLIED`) or the columns (`OUTDONE`, `OVERPRICED`) that justify it.
    witnesses: tuple[int, ...] = ()


class Reducer:
    """Applies reductions until none is left, looking again only at what has changed."""

    def __init__(self, instance: Instance, enabled: frozenset[Reduction] = frozenset(Reduction)) -> None:
        self.chosen: list[int] = []
        self._instance, self._enabled, self._cost = instance, enabled, instance.cost
        # A row or column that is gone is empty.
        self._rows = [set(row) for row in instance.rows]
        self._columns = [set(column) for column in instance.columns]
        self._changed_rows = _Queue(len(self._rows))
        self._changed_columns = _Queue(instance.n)
        self._work = 0

    def run(self) -> Iterator[Applied]:
        while self._changed_rows or self._changed_columns:
            for j in self._changed_rows.drain():
                yield from self._examine_row(j)
            for i in self._changed_columns.drain():
                yield from self._examine_column(i)

    def remainder(self) -> Instance:
        """What is left to solve, beside `chosen`."""
        return Instance(self._instance.vertices, self._cost, [sorted(row) for row in self._rows if row])

    def _examine_row(self, j: int) -> Iterator[Applied]:
        row = self._rows[j]
        if len(row) == 1 and Reduction.ONLY_DOMINATOR in self._enabled:
            yield Applied(Reduction.ONLY_DOMINATOR, min(row), (j,))
            self._choose(min(row))
        elif row and Reduction.IMPLIED in self._enabled:
            for other in self._holding_all(row, self._columns, self._rows):
                if other != j:
                    yield Applied(Reduction.IMPLIED, other, (j,))
                    self._drop_row(other)

    def _examine_column(self, i: int) -> Iterator[Applied]:
        column, cost = self._columns[i], self._cost
        if not column:
            return
        if not cost[i] and Reduction.FREE in self._enabled:
            yield Applied(Reduction.FREE, i)
            self._choose(i)
        elif Reduction.OUTDONE in self._enabled and (rival := self._rival(i)):
            yield Applied(Reduction.OUTDONE, i, rival)
            self._drop_column(i)
        elif Reduction.OVERPRICED in self._enabled and (team := self._cheaper_team(i)):
            yield Applied(Reduction.OVERPRICED, i, team)
            self._drop_column(i)

    def _rival(self, i: int) -> tuple[int, ...]:
        """Another column, no dearer, that dominates every row of column i."""
        wider = self._holding_all(self._columns[i], self._rows, self._columns)
        return next(((k,) for k in wider if k != i and self._cost[k] <= self._cost[i]), ())

    def _cheaper_team(self, i: int) -> tuple[int, ...]:
        """Other columns that together dominate every row of column i, and cost no more."""
        team: set[int] = set()
        left = self._cost[i]
        for j in self._columns[i]:
            row = self._rows[j]
            if team.isdisjoint(row):
                if len(row) == 1 or not self._can_afford(len(row)):
                    return ()
                team.add(cheapest := min(row - {i}, key=self._cost.__getitem__))
                left -= self._cost[cheapest]
                if left < 0:
                    return ()
        return tuple(sorted(team))

    def _holding_all(self, members: set[int], holders: list[set[int]], sets: list[set[int]]) -> list[int]:
        """The indices of the `sets` that contain `members`; `holders[m]` are those that contain m."""
        if not self._can_afford(len(members)):
            return []
        candidates = min(map(holders.__getitem__, members), key=len)
        self._work += len(candidates)
        return sorted(k for k in candidates if members <= sets[k])

    def _can_afford(self, steps: int) -> bool:
        self._work += steps
        return self._work < _MOST_WORK

    def _choose(self, i: int) -> None:
        self.chosen.append(i)
        for j in list(self._columns[i]):
            self._drop_row(j)

    def _drop_row(self, j: int) -> None:
        for i in self._rows[j]:
            self._columns[i].remove(j)
            self._changed_columns.add(i)
        self._rows[j] = set()

    def _drop_column(self, i: int) -> None:
        for j in self._columns[i]:
            self._rows[j].remove(i)
            self._changed_rows.add(j)
        self._columns[i] = set()


class _Queue:
    """Indices that wait to be looked at, each at most once at a time; at first, all."""

    def __init__(self, size: int) -> None:
        self._order = deque(range(size))
        self._waiting = [True] * size

    def __bool__(self) -> bool:
        return bool(self._order)

    def add(self, index: int) -> None:
        if not self._waiting[index]:
            self._waiting[index] = True
            self._order.append(index)

    def drain(self) -> Iterator[int]:
        while self._order:
            index = self._order.popleft()
            self._waiting[index] = False
            yield index
