"""All three problems in one shape: rows that need a dominator, and columns that can be chosen."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from core.problem import Problem
from core.rules import Reach

Columns = frozenset[int]


@dataclass(frozen=True, eq=False)
class Instance:
    """Choose columns so that every row holds one, at the least cost.

    With `prices` or `connected`, row i and column i are the same vertex and the rows are symmetric.
    Otherwise this is a plain set cover, with nothing included or excluded.
    """

    #: The vertex of the user's graph that each column stands for.
    vertices: Sequence[int]
    cost: Sequence[int]
    #: The columns that dominate each row; with `prices`, by increasing price.
    rows: Sequence[Sequence[int]]
    #: The cost of the edge behind each entry of `rows`, where edges are paid for.
    prices: Sequence[Sequence[int]] = ()
    include: Columns = frozenset()
    exclude: Columns = frozenset()
    connected: bool = False

    @property
    def n(self) -> int:
        return len(self.cost)

    @cached_property
    def entries(self) -> int:
        return sum(map(len, self.rows))

    @property
    def is_cover(self) -> bool:
        return not self.prices and not self.connected

    @cached_property
    def allowed(self) -> Columns:
        return frozenset(range(self.n)) - self.exclude

    @cached_property
    def columns(self) -> Sequence[Sequence[int]]:
        """The rows that each column dominates."""
        if not self.is_cover:
            return self.rows
        columns: list[list[int]] = [[] for _ in self.cost]
        for j, row in enumerate(self.rows):
            for i in row:
                columns[i].append(j)
        return columns

    def score(self, chosen: Columns) -> int | None:
        """The exact cost of a solution; None for any other set."""
        if not self.include <= chosen <= self.allowed or any(map(chosen.isdisjoint, self.rows)):
            return None
        if self.connected and len(self.reach(min(chosen), chosen)) < len(chosen):
            return None
        twice = 2 * sum(self.cost[i] for i in chosen)
        for j, prices in enumerate(self.prices):
            paid = (price for i, price in zip(self.rows[j], prices, strict=True) if i in chosen)
            twice += sum(paid) if j in chosen else 2 * next(paid)
        return twice // 2

    def reach(self, start: int, within: Collection[int]) -> set[int]:
        """The vertices that paths inside `within` join to `start`."""
        queue, seen = [start], {start}
        for u in queue:
            fresh = [v for v in self.rows[u] if v in within and v not in seen]
            seen.update(fresh)
            queue += fresh
        return seen


def whole(problem: Problem) -> Instance:
    """The problem as it stands, with a column for each vertex.

    In a plain cover, an excluded vertex is in no row, and an included one is a row by itself.
    """
    graph, costs, everyone = problem.graph, problem.costs, range(problem.graph.n)
    if problem.rounds == 0:  # only a chosen vertex is dominated, and the problem is known to be feasible
        return Instance(everyone, costs.vertex, [(v,) for v in everyone])
    rows, prices = graph.neighbours, []
    if problem.rule.pays_for_edges:
        arcs = graph.arcs
        order = np.lexsort((graph.edge_weights[arcs.edge], np.repeat(everyone, graph.degrees)))
        heads, paid = arcs.head[order].tolist(), [costs.edge[e] for e in arcs.edge[order].tolist()]
        spans = list(pairwise(arcs.start.tolist()))
        rows, prices = [heads[a:b] for a, b in spans], [paid[a:b] for a, b in spans]
    elif problem.rule.reach is Reach.CLOSED:
        # In a connected set every vertex has a chosen neighbour, unless it dominates all by itself.
        rows = [
            (v, *row) if not problem.connected or len(row) == graph.n - 1 else row
            for v, row in enumerate(rows)
        ]
    if prices or problem.connected:
        fixed = problem.include, problem.exclude
        return Instance(everyone, costs.vertex, rows, prices, *fixed, problem.connected)
    if problem.exclude:
        rows = [[v for v in row if v not in problem.exclude] for row in rows]
    return Instance(everyone, costs.vertex, [*rows, *((v,) for v in sorted(problem.include))])


def components(instance: Instance) -> list[Instance]:
    """The parts that share no row or column, smallest first. Columns in no row are left out."""
    if instance.connected:
        return [instance]
    rows, columns = instance.rows, instance.columns
    unseen_rows, unseen_columns = set(range(len(rows))), set(range(instance.n))
    parts = []
    for start in range(instance.n):
        if start not in unseen_columns or not columns[start]:
            continue
        if instance.prices:
            own_columns = own_rows = sorted(instance.reach(start, unseen_columns))
            unseen_columns.difference_update(own_columns)
        else:
            own_columns, own_rows = [start], []
            unseen_columns.remove(start)
            for i in own_columns:
                for j in unseen_rows.intersection(columns[i]):
                    fresh = unseen_columns.intersection(rows[j])
                    unseen_columns -= fresh
                    unseen_rows.remove(j)
                    own_columns += fresh
                    own_rows.append(j)
        parts.append(_restricted(instance, sorted(own_columns), sorted(own_rows)))
    return sorted(parts, key=lambda part: part.n)


def _restricted(instance: Instance, columns: list[int], rows: list[int]) -> Instance:
    if len(columns) == instance.n:
        return instance
    index = {i: k for k, i in enumerate(columns)}
    return Instance(
        [instance.vertices[i] for i in columns],
        [instance.cost[i] for i in columns],
        [[index[i] for i in instance.rows[j]] for j in rows],
        [instance.prices[j] for j in rows] if instance.prices else (),
        frozenset(index[i] for i in instance.include.intersection(columns)),
        frozenset(index[i] for i in instance.exclude.intersection(columns)),
    )
