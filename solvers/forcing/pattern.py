"""Forcing as a zero–nonzero pattern: a column for each white vertex, a row for each vertex that can force.

A row fires when all its `needs` are blue and at most k of its `targets` are white, and turns those
blue. Under zero forcing row u needs u and targets N(u); under skew forcing it needs nothing. Unlike
a graph, a pattern can lose a vertex's row and keep its column, which is what most reductions do.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from heapq import heappop, heappush, nlargest
from typing import NamedTuple

Columns = frozenset[int]


class Row(NamedTuple):
    targets: tuple[int, ...]
    needs: tuple[int, ...]

    @property
    def columns(self) -> tuple[int, ...]:
        return self.targets + self.needs


@dataclass(frozen=True, eq=False)
class Pattern:
    """Every column is a target of some row."""

    #: For each column, the user's vertex that choosing it stands for.
    vertex: Sequence[int]
    #: An excluded vertex costs more than any solution.
    cost: Sequence[int]
    rows: Sequence[Row]
    k: int = 1

    @property
    def n(self) -> int:
        return len(self.cost)

    @cached_property
    def rows_of(self) -> Sequence[Sequence[int]]:
        """The rows that need or target each column."""
        rows_of: list[list[int]] = [[] for _ in self.cost]
        for u, row in enumerate(self.rows):
            for v in row.columns:
                rows_of[v].append(u)
        return rows_of

    def score(self, chosen: Iterable[int]) -> int:
        return sum(self.cost[v] for v in chosen)

    def fee(self, u: int, white: Collection[int]) -> list[int]:
        """The cheapest columns to choose so that row u fires."""
        targets = [v for v in self.rows[u].targets if v in white]
        forced = nlargest(self.k, targets, key=self.cost.__getitem__)
        return [v for v in self.rows[u].columns if v in white and v not in forced]


def greedy(pattern: Pattern, start: Columns = frozenset()) -> Columns:
    """Extend `start`: always fire the cheapest row, and among equals the one touched last."""
    white = set(range(pattern.n)) - start
    waiting = [len(white.intersection(row.columns)) for row in pattern.rows]
    # A row that would pay for a dear column, an excluded one above all, is put back to wait its turn.
    cheapest = min(pattern.cost)
    queue = sorted(((count - pattern.k) * cheapest, 0, u, count) for u, count in enumerate(waiting))
    chosen = list(start)
    while white:
        estimate, age, u, count = heappop(queue)
        if count != waiting[u] or white.isdisjoint(pattern.rows[u].targets):
            continue
        fee = pattern.fee(u, white)
        if (price := pattern.score(fee)) > max(estimate, 0):
            heappush(queue, (price, age, u, count))
            continue
        chosen += fee
        touched = set()
        for v in white.intersection(pattern.rows[u].columns):
            white.remove(v)
            for w in pattern.rows_of[v]:
                waiting[w] -= 1
                touched.add(w)
        for w in touched:
            heappush(queue, ((waiting[w] - pattern.k) * cheapest, len(white) - pattern.n, w, waiting[w]))
    return frozenset(chosen)


def least_fee(pattern: Pattern) -> int:
    """A lower bound: some row fires first."""
    everything = range(pattern.n)
    return min(pattern.score(pattern.fee(u, everything)) for u in range(len(pattern.rows)))
