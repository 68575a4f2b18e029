"""Domination, total domination and weighted total domination."""

from functools import partial

from core.domination_bounds import Theorem, failed_condition
from core.problem import Problem
from solvers.domination.randomised import weighted_for
from solvers.method import Method, Option, Plan

_COVERS = frozenset({"domination", "total-domination"})
_PRICED = frozenset({"weighted-total-domination"})
_EVERY_OPTION = frozenset({Option.WEIGHTS, Option.INCLUDE, Option.EXCLUDE, Option.CONNECTED, Option.ROUNDS})
_UNCONNECTED = _EVERY_OPTION - {Option.CONNECTED}

#: Up to this many vertices, nothing waits for numba.
_CLASSROOM = 32
#: Beyond these numbers of edges, CBC does not get through the linear program in useful time.
_MOST_EDGES_FOR_CBC, _MOST_PRICED_EDGES_FOR_CBC = 1_000_000, 50_000
#: CBC is trusted with row coefficients up to this.
_MOST_PRICE_STEPS = 10_000

GREEDY = Method(
    "greedy",
    "A good set at once, on a graph of any size: a greedy start, then pruning or single moves.",
    "solvers.domination.greedy:solve",
    _COVERS | _PRICED,
    _EVERY_OPTION,
    exact=False,
)
LOCAL_SEARCH = Method(
    "local-search",
    "Improves the greedy set by compiled swaps until they stop paying; for large graphs.",
    "solvers.domination.local_search:solve",
    _COVERS | _PRICED,
    _UNCONNECTED,
    exact=False,
)
BRANCH_AND_BOUND = Method(
    "branch-and-bound",
    "Compiled search with Lagrangian bounds and local search; the fastest on dense graphs.",
    "solvers.domination.branch_and_bound:solve",
    _COVERS | _PRICED,
    _EVERY_OPTION,
)
DUAL_ASCENT = Method(
    "dual-ascent",
    "Branch and bound with dual ascent in plain Python; starts at once, and suits small graphs.",
    "solvers.domination.parts:solve_by_dual_ascent",
    _COVERS | _PRICED,
    _EVERY_OPTION,
)
COVERING = Method(
    "covering",
    "Safe reductions, then the covering integer program with CBC; the fastest on sparse graphs.",
    "solvers.domination.integer_programs:solve_covering",
    _COVERS,
    _EVERY_OPTION,
)


def _prices_too_fine(problem: Problem) -> str | None:
    """For formulations with edge weights inside their constraints."""
    if max(problem.costs.edge, default=0) <= _MOST_PRICE_STEPS:
        return None
    return "is exact only for weights of up to four significant digits; f1+ takes any"


def _formulation(name: str, description: str, *, prices_in_rows: bool = False) -> Method:
    entry = f"solvers.domination.integer_programs:solve_{name.replace('+', '_plus')}"
    objection = _prices_too_fine if prices_in_rows else None
    return Method(name, description, entry, _PRICED, _EVERY_OPTION, objection=objection)


F1 = _formulation("f1", "Integer program F1 of Álvarez-Miranda and Sinnl: facility location with arcs.")
F1_PLUS = _formulation("f1+", "F1 with lifted links, TDOMY and clique inequalities, and heuristics.")
F2 = _formulation("f2", "Integer program F2: F1 with its arcs projected out.", prices_in_rows=True)
F2_PLUS = _formulation(
    "f2+", "F2 with lifted rows, TDOMY and clique inequalities, and heuristics.", prices_in_rows=True
)
MA1 = _formulation("ma1", "A slow baseline: the first program of Ma, Cai and Yao, two variables an edge.")
MA2 = _formulation("ma2", "A slow baseline: their second program, with one variable an edge and a big M.")
MA3 = _formulation(
    "ma3", "A slow baseline: their third program, with no edge variables.", prices_in_rows=True
)

GRASP = Method(
    "grasp",
    "The best of 100 randomised greedy runs (the GRASP of Álvarez-Miranda and Sinnl).",
    "solvers.domination.genetic:solve_grasp",
    _PRICED,
    _UNCONNECTED,
    exact=False,
    repeats=True,
)
GENETIC = Method(
    "genetic",
    "The genetic algorithm of Álvarez-Miranda and Sinnl: GRASP sets are crossed, mutated and improved.",
    "solvers.domination.genetic:solve_genetic",
    _PRICED,
    _UNCONNECTED,
    exact=False,
    repeats=True,
)


def _failed_condition(theorem: Theorem, problem: Problem) -> str | None:
    return failed_condition(weighted_for(problem), theorem)


RANDOMISED = {
    theorem: Method(
        f"random-{name}",
        f"{theorem} of Dijkstra, Gagarin and Zverovich: a random set, {chance}, completed and pruned.",
        f"solvers.domination.randomised:solve_{name}",
        frozenset({"domination"}),
        frozenset({Option.WEIGHTS}),
        exact=False,
        repeats=True,
        objection=partial(_failed_condition, theorem),
    )
    for theorem, name, chance in (
        (Theorem.THREE, "uniform", "all vertices equally likely"),
        (Theorem.FIVE, "reciprocal", "chances inverse to weight"),
        (Theorem.SIX, "linear", "chances falling linearly with weight"),
    )
}

METHODS: tuple[Method, ...] = (
    *(BRANCH_AND_BOUND, DUAL_ASCENT, COVERING, F1, F1_PLUS, F2, F2_PLUS, MA1, MA2, MA3),
    *(GREEDY, LOCAL_SEARCH, GRASP, GENETIC, *RANDOMISED.values()),
)


def plan(problem: Problem) -> Plan:
    """What `auto` runs; empty for the other rules. One lane always does without numba.

    The compiled lane comes first because that one gets the idle worker, with its kernels still
    loaded. A worker that loses the race inside CBC is killed.
    """
    if problem.rule.name not in _COVERS | _PRICED:
        return ()
    graph, priced = problem.graph, problem.rule.pays_for_edges
    program = (F1_PLUS if _prices_too_fine(problem) else F2_PLUS) if priced else COVERING
    if graph.n <= _CLASSROOM:
        return ((DUAL_ASCENT,), (program,)) if problem.connected else ((DUAL_ASCENT,),)
    if graph.m > (_MOST_PRICED_EDGES_FOR_CBC if priced else _MOST_EDGES_FOR_CBC):
        return ((BRANCH_AND_BOUND,), (GREEDY,))
    return ((BRANCH_AND_BOUND,), (GREEDY, program))
