"""Power domination and weak power domination."""

from collections.abc import Iterator

from core.errors import InputError
from core.feasibility import Obstacle, largest_solution
from core.problem import Problem
from solvers.events import Reduced
from solvers.method import Method, Option, Plan, options_of

_PROBLEMS = frozenset({"power-domination", "weak-power-domination"})
_OPTIONS = frozenset({Option.WEIGHTS, Option.ZERO_INJECTION, Option.INCLUDE, Option.EXCLUDE, Option.K})


def _unless_forest(problem: Problem) -> str | None:
    graph = problem.graph
    forest = graph.m <= graph.n and graph.m == graph.n - len(graph.components())
    return None if forest else "needs a graph without cycles"


TREE = Method(
    "tree",
    "Dynamic programming in linear time, for trees and forests.",
    "solvers.power.tree:solve",
    _PROBLEMS,
    _OPTIONS,
    objection=_unless_forest,
)
MILP = Method(
    "milp",
    "The Jovanovic–Voss integer program, with a step number for each vertex; a slow baseline.",
    "solvers.power.milp:solve",
    _PROBLEMS,
    _OPTIONS - {Option.K},
)

METHODS: tuple[Method, ...] = (TREE, MILP)


def plan(problem: Problem) -> Plan:
    """What `auto` runs; empty leaves the problem to the generic method."""
    return ()


def reduction_refusal(problem: Problem) -> str | None:
    """Why the reductions do not apply to `problem`, as a sentence; None if they do."""
    if problem.rule.name not in _PROBLEMS:
        return "The reductions are for power domination and weak power domination."
    if unsupported := sorted(option.value for option in options_of(problem) - _OPTIONS):
        return f"The reductions are not safe with {' or '.join(unsupported)}."
    return None


def reduction_steps(problem: Problem) -> Iterator[Reduced]:
    """A worker job: every reduction in order. What is never removed is the kernel.

    Removing a vertex takes its edges with it. A sensor is removed too, once its work is done.
    """
    from solvers.power.reductions.sentences import explained_steps

    if refusal := reduction_refusal(problem):
        raise InputError(refusal)
    if isinstance(obstacle := largest_solution(problem), Obstacle):
        raise InputError(obstacle.reason)
    yield from explained_steps(problem)
