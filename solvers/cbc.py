"""CBC through python-mip, set up so that its "optimal" is exact. Import this only in a worker.

CBC cannot be interrupted, and its lazy constraints abort the process or give wrong optima. So
methods solve, add rows and solve again, and the worker is killed to stop them.
"""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass

from mip import BINARY, INTEGER, Model, OptimizationStatus, Var, minimize, xsum

from core.graph import Vertices
from core.problem import Problem

Term = tuple[int, Var]

#: The largest cost that CBC's floating-point tolerances still tell apart from its neighbours.
_SAFE_COST = 10**5
#: Costs above that are minimised this many digits at a time. These become coefficients of a row.
_DIGITS = 10**3


class CbcError(RuntimeError):
    """CBC ended in a state from which nothing can be concluded."""


@dataclass(frozen=True)
class Answer:
    """`chosen` is None when no solution was found; with `proved`, that means there is none."""

    chosen: Vertices | None
    #: No solution has a smaller objective. With `proved` and a solution, this is its objective.
    bound: int
    proved: bool


def new_model(*, cuts: bool = False, seed: int = 0) -> Model:
    """A quiet, single-threaded model with no optimality gap.

    Cuts and preprocessing double the fixed cost of a solve, so they are for hard models only.
    """
    model = Model(solver_name="CBC")
    model.verbose = 0
    model.threads = 1
    model.seed = seed % 2**31
    model.max_mip_gap = 0
    model.max_mip_gap_abs = 1e-6
    model.integer_tol = 1e-7
    if not cuts:
        model.cuts = 0
        model.preprocess = 0
    return model


def choice_variables(model: Model, problem: Problem) -> list[Var]:
    """One binary a vertex, fixed where the vertex is included or excluded."""
    chosen = [model.add_var(var_type=BINARY) for _ in range(problem.graph.n)]
    for v in problem.include:
        chosen[v].lb = 1
    for v in problem.exclude:
        chosen[v].ub = 0
    return chosen


def minimise(
    model: Model, objective: Sequence[Term], binaries: Sequence[Var], seconds: float = math.inf
) -> Answer:
    """Minimise an objective with non-negative integer costs of any size, exactly.

    Returns the indices of the `binaries` that are 1. Every variable of the objective must be
    whole in some optimal solution. Costs too large for CBC are split into digits: the leading ones
    are minimised first, and a whole variable then carries their excess into the next stage.
    """
    deadline = time.monotonic() + seconds
    common = math.gcd(*(cost for cost, _ in objective)) or 1
    rest = [(cost // common, var) for cost, var in objective if cost]
    settled, chosen = 0, None
    scaffolding: list[object] = []
    carries: list[Var] = []
    try:
        while True:
            largest = max((cost for cost, _ in rest), default=0)
            place = 1
            while largest > _SAFE_COST and largest // place > _DIGITS:
                place *= 10
            if place > 1 and not scaffolding:
                # A vertex of the relaxation may turn fractional once the rows below are added.
                for _, var in rest:
                    if var.var_type == "C":
                        var.var_type = INTEGER
            leading = [(cost // place, var) for cost, var in rest if cost >= place]
            stage = _optimise(model, leading, binaries, deadline - time.monotonic())
            if stage.chosen is None and stage.proved and chosen is not None:
                raise CbcError("CBC lost a solution between two stages of an objective.")
            chosen = chosen if stage.chosen is None else stage.chosen
            settled += stage.bound * place
            rest = [(cost % place, var) for cost, var in rest if cost % place]
            if not stage.proved or stage.chosen is None or not rest:
                return Answer(chosen, settled * common, stage.proved)
            # A better solution exceeds the leading optimum by at most what this one has left over.
            spare = sum(cost * round(var.x) for cost, var in rest) // place
            excess = xsum(cost * var for cost, var in leading) - stage.bound
            if spare:
                carries.append(model.add_var(ub=spare, var_type=INTEGER))
                rest.append((place, carries[-1]))
                excess -= carries[-1]
            scaffolding.append(model.add_constr(excess <= 0))
    finally:
        if scaffolding:
            model.remove([*scaffolding, *carries])


def _optimise(model: Model, objective: Sequence[Term], binaries: Sequence[Var], seconds: float) -> Answer:
    if not model.num_rows:  # CBC does not solve a model without rows
        model.add_constr(xsum(model.vars) >= 0)
    if objective:
        model.objective = minimize(xsum(cost * var for cost, var in objective))
    else:
        for var in model.vars:
            var.obj = 0
    status = model.optimize(max_seconds=max(seconds, 0.01))
    if status in (OptimizationStatus.INFEASIBLE, OptimizationStatus.INT_INFEASIBLE):
        # When its time runs out in preprocessing, CBC says "infeasible" too.
        return Answer(None, 0, math.isinf(seconds))
    if status not in (OptimizationStatus.OPTIMAL, OptimizationStatus.FEASIBLE):
        if status is OptimizationStatus.NO_SOLUTION_FOUND and math.isfinite(seconds):
            return Answer(None, 0, False)
        raise CbcError(f"CBC ended with status {status.name}.")
    chosen = frozenset(i for i, var in enumerate(binaries) if var.x > 0.5)
    value = round(sum(cost * var.x for cost, var in objective))
    if status is OptimizationStatus.OPTIMAL:
        return Answer(chosen, value, True)
    bound = model.objective_bound or 0
    return Answer(chosen, max(0, min(value, math.ceil(bound - 1e-4 - 1e-7 * abs(bound)))), False)
