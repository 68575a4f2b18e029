"""Whether a problem has any solution, and why not.

Rules are monotone, so it is enough to try the largest sets that the side conditions allow.
"""

from dataclasses import dataclass

from core.forts import nearby_fort
from core.graph import Vertices
from core.phrases import counted
from core.problem import Problem
from core.rules import Reach
from core.rules.rule import named
from core.trace import run


@dataclass(frozen=True)
class Obstacle:
    """Why no set works."""

    reason: str
    #: A fort that no allowed vertex can break, where that is the reason.
    fort: Vertices | None = None


def largest_solution(problem: Problem) -> Vertices | Obstacle:
    """A solution to which no allowed vertex can be added, or the reason that there is none."""
    graph = problem.graph
    allowed = frozenset(range(graph.n)) - problem.exclude
    if problem.unobserved(allowed):
        return _obstacle(problem, allowed)
    if not problem.connected or not allowed:
        return allowed
    parts = [frozenset(part) for part in graph.components(allowed) if problem.include.issubset(part)]
    if not parts:
        return Obstacle("No connected set of allowed vertices holds all the included vertices.")
    parts.sort(key=len)
    while parts:
        part = parts.pop()
        trace = run(graph, problem.rule, part, problem.rounds)
        if trace.complete:
            return part
        if problem.rounds is None:
            # A solution must break this fort, which rules out most other parts without a run.
            fort = nearby_fort(graph, problem.rule, trace.unobserved, min(trace.unobserved))
            breakers = problem.rule.breakers(graph, fort)
            parts = [other for other in parts if not breakers.isdisjoint(other)]
    return Obstacle(
        "No connected set works: the allowed vertices fall into parts, and no one part is enough."
    )


def _obstacle(problem: Problem, allowed: Vertices) -> Obstacle:
    graph, rule = problem.graph, problem.rule
    left = run(graph, rule, allowed).unobserved
    if not left:
        assert problem.rounds is not None
        late = run(graph, rule, allowed, problem.rounds).unobserved
        return Obstacle(
            f"Even with every allowed vertex chosen, {counted(problem.rounds, 'round')} "
            f"would leave {named(graph, late)} {rule.words.unobserved}."
        )
    fort = nearby_fort(graph, rule, left, min(left))
    them = named(graph, fort)
    if not graph.neighbours[min(fort)]:
        cause = ", so it has no neighbour to choose" if rule.reach is Reach.OPEN else " and excluded"
        return Obstacle(f"Vertex {them} is isolated{cause}.", fort)
    if not rule.spreads:
        return Obstacle(f"Every vertex that could dominate {them} is excluded.", fort)
    what = "it is" if rule.reach is Reach.SELF else "its neighbourhood is"
    return Obstacle(f"The set {{{them}}} is a {rule.words.fort}, and {what} wholly excluded.", fort)
