"""A cheapest set that meets every one of a growing family of sets."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from mip import BINARY, LinExpr

from core.graph import Vertices
from solvers.cbc import Answer, minimise, new_model

Part = frozenset[Vertices]
"""Rows that share no column with the others."""

_SMALL_PART, _SMALL_STEPS = 60, 4000
#: `minimise` takes an early end for a fault unless there is a time limit.
_FOREVER = 1e8


class Cover:
    """Solves by reductions where it can, and gives CBC only the parts that changed since last time."""

    def __init__(self, cost: Sequence[int]) -> None:
        self._cost = cost
        self._rows: set[Vertices] = set()
        self._solved: dict[Part, Vertices] = {}

    def add(self, rows: Iterable[Vertices]) -> None:
        self._rows.update(rows)

    def solve(self) -> Vertices:
        core = simplify(self._rows, self._cost)
        self._solved = {part: self._solved.get(part) or cheapest(part, self._cost) for part in core.parts}
        return core.chosen.union(*self._solved.values())


class Inequality(NamedTuple):
    """The chosen columns' terms sum to at least `least`."""

    terms: Mapping[int, int]
    least: int


@dataclass(frozen=True)
class Core:
    """What is left of a family. A cheapest cover of each part, with `chosen`, is one of the family."""

    chosen: Vertices
    parts: list[Part]
    #: The cover given to `simplify`, moved to the columns that are left at no extra cost.
    known: Vertices


def cheapest(part: Part, cost: Sequence[int]) -> Vertices:
    """A cheapest cover of a part, however long that takes."""
    found = cover_if_small(part, cost) or optimise(part, cost).chosen
    assert found is not None, "no row is empty"
    return found


def cover_if_small(part: Part, cost: Sequence[int]) -> Vertices | None:
    """A cheapest cover by dynamic programming, unless that would take longer than to set up CBC.

    It always meets the first row that is still unmet, and remembers each set of unmet rows.
    """
    if len(part) > _SMALL_PART:
        return None
    unplaced = sorted(map(sorted, part), key=len)
    rows: list[list[int]] = []
    meets: dict[int, int] = defaultdict(int)
    while unplaced:  # rows that bring in few new columns come first, which keeps the sets few
        rows.append(min(unplaced, key=lambda row: sum(v not in meets for v in row)))
        unplaced.remove(rows[-1])
        for v in rows[-1]:
            meets[v] |= 1 << (len(rows) - 1)
    best: dict[int, tuple[int, tuple[int, ...]]] = {0: (0, ())}
    steps = 0

    def meet(unmet: int) -> tuple[int, tuple[int, ...]]:
        nonlocal steps
        if unmet not in best and steps < _SMALL_STEPS:
            row = rows[(unmet & -unmet).bit_length() - 1]
            steps += len(row)
            v = min(row, key=lambda v: cost[v] + meet(unmet & ~meets[v])[0])
            spent, others = meet(unmet & ~meets[v])
            best[unmet] = spent + cost[v], (v, *others)
        return best.get(unmet, best[0])

    found = meet((1 << len(rows)) - 1)[1]
    return frozenset(found) if steps < _SMALL_STEPS else None


def optimise(
    rows: Collection[Vertices],
    cost: Sequence[int],
    known: Vertices | None = None,
    cuts: Iterable[Inequality] = (),
    nodes: int | None = None,
    seconds: float = math.inf,
) -> Answer:
    """One call of CBC, from the cover `known` if there is one. Under a limit it may end unproved."""
    columns = sorted(frozenset().union(*rows))
    model = new_model()
    s = {v: model.add_var(var_type=BINARY) for v in columns}
    for row in sorted(map(sorted, rows)):
        model.add_constr(LinExpr([s[v] for v in row], [1] * len(row), -1, ">"))
    for terms, least in cuts:
        model.add_constr(LinExpr([s[v] for v in terms], list(terms.values()), -least, ">"))
    start = None if known is None else frozenset(i for i, v in enumerate(columns) if v in known)
    if nodes is not None:
        model.max_nodes = nodes
        seconds = min(seconds, _FOREVER)
    answer = minimise(model, [(cost[v], s[v]) for v in columns], list(s.values()), seconds, start=start)
    chosen = None if answer.chosen is None else frozenset(columns[i] for i in answer.chosen)
    return Answer(chosen, answer.bound, answer.proved)


def simplify(rows: set[Vertices], cost: Sequence[int], known: Iterable[int] = ()) -> Core:
    """Take what is forced, drop rows and columns that others make needless, and split the rest."""
    family = dict(enumerate(map(set, sorted(map(sorted, rows)))))
    rows_of: dict[int, set[int]] = defaultdict(set)
    for i, row in family.items():
        for v in row:
            rows_of[v].add(i)
    chosen, moved = set(), set(known)
    shrunk_rows, shrunk_columns = set(family), set(rows_of)

    def drop(implied: Iterable[int]) -> None:
        for i in implied:
            shrunk_columns.update(family[i])
            for v in family.pop(i):
                rows_of[v].remove(i)

    while shrunk_rows:
        for i in sorted(shrunk_rows):
            if row := family.get(i, set()):
                # The rows that contain this one are met whenever it is.
                wider = set.intersection(*sorted((rows_of[v] for v in row), key=len))
                if len(row) == 1:
                    chosen |= row
                else:
                    wider.remove(i)
                drop(wider)
        shrunk_rows.clear()
        for v in sorted(shrunk_columns):
            if own := rows_of[v]:
                # A column is needless if another, no dearer, meets all its rows.
                rivals = min((family[i] for i in own), key=len)
                better = next(
                    (u for u in rivals if own <= rows_of[u] and cost[u] <= cost[v] and u != v), None
                )
                if better is not None:
                    if v in moved:
                        moved.add(better)
                    for i in own:
                        family[i].remove(v)
                    shrunk_rows |= own
                    own.clear()
        shrunk_columns.clear()
    parts = _split({frozenset(row) for row in family.values()})
    return Core(frozenset(chosen), parts, frozenset(v for v in moved if rows_of[v]))


def _split(rows: set[Vertices]) -> list[Part]:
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
