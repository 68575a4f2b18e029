"""The generic method: it knows a rule only through `core`, so it solves every rule."""

from core.problem import Problem
from core.rules import RULES
from solvers.method import Method, Option, Plan

HITTING_SET = Method(
    "hitting-set",
    "Finds forts that a candidate misses and re-solves with CBC; works for every rule and option.",
    "solvers.hitting_set.generic:solve",
    frozenset(name for name, rule in RULES.items() if not rule.pays_for_edges),
    frozenset(Option),
)

METHODS: tuple[Method, ...] = (HITTING_SET,)


def plan(problem: Problem) -> Plan:
    return ((HITTING_SET,),)
