"""Domination, total domination and weighted total domination."""

from core.problem import Problem
from solvers.method import Method, Option, Plan

F1 = Method(
    "f1",
    "Integer program F1 of Álvarez-Miranda and Sinnl: facility location with arc variables.",
    "solvers.domination.f1:solve",
    frozenset({"weighted-total-domination"}),
    frozenset({Option.INCLUDE, Option.EXCLUDE, Option.CONNECTED, Option.ROUNDS}),
)

METHODS: tuple[Method, ...] = (F1,)


def plan(problem: Problem) -> Plan:
    """What `auto` runs; empty leaves the problem to the generic method."""
    return ((F1,),) if problem.rule.pays_for_edges else ()
