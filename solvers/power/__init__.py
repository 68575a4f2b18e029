"""Power domination and weak power domination."""

from collections.abc import Iterator
from dataclasses import replace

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


def _too_large_to_search(problem: Problem) -> str | None:
    return "takes at most 5,000 vertices" if problem.graph.n > 5000 else None


FORT_COVER = Method(
    "fort-cover",
    "Reductions, then a hitting set of many small forts, led by local search; the method for grids.",
    "solvers.power.fort_cover:solve",
    _PROBLEMS,
    _OPTIONS,
)
MINIMUM_FORTS = Method(
    "minimum-forts",
    "Reductions, then a hitting set of minimum fort neighbourhoods, each found by an integer program.",
    "solvers.power.minimum_forts:solve",
    _PROBLEMS,
    _OPTIONS,
)
REDUCE_FIRST = Method(
    "reduce-first",
    "Reductions, then the generic hitting set; starts at once, and suits small graphs.",
    "solvers.power.reduce_first:solve",
    _PROBLEMS,
    _OPTIONS,
)
SEARCH = Method(
    "search",
    "Tries ever more sensors, branching on small forts; for dense graphs with a small optimum.",
    "solvers.power.search:solve",
    _PROBLEMS,
    _OPTIONS,
    objection=_too_large_to_search,
)
LOCAL_SEARCH = Method(
    "local-search",
    "A greedy set at once on a graph of any size, then swaps that improve it; usually no proof.",
    "solvers.power.local_search:solve",
    _PROBLEMS,
    _OPTIONS,
    exact=False,
)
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

METHODS: tuple[Method, ...] = (FORT_COVER, SEARCH, TREE, LOCAL_SEARCH, REDUCE_FIRST, MINIMUM_FORTS, MILP)

#: Up to _TINY vertices plain Python is always quick; up to _CLASSROOM it often is, so it runs first.
_TINY, _CLASSROOM = 24, 300


def plan(problem: Problem) -> Plan:
    """What `auto` runs; empty leaves the problem to the generic method."""
    if FORT_COVER.refusal(problem):
        return ()
    n = problem.graph.n
    if n <= _TINY:
        return ((REDUCE_FIRST,),)
    if TREE.refusal(problem) is None:
        # On a small forest, forts to look at are worth a few milliseconds.
        return ((REDUCE_FIRST,),) if n <= _CLASSROOM else ((TREE,),)
    if n <= _CLASSROOM:
        return (REDUCE_FIRST,), (SEARCH if _few_sensors_likely(problem) else FORT_COVER,)
    return (FORT_COVER,), (replace(LOCAL_SEARCH, entry="solvers.power.local_search:keep_improving"),)


def _few_sensors_likely(problem: Problem) -> bool:
    """Small, all propagating, and with hardly a vertex of degree two or less."""
    graph = problem.graph
    thin = int((graph.degrees < 3).sum())
    return graph.n <= 130 and not problem.rule.zero_injection and 10 * thin <= graph.n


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
