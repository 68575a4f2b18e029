"""Every method, and the automatic choice among them."""

from core.errors import InputError
from core.problem import Problem
from solvers import domination, forcing, hitting_set, power
from solvers.method import Method, Plan

AUTO = "auto"
_FAMILIES = (power, forcing, domination, hitting_set)

METHODS: tuple[Method, ...] = tuple(method for family in _FAMILIES for method in family.METHODS)


def methods_for(problem_name: str) -> list[Method]:
    """The methods of one problem. Their names are distinct; other problems may reuse them."""
    return [method for method in METHODS if problem_name in method.problems]


def plan(problem: Problem, name: str = AUTO) -> Plan:
    """What to run for the method called `name`; an error if it cannot take the problem."""
    if name == AUTO:
        return next(lanes for family in _FAMILIES if (lanes := family.plan(problem)))
    methods = methods_for(problem.rule.name)
    for method in methods:
        if method.name == name:
            if refusal := method.refusal(problem):
                raise InputError(refusal)
            return ((method,),)
    names = ", ".join([AUTO, *(method.name for method in methods)])
    raise InputError(f"There is no method '{name}' for {problem.rule.name}; choose one of {names}.")
