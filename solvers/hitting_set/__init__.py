"""Methods for every rule. The generic one knows a rule only through `core`, so it solves new rules too."""

from core.problem import Problem
from core.rules import RULES
from solvers.hitting_set.masks import SPREAD_OF, Spread
from solvers.method import Method, Option, Plan

#: Up to this size plain Python answers at once, and no second process is started.
TINY = 14
#: Up to this size one lane needs no kernel, so that an answer does not wait for numba.
CLASSROOM = 32
MOST_BRANCHING_VERTICES = 128
#: Beyond these the timed program is too weak, or too large to build.
_MOST_TIMED_ROUNDS, _MOST_TIMED_VARIABLES = 6, 100_000


def _too_large(problem: Problem) -> str | None:
    return (
        f"takes at most {MOST_BRANCHING_VERTICES} vertices"
        if problem.graph.n > MOST_BRANCHING_VERTICES
        else None
    )


def _unless_rounds(problem: Problem) -> str | None:
    return "needs --rounds" if problem.rounds is None else None


HITTING_SET = Method(
    "hitting-set",
    "Finds forts that a candidate misses and re-solves with CBC; works for every rule and option.",
    "solvers.hitting_set.generic:solve",
    frozenset(name for name, rule in RULES.items() if not rule.pays_for_edges),
    frozenset(Option),
)
BRANCHING = Method(
    "branching",
    "Compiled branch and bound over the sets that every solution meets; any option, up to 128 vertices.",
    "solvers.hitting_set.branching:solve",
    frozenset(SPREAD_OF),
    frozenset(Option),
    objection=_too_large,
)
SMALL_BRANCHING = Method(
    "small-branching",
    "Branching in plain Python, which starts at once; for small graphs.",
    "solvers.hitting_set.small_branching:solve",
    frozenset(SPREAD_OF),
    frozenset(Option),
    objection=_too_large,
)
TIMED = Method(
    "timed",
    "An integer program with a variable for each force and round; for a small --rounds.",
    "solvers.hitting_set.timed:solve",
    frozenset(name for name, spread in SPREAD_OF.items() if spread not in (Spread.NOTHING, Spread.PSD)),
    frozenset(Option) - {Option.K},
    objection=_unless_rounds,
)

METHODS: tuple[Method, ...] = (HITTING_SET, BRANCHING, SMALL_BRANCHING, TIMED)


def plan(problem: Problem) -> Plan:
    if problem.rule.name in SPREAD_OF and (problem.connected or problem.rounds is not None):
        return branching_plan(problem)
    return ((HITTING_SET,),)


def branching_plan(problem: Problem) -> Plan:
    """Branching where the graph is small enough, beside an integer program unless it is very small."""
    if problem.graph.n <= TINY:
        return ((SMALL_BRANCHING,),)
    if problem.graph.n <= CLASSROOM:
        return ((SMALL_BRANCHING,), (BRANCHING,))
    if problem.graph.n <= MOST_BRANCHING_VERTICES:
        return ((BRANCHING,), (integer_program(problem),))
    return ((integer_program(problem),),)


def integer_program(problem: Problem) -> Method:
    rounds = problem.rounds or 0
    suits = 0 < rounds <= _MOST_TIMED_ROUNDS and 2 * problem.graph.m * rounds <= _MOST_TIMED_VARIABLES
    return TIMED if suits and not TIMED.refusal(problem) else HITTING_SET
