"""A cheapest set that meets every one of a growing family of sets."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from mip import BINARY, xsum

from core.graph import Vertices
from solvers.cbc import minimise, new_model


class Cover:
    """Solves by reductions where it can, and gives CBC only the parts that changed since last time."""

    def __init__(self, cost: Sequence[int]) -> None:
        self._cost = cost
        self._rows: set[Vertices] = set()
        self._solved: dict[frozenset[Vertices], Vertices] = {}

    def add(self, rows: Iterable[Vertices]) -> None:
        self._rows.update(rows)

    def solve(self) -> Vertices:
        chosen, rows = _reduce(self._rows, self._cost)
        parts = _split(rows)
        fresh = [part for part in parts if part not in self._solved]
        # A call of CBC has a fixed cost far above that of a small part, so those go in together.
        small = [part for part in fresh if len(part) < 30]
        batches = [small[i : i + 20] for i in range(0, len(small), 20)]
        for batch in batches + [[part] for part in fresh if len(part) >= 30]:
            found = self._optimise([row for part in batch for row in part])
            for part in batch:
                self._solved[part] = found & frozenset().union(*part)
        self._solved = {part: self._solved[part] for part in parts}
        return frozenset(chosen).union(*self._solved.values())

    def _optimise(self, rows: list[Vertices]) -> Vertices:
        columns = sorted(frozenset().union(*rows))
        model = new_model()
        s = {v: model.add_var(var_type=BINARY) for v in columns}
        for row in sorted(map(sorted, rows)):
            model.add_constr(xsum(s[v] for v in row) >= 1)
        answer = minimise(model, [(self._cost[v], s[v]) for v in columns], list(s.values()))
        assert answer.chosen is not None, "no row is empty"
        return frozenset(columns[i] for i in answer.chosen)


def _reduce(rows: set[Vertices], cost: Sequence[int]) -> tuple[set[int], set[Vertices]]:
    """Take what is forced, and drop rows and columns that others make needless."""
    chosen: set[int] = set()
    while True:
        chosen.update(v for row in rows if len(row) == 1 for v in row)
        family = [row for row in rows if chosen.isdisjoint(row)]
        rows_of: dict[int, set[int]] = defaultdict(set)
        for i, row in enumerate(family):
            for v in row:
                rows_of[v].add(i)
        # A row that contains another is met whenever that one is.
        implied = {
            j
            for i, row in enumerate(family)
            for j in min((rows_of[v] for v in row), key=len)
            if j != i and row < family[j]
        }
        for own in rows_of.values():
            own -= implied
        # A column is needless if another, no dearer, meets all its rows.
        needless: set[int] = set()
        for v, own in sorted(rows_of.items()):
            rivals = min((family[i] for i in own), key=len, default=frozenset())
            if any(u != v and u not in needless and cost[u] <= cost[v] and own <= rows_of[u] for u in rivals):
                needless.add(v)
        reduced = {row - needless for i, row in enumerate(family) if i not in implied}
        if reduced == rows:
            return chosen, rows
        rows = reduced


def _split(rows: set[Vertices]) -> list[frozenset[Vertices]]:
    """The groups of rows that share no column with each other."""
    rows_of: dict[int, list[Vertices]] = defaultdict(list)
    for row in rows:
        for v in row:
            rows_of[v].append(row)
    parts = []
    for start in sorted(rows_of):
        part: set[Vertices] = set()
        stack = [start]
        while stack:
            for row in rows_of.pop(stack.pop(), ()):
                if row not in part:
                    part.add(row)
                    stack.extend(row)
        if part:
            parts.append(frozenset(part))
    return parts
