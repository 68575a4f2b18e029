"""Good sets for any rule, in plain Python: repair a candidate fort by fort, then prune it."""

import time
from collections import Counter
from collections.abc import Iterable
from random import Random

from core.forts import nearby_fort
from core.front import Front
from core.graph import Vertices
from core.problem import Problem
from core.trace import run, spread


def first_solution(problem: Problem, largest: Vertices) -> Vertices:
    """A reasonable solution, quickly. `largest` is any solution, to fall back on."""
    return finish(problem, repair(problem, problem.include, Random(0))[0], largest, seconds=0.2)


def repair(
    problem: Problem, start: Vertices, random: Random, popularity: Counter[int] | None = None
) -> tuple[Vertices, list[Vertices]]:
    """Extend `start` until it observes everything; also return the minimal forts met on the way.

    Ignores the limit on rounds and connectedness. `popularity` counts each vertex's known forts.
    """
    graph, rule, cost = problem.graph, problem.rule, problem.costs.vertex
    front = Front(graph, run(graph, rule, start).unobserved)
    chosen, forts = set(start), []
    centres = sorted(front.unobserved)
    random.shuffle(centres)

    def price(v: int) -> tuple[float, float]:
        gain = len(rule.reached(graph, (v,)) & front.unobserved)
        return cost[v] * 1000 // gain, -(popularity[v] if popularity else 0) * random.uniform(0.5, 1)

    for centre in centres:
        while centre in front.unobserved:
            forts.append(nearby_fort(graph, rule, front.unobserved, centre))
            v = min(sorted(rule.reached(graph, forts[-1]) - problem.exclude), key=price)
            chosen.add(v)
            front.observe(rule.reached(graph, (v,)) & front.unobserved)
            for _ in spread(front, rule):
                pass
    return frozenset(chosen), forts


def finish(problem: Problem, chosen: Vertices, fallback: Vertices, seconds: float) -> Vertices:
    """Make a set that observes everything meet the side conditions, and prune it."""
    if problem.rounds is not None:
        chosen = _hasten(problem, chosen)
    if problem.connected:
        chosen = _connect(problem, chosen)
    if (problem.rounds is not None or problem.connected) and not problem.accepts(chosen):
        chosen = fallback
    return prune(problem, chosen, seconds)


def prune(problem: Problem, solution: Vertices, seconds: float) -> Vertices:
    """Drop needless vertices, dearest first, for at most `seconds`."""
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


def _hasten(problem: Problem, chosen: Vertices) -> Vertices:
    """Add vertices at or around the late ones until the limit on rounds is met."""
    graph, rule = problem.graph, problem.rule
    while late := run(graph, rule, chosen, problem.rounds).unobserved:
        added: set[int] = set()
        # One vertex for each late region: the others there may then be in time.
        for region in graph.components(late):
            near = set(region)
            while not (free := near - chosen - problem.exclude) and (wider := _around(problem, near)) != near:
                near = wider
            if free:
                added.add(min(free, key=lambda v: (-len(rule.reached(graph, (v,)) & late), v)))
        if not added:
            break
        chosen |= added
    return chosen


def _around(problem: Problem, vertices: Iterable[int]) -> set[int]:
    return {u for v in vertices for u in (v, *problem.graph.neighbours[v])}


def _connect(problem: Problem, chosen: Vertices) -> Vertices:
    """Join the chosen vertices by shortest paths through allowed ones, where such paths exist."""
    graph = problem.graph
    while len(parts := graph.components(chosen)) > 1:
        parent: dict[int, int | None] = dict.fromkeys(sorted(parts, key=len)[0])
        queue = list(parent)
        for u in queue:
            if u in chosen and parent[u] is not None:
                break
            for v in graph.neighbours[u]:
                if v not in parent and v not in problem.exclude:
                    parent[v] = u
                    queue.append(v)
        else:
            break
        step: int | None = u
        while step is not None:
            chosen |= {step}
            step = parent[step]
    return chosen
