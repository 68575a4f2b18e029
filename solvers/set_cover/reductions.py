"""Reductions of a family of rows. Each keeps at least one cheapest cover, whatever the costs."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence, Set
from enum import Enum
from typing import NamedTuple

#: Comparing rows or columns in pairs stops after about this many steps, on large dense families.
_MOST_WORK = 30_000_000


class Reduction(Enum):
    """The value names the reduction to someone who reads columns as vertices and rows as needs."""

    FREE = "Free vertex"
    ONLY_DOMINATOR = "Only dominator"
    IMPLIED = "Implied need"
    OUTDONE = "Outdone vertex"
    OVERPRICED = "Overpriced vertex"


class Applied(NamedTuple):
    """`subject` is a row for `IMPLIED`, and otherwise the column that is chosen or given up."""

    reduction: Reduction
    subject: int
    #: The row (`ONLY_DOMINATOR`, `IMPLIED`) or the columns (`OUTDONE`, `OVERPRICED`) that justify it.
    witnesses: tuple[int, ...] = ()


class Reducer:
    """Applies reductions until none is left, looking again only at what has changed."""

    def __init__(
        self,
        rows: Iterable[Iterable[int]],
        cost: Sequence[int],
        enabled: Set[Reduction] = frozenset(Reduction),
    ) -> None:
        self.chosen: list[int] = []
        #: What is left of each row. One that is gone is empty.
        self.rows = list(map(set, rows))
        self._enabled, self._cost = enabled, cost
        self._columns: dict[int, set[int]] = defaultdict(set)
        for j, row in enumerate(self.rows):
            for i in row:
                self._columns[i].add(j)
        self._changed_rows, self._changed_columns = set(range(len(self.rows))), set(self._columns)
        self._work = 0

    def run(self) -> Iterator[Applied]:
        enabled, rows, columns, cost = self._enabled, self.rows, self._columns, self._cost
        free, only, implied, outdone, overpriced = (reduction in enabled for reduction in Reduction)
        while self._changed_rows or self._changed_columns:
            due, self._changed_rows = sorted(self._changed_rows), set()
            for j in due:
                if len(rows[j]) == 1 and only:
                    yield Applied(Reduction.ONLY_DOMINATOR, min(rows[j]), (j,))
                    self._choose(min(rows[j]))
                elif rows[j] and implied:
                    for other in sorted(self._in_all([columns[i] for i in rows[j]]) - {j}):
                        yield Applied(Reduction.IMPLIED, other, (j,))
                        self._drop_row(other)
            due, self._changed_columns = sorted(self._changed_columns), set()
            for i in due:
                if not columns[i]:
                    continue
                if free and not cost[i]:
                    yield Applied(Reduction.FREE, i)
                    self._choose(i)
                elif outdone and (rival := self._rival(i)):
                    yield Applied(Reduction.OUTDONE, i, rival)
                    self._drop_column(i)
                elif overpriced and (team := self._cheaper_team(i)):
                    yield Applied(Reduction.OVERPRICED, i, team)
                    self._drop_column(i)

    def _rival(self, i: int) -> tuple[int, ...]:
        """Another column, no dearer, that is in every row of column i."""
        wider = sorted(self._in_all([self.rows[j] for j in self._columns[i]]))
        return next(((k,) for k in wider if k != i and self._cost[k] <= self._cost[i]), ())

    def _cheaper_team(self, i: int) -> tuple[int, ...]:
        """Other columns that together meet every row of column i, and cost no more."""
        team: set[int] = set()
        left = self._cost[i]
        for j in self._columns[i]:
            row = self.rows[j]
            if team.isdisjoint(row):
                self._work += len(row)
                if len(row) == 1 or self._work > _MOST_WORK:
                    return ()
                team.add(cheapest := min(row - {i}, key=self._cost.__getitem__))
                left -= self._cost[cheapest]
                if left < 0:
                    return ()
        return tuple(sorted(team))

    def _in_all(self, sets: list[set[int]]) -> set[int]:
        """Their intersection, or nothing once the work is used up."""
        if self._work > _MOST_WORK:
            return set()
        sets.sort(key=len)
        self._work += len(sets) + len(sets[0])
        return set.intersection(*sets)

    def _choose(self, i: int) -> None:
        self.chosen.append(i)
        for j in list(self._columns[i]):
            self._drop_row(j)

    def _drop_row(self, j: int) -> None:
        for i in self.rows[j]:
            self._columns[i].remove(j)
        self._changed_columns |= self.rows[j]
        self.rows[j] = set()

    def _drop_column(self, i: int) -> None:
        for j in self._columns[i]:
            self.rows[j].remove(i)
        self._changed_rows |= self._columns[i]
        self._columns[i] = set()


def independent_groups(lists: Sequence[Collection[int]]) -> list[list[int]]:
    """The positions of the lists that are not empty, grouped so that no two groups share an entry."""
    holding: dict[int, list[int]] = defaultdict(list)
    for position, entries in enumerate(lists):
        for entry in entries:
            holding[entry].append(position)
    groups, seen = [], set[int]()
    for first, entries in enumerate(lists):
        if entries and first not in seen:
            group = [first]
            seen.add(first)
            for position in group:
                for entry in lists[position]:
                    for other in holding.pop(entry, ()):
                        if other not in seen:
                            seen.add(other)
                            group.append(other)
            groups.append(sorted(group))
    return groups
