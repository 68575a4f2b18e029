"""Compiled branch and bound for every rule and option, up to 128 vertices, with local search beside it."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from core.graph import Graph, Vertices
from core.problem import make_problem
from core.rules import Reach
from solvers.events import Bound, Event, FortsFound, Found
from solvers.hitting_set.masks import Masks, forts_among, mask_of, vertices_of
from solvers.hitting_set.pieces import by_pieces
from solvers.kernels import spreading
from solvers.kernels.bits import Set128, Words
from solvers.kernels.branching import DEPTH, FRESH, KNOWN, LIMIT, RANDOM, SPENT, Tree, explore, wander
from solvers.method import Search

_MOST_ROWS = 4000
_NODES_A_CALL = 10_000
_MOVES_A_CALL = 500
#: Local search gets a call for each this many of the exact search.
_WANDER_EVERY = 4
_REACH = {Reach.SELF: spreading.SELF, Reach.CLOSED: spreading.CLOSED, Reach.OPEN: spreading.OPEN}


@cache
def prepare() -> None:
    search = Search(make_problem(Graph.build(2, [(0, 1)]), "zero-forcing"), frozenset({0, 1}), 2)
    board = _Board(search)
    board.wander(search.best)
    board.explore(1)


def solve(search: Search) -> Iterator[Event]:
    return by_pieces(search, _branch)


def _branch(search: Search) -> Iterator[Event]:
    """Proves the bound a typical vertex's cost at a time."""
    board = _Board(search)
    for _ in range(3):
        yield Found(board.wander(search.best))
    calls = 0
    while True:
        aim = search.bound + max(0, search.best_score // len(search.best) - 1)
        board.restart()
        while not board.exhausted and search.bound <= aim:
            if (solution := board.explore(min(aim, search.best_score - 1))) is not None:
                yield Found(solution)
            calls += 1
            yield Bound(0) if calls % _WANDER_EVERY else Found(board.wander(search.best))
        if forts := board.fresh_forts():
            yield FortsFound(forts)
        yield Bound(min(aim + 1, search.best_score))


class _Board:
    """A problem and its search tree, as the kernels want them."""

    def __init__(self, search: Search) -> None:
        self._problem = problem = search.problem
        masks, n = Masks(problem), problem.graph.n
        self._around = np.array([_packed(own) for own in masks.around], np.int64)
        self._allowed = _packed(masks.allowed)
        self._game = spreading.Game(
            _REACH[problem.rule.reach],
            int(masks.spread),
            min(problem.rule.k, n),
            masks.rounds,
            problem.connected,
            _packed(masks.everything),
            _packed(masks.propagating),
            _packed(masks.include),
        )
        # Costs that are too long are rounded down. That lets more sets through, and the judge is exact.
        self._shift = max(0, sum(problem.costs.vertex).bit_length() - 60)
        self._cost = np.array([own >> self._shift for own in problem.costs.vertex], np.int64)

        def sets(count: int) -> Words:
            return np.zeros((count, 2), np.int64)

        self._tree = Tree(
            *(sets(n + 2), sets(n + 2), sets(n + 2)),
            np.zeros((n + 2, 4), np.int64),
            np.zeros((n + 2, n), np.int64),
            np.empty(((_MOST_ROWS + n * (n + 2)) * (n + 2), 2), np.int64),
            sets(_MOST_ROWS),
            np.array([0, 1, 0, 0, search.seed], np.int64),
            np.array([_packed(own) for own in masks.twins()], np.int64),
        )
        self._walk = np.array([_packed(mask_of(search.best))] * 2, np.int64)
        self._reported: set[Vertices] = set()

    @property
    def exhausted(self) -> bool:
        return bool(self._tree.counters[DEPTH] < 0)

    def restart(self) -> None:
        """Back to the root, with the smallest of the rows and room for more."""
        tree = self._tree
        rows = np.unique(tree.known[: tree.counters[KNOWN]], axis=0)
        order = np.argsort(np.bitwise_count(rows.view(np.uint64)).sum(axis=1), kind="stable")[
            : _MOST_ROWS // 2
        ]
        tree.known[: len(order)] = rows[order]
        tree.counters[[DEPTH, FRESH, KNOWN]] = 0, 1, len(order)
        tree.chosen[0], tree.banned[0], tree.numbers[0] = self._game.include, 0, 0
        tree.numbers[0, SPENT] = self._cost[list(self._problem.include)].sum()

    def explore(self, limit: int) -> Vertices | None:
        self._tree.counters[LIMIT] = limit >> self._shift
        found, solution = explore(
            self._around, self._game, self._cost, self._allowed, self._tree, _NODES_A_CALL
        )
        return _unpacked(*solution) if found else None

    def wander(self, best: Vertices) -> Vertices:
        if self._problem.score(best) < self._problem.score(_unpacked(*self._walk[1].tolist())):
            self._walk[:] = _packed(mask_of(best))
        random = self._tree.counters[RANDOM:]
        wander(self._around, self._game, self._cost, self._allowed, self._walk, random, _MOVES_A_CALL)
        return _unpacked(*self._walk[1].tolist())

    def fresh_forts(self) -> tuple[Vertices, ...]:
        """Those of the first rows that are forts of a forcing rule, and were not given before."""
        rows = {_unpacked(*row) for row in self._tree.known[: min(100, self._tree.counters[KNOWN])].tolist()}
        fresh = sorted(rows - self._reported, key=sorted)
        self._reported |= rows
        return forts_among(self._problem, fresh)


def _packed(mask: int) -> Set128:
    return Set128(*np.frombuffer(mask.to_bytes(16, "little"), "<i8").tolist())


def _unpacked(low: int, high: int) -> Vertices:
    return vertices_of(low % 2**64 | high % 2**64 << 64)
