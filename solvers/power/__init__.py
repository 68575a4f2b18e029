"""Power domination and weak power domination."""

from core.problem import Problem
from solvers.method import Method, Plan

METHODS: tuple[Method, ...] = ()


def plan(problem: Problem) -> Plan:
    """What `auto` runs; empty leaves the problem to the generic method."""
    return ()
