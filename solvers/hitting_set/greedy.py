"""Good sets for any rule, in plain Python: repair a candidate fort by fort, then prune it."""

import time
from collections import Counter
from collections.abc import Iterable
from heapq import heapify, heappop, heappush
from random import Random

from core.forts import nearby_fort
from core.graph import Graph, Vertices
from core.problem import Problem
from core.rules import Kind
from core.trace import run, stalled
from solvers.forcing import FORCING_RULES
from solvers.forcing.reductions import greedy_forcing_set

#: On a graph with more vertices and edges than this for each second, pruning would try only a few.
_SIZE_A_SECOND = 50_000


def first_solution(problem: Problem, largest: Vertices) -> Vertices:
    """A reasonable solution, quickly. `largest` is any solution, to fall back on."""
    return finish(problem, _start(problem), largest, seconds=0.2)


def _start(problem: Problem) -> Vertices:
    """A set that observes everything, in near-linear time: it looks for no forts."""
    if problem.rule.name in FORCING_RULES:
        chosen = greedy_forcing_set(problem)
        if chosen.isdisjoint(problem.exclude):  # it reads PSD forcing as zero forcing, which may need more
            return chosen
    graph, rule, cost = problem.graph, problem.rule, problem.costs.vertex
    frontier, taken = stalled(graph, rule, problem.include), set(problem.include)
    # What a vertex pays for each one that it observes can only rise, so stale prices are lower bounds.
    queue = [(0, -len(graph.neighbours[v]), v) for v in range(graph.n) if v not in problem.exclude]
    heapify(queue)
    while frontier.unobserved:
        stale, rank, v = heappop(queue)
        if not (gain := rule.reached(graph, (v,)) & frontier.unobserved):
            continue
        if (price := cost[v] * 1000 // len(gain)) > stale:
            heappush(queue, (price, rank, v))
            continue
        taken.add(v)
        frontier.close(gain)
    return frozenset(taken)


def mend(problem: Problem, candidate: Vertices, fallback: Vertices, random: Random) -> Vertices:
    """A solution near `candidate`, and no dearer if that is one."""
    return finish(problem, repair(problem, candidate, random)[0], fallback, seconds=0.02)


def repair(
    problem: Problem, start: Vertices, random: Random, popularity: Counter[int] | None = None
) -> tuple[Vertices, list[Vertices]]:
    """Extend `start` until it observes everything; also return the minimal forts met on the way.

    Ignores the limit on rounds and connectedness. `popularity` counts each vertex's known forts.
    """
    graph, rule, cost = problem.graph, problem.rule, problem.costs.vertex
    frontier = stalled(graph, rule, start)
    chosen, forts = set(start), []
    centres = sorted(frontier.unobserved)
    random.shuffle(centres)

    def price(v: int) -> tuple[float, float]:
        gain = len(rule.reached(graph, (v,)) & frontier.unobserved)
        return cost[v] * 1000 // gain, -(popularity[v] if popularity else 0) * random.uniform(0.5, 1)

    for centre in centres:
        while centre in frontier.unobserved:
            forts.append(nearby_fort(graph, rule, frontier.unobserved, centre))
            v = min(sorted(rule.reached(graph, forts[-1]) - problem.exclude), key=price)
            chosen.add(v)
            frontier.close(rule.reached(graph, (v,)))
    return frozenset(chosen), forts


def finish(problem: Problem, chosen: Vertices, fallback: Vertices, seconds: float) -> Vertices:
    """Make a set that observes everything meet the side conditions, and prune it."""
    if problem.rounds is not None:
        chosen = min(
            _hasten(problem, chosen), _hasten(problem, _cut_chains(problem, chosen)), key=problem.score
        )
    if problem.connected:
        chosen = _connect(problem, chosen)
    if (problem.rounds is not None or problem.connected) and not problem.accepts(chosen):
        chosen = fallback
    return prune(problem, chosen, seconds)


def prune(problem: Problem, solution: Vertices, seconds: float) -> Vertices:
    """Drop needless vertices, dearest first, for at most `seconds`."""
    if problem.graph.n + problem.graph.m > _SIZE_A_SECOND * seconds:
        return solution
    deadline = time.monotonic() + seconds
    cost, neighbours = problem.costs.vertex, problem.graph.neighbours
    for v in sorted(solution - problem.include, key=lambda v: (-cost[v], len(neighbours[v]), v)):
        if time.monotonic() > deadline:
            break
        smaller = solution - {v}
        if problem.accepts(smaller) and (
            not problem.rule.pays_for_edges or problem.score(smaller) <= problem.score(solution)
        ):
            solution = smaller
    return solution


def _cut_chains(problem: Problem, chosen: Vertices) -> Vertices:
    """Keep the run's steps, and choose each vertex that they would reach too late."""
    graph, rule = problem.graph, problem.rule
    assert problem.rounds is not None
    trace = run(graph, rule, chosen)
    time_of, added = list(trace.round_of), set()
    for number, steps in enumerate(trace.rounds[1:], 1):
        for source, v, kind in steps:
            if kind is not Kind.DOMINATED:
                awaited = [u for u in (source, *graph.neighbours[source]) if trace.round_of[u] < number]
                time_of[v] = min(time_of[v], 1 + max((time_of[u] for u in awaited), default=0))
            if time_of[v] > problem.rounds and v not in problem.exclude:
                added.add(v)
                for u in rule.reached(graph, (v,)):
                    time_of[u] = min(time_of[u], int(u != v))
    return chosen | added


def _hasten(problem: Problem, chosen: Vertices) -> Vertices:
    """Add vertices at or around the late ones until the limit on rounds is met."""
    graph, rule = problem.graph, problem.rule
    assert problem.rounds is not None
    while late := run(graph, rule, chosen, problem.rounds).unobserved:
        added: set[int] = set()
        # One vertex for each patch of late ones: the others there may then be in time.
        unserved, patch_size = set(late), max(4 * problem.rounds, 1)
        for centre in sorted(late):
            if centre in unserved:
                near = _take_patch(graph, centre, unserved, patch_size)
                while (
                    not (free := near - chosen - problem.exclude) and (wider := _around(graph, near)) != near
                ):
                    near = wider
                if free:
                    added.add(min(free, key=lambda v: (-len(rule.reached(graph, (v,)) & late), v)))
        if not added:
            break
        chosen |= added
    return chosen


def _take_patch(graph: Graph, centre: int, unserved: set[int], size: int) -> set[int]:
    """Remove from `unserved` about `size` vertices around `centre`, and return them."""
    patch = [centre]
    unserved.remove(centre)
    for u in patch:
        if len(patch) >= size:
            break
        fresh = [v for v in graph.neighbours[u] if v in unserved]
        unserved.difference_update(fresh)
        patch += fresh
    return set(patch)


def _around(graph: Graph, vertices: Iterable[int]) -> set[int]:
    return {u for v in vertices for u in (v, *graph.neighbours[v])}


def _connect(problem: Problem, chosen: Vertices) -> Vertices:
    """Grow from one chosen vertex, always by a cheapest path of allowed vertices to another."""
    if not chosen:
        return chosen
    neighbours, cost, root = problem.graph.neighbours, problem.costs.vertex, min(problem.include or chosen)
    joined, missing = {root}, set(chosen) - {root}
    distance, parent, queue = {root: 0}, {root: root}, [(0, root)]
    while missing and queue:
        length, u = heappop(queue)
        if length > distance[u]:
            continue
        if u in missing:
            while u not in joined:
                joined.add(u)
                missing.discard(u)
                heappush(queue, (0, u))
                distance[u], u = 0, parent[u]
            continue
        for v in neighbours[u]:
            further = length + (0 if v in chosen else cost[v])
            if v not in problem.exclude and further < distance.get(v, further + 1):
                distance[v], parent[v] = further, u
                heappush(queue, (further, v))
    return chosen | joined
