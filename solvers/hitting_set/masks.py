"""Every rule on Python's integers as sets, for graphs too small to be worth loading a kernel."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import IntEnum

from core.forts import is_fort
from core.graph import Vertices
from core.problem import Problem
from core.rules import Reach


class Spread(IntEnum):
    NOTHING = 0
    STANDARD = 1
    WEAK = 2
    SKEW = 3
    PSD = 4


#: The rules that this module and its compiled twin know. Any other is left to the generic method.
SPREAD_OF = {
    "zero-forcing": Spread.STANDARD,
    "psd-forcing": Spread.PSD,
    "skew-forcing": Spread.SKEW,
    "power-domination": Spread.STANDARD,
    "weak-power-domination": Spread.WEAK,
    "domination": Spread.NOTHING,
    "total-domination": Spread.NOTHING,
}


def mask_of(vertices: Iterable[int]) -> int:
    return sum(1 << v for v in vertices)


def members(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def vertices_of(mask: int) -> Vertices:
    return frozenset(members(mask))


class Masks:
    def __init__(self, problem: Problem) -> None:
        graph, rule = problem.graph, problem.rule
        self.problem, self.spread = problem, SPREAD_OF[rule.name]
        self.around = [mask_of(own) for own in graph.neighbours]
        self.everything = (1 << graph.n) - 1
        self.propagating = mask_of(v for v in range(graph.n) if rule.propagates(graph, v))
        self.include = mask_of(problem.include)
        self.allowed = self.everything & ~mask_of(problem.exclude)
        self.rounds = graph.n + 1 if problem.rounds is None else min(problem.rounds, graph.n + 1)

    def twins(self) -> list[int]:
        """For each vertex, itself and those that it can replace in any solution at no greater cost."""
        cost, classes = self.problem.costs.vertex, defaultdict(list)
        for v in members(self.allowed & ~self.include):
            for own in (self.around[v], self.around[v] | 1 << v):
                classes[own, self.propagating >> v & 1].append(v)
        twins = [1 << v for v in range(len(cost))]
        for alike in classes.values():
            for v in alike:
                twins[v] |= mask_of(w for w in alike if cost[w] >= cost[v])
        return twins

    def neighbourhood(self, vertices: int) -> int:
        found, around = 0, self.around
        while vertices:
            v = vertices.bit_length() - 1
            found |= around[v]
            vertices ^= 1 << v
        return found

    def components(self, within: int) -> Iterator[int]:
        while within:
            part = fresh = within & -within
            while fresh := self.neighbourhood(fresh) & within & ~part:
                part |= fresh
            yield part
            within ^= part

    def unobserved(self, chosen: int) -> int:
        """What is left at the end, or at the limit on rounds."""
        reach, rounds = self.problem.rule.reach, self.rounds
        white = self.everything if reach is Reach.OPEN else self.everything & ~chosen
        if reach is not Reach.SELF and rounds:
            white, rounds = white & ~self.neighbourhood(chosen), rounds - 1
        touched = self.everything
        while white and rounds and (forced := self._round(white, touched)):
            white, rounds, touched = white ^ forced, rounds - 1, forced | self.neighbourhood(forced)
        return white

    def _round(self, white: int, touched: int) -> int:
        forced, around, k = 0, self.around, self.problem.rule.k
        if self.spread is Spread.PSD:
            for part in self.components(white):
                once = twice = 0
                for v in members(part):
                    once, twice = once | around[v], twice | once & around[v]
                forced |= self.neighbourhood(once & ~twice & ~white) & part
        elif self.spread is not Spread.NOTHING:
            sources = touched & self.propagating
            if self.spread is Spread.WEAK:
                forced = mask_of(v for v in members(sources & white) if around[v] and not around[v] & white)
            for u in members(sources if self.spread is Spread.SKEW else sources & ~white):
                if (around[u] & white).bit_count() <= k:
                    forced |= around[u] & white
        return forced

    def solution_in(self, chosen: int) -> int | None:
        """`chosen` if it is a solution; for connected sets, a component of it that is one.

        Unlike being a solution, holding one stays true when vertices are added.
        """
        for part in self.components(chosen) if self.problem.connected and chosen else (chosen,):
            if not self.include & ~part and not self.unobserved(part):
                return part
        return None

    def missed_row(self, failing: int, order: Iterable[int]) -> int:
        """A minimal set outside `failing` that every solution meets. `order` lists the other allowed
        vertices; the earlier one comes, the likelier it is to be left out."""
        row = 0
        for v in order:
            if self.solution_in(failing | 1 << v) is None:
                failing |= 1 << v
            else:
                row |= 1 << v
        return row


def forts_among(problem: Problem, rows: Iterable[Vertices]) -> tuple[Vertices, ...]:
    """The rows that are forts. Under a forcing rule with no side condition, all minimal rows are."""
    graph, rule = problem.graph, problem.rule
    return tuple(row for row in rows if rule.reach is Reach.SELF and is_fort(graph, rule, row))
