"""Splits a problem into problems on subgraphs, whose optima add up."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from core.costs import Costs
from core.graph import Vertices
from core.problem import Problem
from core.rules.psd_forcing import PsdForcing
from solvers.events import Bound, Event, FortsFound, Found
from solvers.hitting_set.masks import forts_among
from solvers.method import Search, Solver, options_of

_MOST_AT_ONCE = 8


@dataclass(frozen=True)
class Piece:
    #: In increasing order: vertex i of the piece is vertices[i].
    vertices: list[int]
    #: The cut vertex, if any, that an earlier piece turns blue at no cost to this one.
    given: Vertices = frozenset()

    def own(self, vertices: Vertices) -> Vertices:
        return frozenset(i for i, v in enumerate(self.vertices) if v in vertices)

    def users(self, own: Vertices) -> Vertices:
        return frozenset(self.vertices[i] for i in own)


def pieces_of(problem: Problem) -> list[Piece]:
    """The components; for plain PSD forcing, the blocks.

    Every vertex is in some minimum PSD forcing set, and Z₊ of two graphs that share one vertex is
    the sum of theirs, less 1. So a block can take its cut vertex as chosen.
    """
    graph = problem.graph
    if problem.connected:
        return [Piece(list(range(graph.n)))]
    if not isinstance(problem.rule, PsdForcing) or options_of(problem):
        return [Piece(sorted(component)) for component in graph.components()]
    import networkx as nx

    blocks_at: list[list[list[int]]] = [[] for _ in range(graph.n)]
    for block in map(sorted, nx.biconnected_components(nx.Graph(graph.edges.tolist()))):
        for v in block:
            blocks_at[v].append(block)
    pieces, seen = [], set[int]()
    for root in range(graph.n):
        if root not in seen:
            pieces.append(Piece([root]))
            seen.add(root)
            reached = [root]
            for v in reached:
                for block in blocks_at[v]:
                    if fresh := [u for u in block if u not in seen]:
                        seen.update(fresh)
                        reached += fresh
                        if len(block) > 2:  # a bridge is forced for nothing
                            pieces.append(Piece(block, frozenset({v})))
    return pieces


def by_pieces(search: Search, solver: Solver) -> Iterator[Event]:
    """Run an exact `solver` on the pieces. The few smallest that are open take turns, an event each."""
    problem, pieces = search.problem, pieces_of(search.problem)
    if len(pieces) == 1 and len(pieces[0].vertices) == problem.graph.n:
        yield from solver(search)
        return
    waiting = [_Attempt(search, piece) for piece in sorted(pieces, key=lambda piece: -len(piece.vertices))]
    attempts, running = list(waiting), list[tuple[_Attempt, Iterator[Event]]]()
    while waiting or running:
        while waiting and len(running) < _MOST_AT_ONCE:
            running.append((attempt := waiting.pop(), solver(attempt.search)))
        for attempt, events in running:
            if attempt.open and (forts := attempt.take(next(events))):
                yield FortsFound(forts)
        running = [(attempt, events) for attempt, events in running if attempt.open]
        if sum(attempt.search.best_score - attempt.credit for attempt in attempts) < search.best_score:
            yield Found(frozenset().union(*(attempt.chosen for attempt in attempts)))
        yield Bound(sum(attempt.search.bound - attempt.credit for attempt in attempts))


class _Attempt:
    """A piece as a search of its own. Its costs are the whole problem's, so that scores add up."""

    def __init__(self, search: Search, piece: Piece) -> None:
        whole, own = search.problem, piece.own
        graph = whole.graph.induced(piece.vertices)
        problem = _PieceProblem(
            graph,
            whole.rule,
            include=own(whole.include | piece.given),
            exclude=own(whole.exclude),
            rounds=whole.rounds,
            vertex_costs=[whole.costs.vertex[v] for v in piece.vertices],
        )
        allowed = frozenset(range(graph.n)) - problem.exclude
        self._whole, self._piece, self.credit = whole, piece, whole.score(piece.given)
        self.search = Search(
            problem, allowed, problem.score(allowed), problem.score(problem.include), search.seed
        )

    @property
    def open(self) -> bool:
        return self.search.bound < self.search.best_score

    @property
    def chosen(self) -> Vertices:
        return self._piece.users(self.search.best) - self._piece.given

    def take(self, event: Event) -> tuple[Vertices, ...]:
        """Learn from `event`; return its forts, where they are forts of the whole graph."""
        search = self.search
        if isinstance(event, Found) and (score := search.problem.score(event.vertices)) < search.best_score:
            search.best, search.best_score = event.vertices, score
        elif isinstance(event, Bound):
            search.bound = max(search.bound, event.score)
        elif isinstance(event, FortsFound):
            return forts_among(self._whole, map(self._piece.users, event.forts))
        return ()


@dataclass(frozen=True)
class _PieceProblem(Problem):
    vertex_costs: Sequence[int] = ()

    @cached_property
    def costs(self) -> Costs:
        return Costs(self.vertex_costs, [], self.vertex_costs, Fraction(1))
