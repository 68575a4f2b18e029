"""Implicit hitting set over forts.

A cheapest set that breaks the forts known so far is a lower bound. If it is a solution it is
optimal; if not, the forts that it misses join the family. Repairing it gives the upper bounds.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from random import Random

from mip import xsum

from core.feasibility import Obstacle, largest_solution
from core.frontier import Frontier
from core.graph import Vertices
from core.problem import Problem
from core.rules import Reach
from core.trace import run, spread
from solvers.cbc import choice_variables, minimise, new_model
from solvers.connectivity import Separators
from solvers.events import Bound, Event, FortsFound, Found, Tried
from solvers.hitting_set.cover import Cover
from solvers.hitting_set.greedy import finish, first_solution, repair
from solvers.method import Search

#: Pruning costs a run for each chosen vertex, so it is skipped when that is more than this many steps.
_PRUNING_WORK = 60_000
#: Up to this size the first repair comes at once, so no other first set is needed.
_SMALL = 50
#: Trying each cut vertex takes a run, which is too slow above this size.
_MOST_VERTICES_TRIED = 1500
#: How many late vertices of a candidate get a row.
_LATE_ROWS = 24


class _FreeCover:
    """The master problem without connectedness: included vertices are taken, excluded ones left out."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._cover = Cover(problem.costs.vertex)

    def add(self, rows: Iterable[Vertices]) -> None:
        self._cover.add(row - self._problem.exclude for row in rows)

    def solve(self) -> Vertices:
        return self._cover.solve() | self._problem.include


class _ConnectedCover:
    """The master problem with separator rows, which each solve adds for the next."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._model = new_model()
        self._s = choice_variables(self._model, problem)
        self._separators = Separators(self._model, problem.graph, self._s)
        self._separators.know(frozenset({v}) for v in problem.include)
        self._last = problem.include

    def add(self, rows: Iterable[Vertices]) -> None:
        for row in rows:
            self._separators.know([row - self._problem.exclude])
            self._model.add_constr(xsum(self._s[v] for v in sorted(row)) >= 1)

    def solve(self) -> Vertices:
        objective = list(zip(self._problem.costs.vertex, self._s, strict=True))
        self._separators.cut_off(self._last)  # by now the rows that it missed can strengthen the cuts
        chosen = minimise(self._model, objective, self._s).chosen
        assert chosen is not None, "the problem is feasible"
        self._last = chosen
        return chosen


def solve(search: Search) -> Iterator[Event]:
    problem, random = search.problem, Random(search.seed)
    graph, rule = problem.graph, problem.rule
    if rule.spreads and graph.n > _SMALL:
        yield Found(first_solution(problem, search.best))
    master = _ConnectedCover(problem) if problem.connected else _FreeCover(problem)
    known: set[Vertices] = set()
    popularity: Counter[int] = Counter()
    if not rule.spreads:  # the whole family is at hand
        known = {
            frozenset({v}) for v in range(graph.n) if problem.include.isdisjoint(rule.reached(graph, {v}))
        }
        master.add(rule.reached(graph, fort) for fort in sorted(known, key=min))
        yield FortsFound(tuple(sorted(known, key=min)))
    if problem.connected and _SMALL < graph.n <= _MOST_VERTICES_TRIED:
        master.add(frozenset({v}) for v in _needed_cut_vertices(problem))
    candidate = problem.include
    while True:
        if search.explain:
            yield Tried(candidate)
        yield Bound(problem.score(candidate))
        if problem.accepts(candidate):
            yield Found(candidate)
            return
        # A solve costs far more than a repair on a small graph, so collect more forts for each.
        for attempt in range(max(1, min(6, 600 // graph.n))):
            repaired, forts = repair(problem, candidate, random, popularity)
            fresh = [fort for fort in forts if fort not in known]
            known.update(fresh)
            rows = [rule.reached(graph, fort) for fort in fresh]
            master.add(rows)
            popularity.update(v for row in rows for v in row)
            if fresh:
                yield FortsFound(tuple(fresh))
            affordable = len(repaired) * (graph.n + graph.m) < _PRUNING_WORK
            if attempt == 0 or problem.score(repaired) < search.best_score:
                yield Found(finish(problem, repaired, search.best, math.inf if affordable else 0))
        if problem.rounds is not None and (rule.spreads or not problem.rounds):
            master.add(_rows_against_lateness(problem, candidate, random))
        candidate = master.solve()


def _needed_cut_vertices(problem: Problem) -> Iterator[int]:
    """Those without which no connected set works. Separator rows would find them one solve at a time."""
    import networkx as nx

    for v in sorted(set(nx.articulation_points(nx.Graph(problem.graph.edges.tolist()))) - problem.include):
        if isinstance(largest_solution(replace(problem, exclude=problem.exclude | {v})), Obstacle):
            yield v


def _rows_against_lateness(problem: Problem, candidate: Vertices, random: Random) -> Iterator[Vertices]:
    """For late vertices v: a set outside `candidate` without which v stays late, whatever else is chosen."""
    graph, rule, rounds = problem.graph, problem.rule, problem.rounds
    assert rounds is not None
    late = sorted(run(graph, rule, candidate, rounds).unobserved)
    for v in random.sample(late, min(len(late), _LATE_ROWS)):
        nearest_first = graph.take_component(v, set(range(graph.n)))
        pending = [u for u in reversed(nearest_first) if u not in candidate and u not in problem.exclude]
        unchosen, row, batch = set(nearest_first) - candidate, set(), len(pending)
        while pending:
            if _stays_late(problem, v, unchosen.difference(pending[:batch])):
                unchosen.difference_update(pending[:batch])
                del pending[:batch]
            elif batch > 1:
                batch = (min(batch, len(pending)) + 1) // 2
            else:
                row.add(pending.pop(0))
        yield frozenset(row)


def _stays_late(problem: Problem, v: int, unchosen: set[int]) -> bool:
    """Whether v is late when all else is chosen. This looks no further than around `unchosen`."""
    graph, rule, rounds = problem.graph, problem.rule, problem.rounds
    assert rounds is not None
    if not rounds:
        return v in unchosen or rule.reach is Reach.OPEN
    white = [u for u in rule.reached(graph, unchosen) | {v} if rule.reached(graph, (u,)) <= unchosen]
    frontier = Frontier(graph, rule, white)
    for _ in islice(spread(frontier), min(rounds - (rule.reach is not Reach.SELF), graph.n)):
        pass
    return v in frontier.unobserved
