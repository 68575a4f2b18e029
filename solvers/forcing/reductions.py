"""Reductions that keep the optimum of zero, k- and skew forcing without limits on rounds or shape.

Each takes a `Draft` and yields a `Reduced` event for what it did. The first two read the draft as
a graph, so they must run before the others.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

from core.graph import Vertices
from core.problem import Problem
from core.rules.psd_forcing import PsdForcing
from core.rules.skew_forcing import SkewForcing
from solvers.events import Reduced
from solvers.forcing.pattern import Pattern, Row, greedy

#: Lines longer than this are not tried as the smaller side of a domination, which keeps it near linear.
_LONGEST_DOMINATOR = 24

Lines = dict[int, dict[int, bool]]
"""For each row its columns, or for each column its rows; True where the row targets the column."""


class Draft:
    """A pattern that is being reduced. Rows and columns are numbered as the user's vertices.

    PSD forcing has no pattern. Its draft is zero forcing without the pendant trees, which PSD forcing
    gets for nothing: that gives solutions, but no lower bounds.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self.k = problem, problem.rule.k
        self.skew = isinstance(problem.rule, SkewForcing)
        self.cost = list(problem.costs.vertex)
        prohibitive = sum(self.cost) + 1
        for v in problem.exclude:
            self.cost[v] = prohibitive
        self.vertex = list(range(problem.graph.n))
        self.rows: Lines = {
            u: dict.fromkeys(around, True) | ({} if self.skew else {u: False})
            for u, around in enumerate(problem.graph.neighbours)
        }
        self.columns: Lines = {v: dict(row) for v, row in self.rows.items()}
        self.chosen: set[int] = set()
        if isinstance(problem.rule, PsdForcing):
            self._drop_pendant_trees()

    def _drop_pendant_trees(self) -> None:
        leaves = list(self.rows)
        for v in leaves:
            if len(self.rows.get(v, ())) == 2 and self.free(v):
                leaves += self.rows[v]
                self.drop_row(v)
                self.drop_column(v)

    def choose(self, v: int) -> None:
        self.chosen.add(self.vertex[v])
        self.drop_column(v)

    def drop_column(self, v: int) -> None:
        for u in self.columns.pop(v):
            del self.rows[u][v]

    def drop_row(self, u: int) -> None:
        for v in self.rows.pop(u):
            del self.columns[v][u]

    def free(self, v: int) -> bool:
        """Whether the user left v alone, so that it can trade places with a like vertex."""
        return v not in self.problem.include

    def _tidy(self) -> None:
        for v in self.problem.include.intersection(self.columns):
            self.choose(v)
        for u in [u for u, row in self.rows.items() if not any(row.values())]:
            self.drop_row(u)
        for v in [v for v, column in self.columns.items() if not any(column.values())]:
            self.choose(v)

    def whole(self) -> Pattern:
        """What is left, as one pattern."""
        self._tidy()
        return self._pattern(sorted(self.columns), sorted(self.rows))

    def patterns(self) -> list[Pattern]:
        """What is left, in independent parts, smallest first."""
        self._tidy()
        unseen, unseen_rows, patterns = set(self.columns), set(self.rows), []
        for first in self.columns:
            if first in unseen:
                unseen.remove(first)
                columns, rows = [first], list[int]()
                for v in columns:
                    for u in unseen_rows.intersection(self.columns[v].keys()):
                        unseen_rows.remove(u)
                        rows.append(u)
                        fresh = unseen.intersection(self.rows[u])
                        unseen -= fresh
                        columns += fresh
                patterns.append(self._pattern(sorted(columns), sorted(rows)))
        return sorted(patterns, key=lambda pattern: pattern.n)

    def _pattern(self, columns: Sequence[int], rows: Iterable[int]) -> Pattern:
        number = {v: i for i, v in enumerate(columns)}
        lines = [
            Row(
                tuple([number[v] for v, target in self.rows[u].items() if target]),
                tuple([number[v] for v, target in self.rows[u].items() if not target]),
            )
            for u in rows
        ]
        return Pattern([self.vertex[v] for v in columns], [self.cost[v] for v in columns], lines, self.k)


def pendant_paths(draft: Draft) -> Iterator[Reduced]:
    """Shorten pendant paths to leaves, and cut off pairs of leaves. With equal costs, no tree survives."""
    if draft.skew or draft.k > 1:
        return
    rows, cost = draft.rows, draft.cost

    def is_leaf(v: int) -> bool:
        return len(rows.get(v, ())) == 2 and draft.free(v)

    def remove(*vertices: int) -> None:
        touched = {w for v in vertices for w in rows[v]}.difference(vertices)
        for v in vertices:
            draft.drop_row(v)
            draft.drop_column(v)
        pending.extend(v for w in touched if len(rows[w]) <= 3 for v in rows[w])

    pending, tried = [v for v in rows if is_leaf(v)], set[int]()
    while pending:
        if not is_leaf(leaf := pending.pop()):
            continue
        (stem,) = rows[leaf].keys() - {leaf}
        if len(rows[stem]) <= 3 and draft.free(stem) and cost[leaf] <= cost[stem]:
            draft.vertex[stem], cost[stem] = draft.vertex[leaf], cost[leaf]
            remove(leaf)
            why = "A pendant path is forced from one end to the other, so it acts as a single leaf."
            yield Reduced("pendant path", why, frozenset({leaf, stem}), removed=frozenset({leaf}))
        elif draft.free(stem) and stem not in tried:
            leaves = sorted((v for v in rows[stem] if v != stem and is_leaf(v)), key=cost.__getitem__)
            *cheap, last = leaves
            if not cheap:
                continue
            tried.add(stem)
            # The stem's one force saves the most on its dearest leaf only if no neighbour is dearer.
            if cost[last] >= max(cost[v] for v in rows[stem] if v != stem):
                chosen = frozenset(draft.vertex[v] for v in cheap)
                draft.chosen |= chosen
                remove(stem, *leaves)
                gone = frozenset({stem, *leaves})
                why = "All but one of these leaves are chosen; they force their stem, which forces the last."
                yield Reduced("leaves", why, gone, chosen=chosen, removed=gone)


def twins(draft: Draft) -> Iterator[Reduced]:
    """Any k + 1 twins are a fort, and twins can trade places: choose all but the k dearest."""
    classes: dict[frozenset[int], list[int]] = defaultdict(list)
    for v, row in draft.rows.items():
        if draft.free(v):
            classes[frozenset(row.keys() - {v})].append(v)
            if not draft.skew and len(row) > 1:
                classes[frozenset(row)].append(v)
    for alike in classes.values():
        if len(alike) > draft.k:
            alike.sort(key=draft.cost.__getitem__)
            cheap = alike[: -draft.k]
            for v in cheap:
                draft.choose(v)
            chosen = frozenset(draft.vertex[v] for v in cheap)
            why = "These have the same neighbours, so nothing can tell them apart and force one first."
            yield Reduced("twins", why, frozenset(alike), chosen=chosen)


def settled_forces(draft: Draft) -> Iterator[Reduced]:
    """Make the forces that cost nothing, and give up each force that another one always replaces."""
    before, chosen_before = set(draft.columns), set(draft.chosen)
    rows, columns = draft.rows, draft.columns
    for v in draft.problem.include.intersection(columns):
        draft.choose(v)
    changed_rows, changed_columns = set(rows), set(columns)

    def drop_row(u: int) -> None:
        changed_columns.update(rows[u])
        draft.drop_row(u)

    while changed_rows or changed_columns:
        while changed_rows:
            if (row := rows.get(u := changed_rows.pop())) is None:
                continue
            if len(row) <= draft.k and all(row.values()):
                for v in list(row):
                    changed_rows.update(columns[v])
                    draft.drop_column(v)
            if not any(row.values()):
                drop_row(u)
            elif draft.k == 1:
                # A row inside another fires whenever that one does.
                for w, v in _outdone(u, rows, columns):
                    rows[w][v] = columns[v][w] = False
                    changed_rows.add(w)
                    changed_columns.add(v)
        while changed_columns and not changed_rows:
            if (column := columns.get(v := changed_columns.pop())) is None:
                continue
            if not any(column.values()):
                changed_rows.update(column)
                draft.choose(v)
            elif draft.k == 1:
                # Forcing a column that fewer rows wait for, and choosing the other, delays nothing.
                for w, u in _outdone(v, columns, rows):
                    if draft.cost[w] <= draft.cost[v]:
                        rows[u][w] = columns[w][u] = False
                        changed_rows.add(u)
                        changed_columns.add(w)
                if len(column) == 1 and sum(rows[u := next(iter(column))].values()) == 1:
                    draft.drop_column(v)  # u forces v last of all
                    drop_row(u)
    if gone := frozenset(before - columns.keys()):
        why = "Some best set chooses those that are marked, and forces the others at no further cost."
        yield Reduced("settled forces", why, gone, chosen=frozenset(draft.chosen - chosen_before))


def _outdone(small: int, lines: Lines, across: Lines) -> list[tuple[int, int]]:
    """Each line that contains `small`, with each place where both have a force."""
    own = lines[small]
    if len(own) > _LONGEST_DOMINATOR:
        return []
    rarest = min(own, key=lambda place: len(across[place]))
    return [
        (large, place)
        for large in across[rarest]
        if large != small and own.keys() <= lines[large].keys()
        for place, force in own.items()
        if force and lines[large][place]
    ]


Reduction = Callable[[Draft], Iterator[Reduced]]
REDUCTIONS: tuple[Reduction, ...] = (pendant_paths, twins, settled_forces)


def greedy_forcing_set(problem: Problem) -> Vertices:
    """A good set in near-linear time, which ignores connectedness and the limit on rounds."""
    draft = Draft(problem)
    for reduction in REDUCTIONS:
        for _ in reduction(draft):
            pass
    return frozenset(draft.chosen).union(p.vertex[v] for p in draft.patterns() for v in greedy(p))
