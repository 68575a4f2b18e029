"""Domination, total domination and weighted total domination."""

from functools import partial

from core.domination_bounds import Theorem, failed_condition
from core.problem import Problem
from solvers.domination.randomised import weighted_for
from solvers.method import Method, Option, Plan

F1 = Method(
    "f1",
    "Integer program F1 of Álvarez-Miranda and Sinnl: facility location with arc variables.",
    "solvers.domination.f1:solve",
    frozenset({"weighted-total-domination"}),
    frozenset({Option.INCLUDE, Option.EXCLUDE, Option.CONNECTED, Option.ROUNDS}),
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

METHODS: tuple[Method, ...] = (F1, *RANDOMISED.values())


def plan(problem: Problem) -> Plan:
    """What `auto` runs; empty leaves the problem to the generic method."""
    return ((F1,),) if problem.rule.pays_for_edges else ()
