"""Solves a formulation with CBC: rounds of cuts on the relaxation, then the integer program."""

import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import count

from mip import Model, xsum

from solvers.cbc import CbcError, minimise, new_model, relax
from solvers.domination import formulations
from solvers.domination.formulations import Program, Separator
from solvers.domination.greedy import greedy_set, rounded_set
from solvers.domination.inequalities import cut_vertices, separators
from solvers.domination.instance import Instance
from solvers.domination.part import Part
from solvers.domination.parts import solve_in_parts
from solvers.method import Search, Solver

Formulation = Callable[[Model, Instance], Program]

#: As in the paper.
_ROUNDS_OF_CUTS = 10
#: CBC's own cuts pay on large sparse parts, whose gap is small. On others they only slow the tree.
_MOST_WITHOUT_CUTS = 400
#: CBC reports nothing while it runs, so it gets turns of growing length, and starts afresh in each.
_FIRST_TURN_SECONDS = 4.0
_TURN_GROWTH = 6


def _solve_part(formulate: Formulation, heuristics: bool, part: Part, search: Search) -> Iterator[None]:
    instance = part.instance
    if heuristics:
        part.offer(greedy_set(instance))
        yield
    model = new_model(cuts=instance.n > _MOST_WITHOUT_CUTS, seed=search.seed)
    program = formulate(model, instance)
    if instance.connected:
        _require_backbone(model, program, instance)
    began = time.monotonic()
    yield from _relax(model, program, heuristics, part)
    turn = max(_FIRST_TURN_SECONDS, 5 * (time.monotonic() - began))
    while True:
        seconds = _seconds_for(turn, search)
        answer = minimise(
            model, program.objective, program.x, seconds, start=part.best if heuristics else None
        )
        _raise_bound(part, program, answer.bound)
        if answer.chosen is not None:
            part.offer(answer.chosen)
            if heuristics:
                part.offer(rounded_set(instance, [i in answer.chosen for i in range(instance.n)]))
            added = _separate(model, program.lazy)
            for separator in separators(instance, answer.chosen) if instance.connected else ():
                model.add_constr(xsum(program.x[i] for i in sorted(separator)) >= 1)
                added = True
            if answer.proved and not added:
                return
        if not answer.proved and seconds >= turn:
            turn *= _TURN_GROWTH
        yield


def _require_backbone(model: Model, program: Program, instance: Instance) -> None:
    """A connected dominating set holds the inner vertices of a spanning tree, which has n - 1 edges."""
    for v in cut_vertices(instance):
        program.x[v].lb = 1
    branches = xsum((len(row) - 1) * x_i for row, x_i in zip(instance.rows, program.x, strict=True))
    model.add_constr(branches >= instance.n - 2)


def _seconds_for(turn: float, search: Search) -> float:
    """The last turn ends just before the time limit, so that its set and bound are not lost."""
    left = 0.95 * search.seconds_left - 0.1
    return left if 0.1 < left < 2 * turn else turn


def _raise_bound(part: Part, program: Program, objective: int) -> None:
    if objective > part.score * program.scale:
        raise CbcError("CBC's bound is above a known solution.")
    part.raise_bound(-(-objective // program.scale))


def _relax(model: Model, program: Program, heuristics: bool, part: Part) -> Iterator[None]:
    for rounds in count():
        relaxation = relax(model, program.objective)
        part.relaxation = relaxation.value / program.scale
        if heuristics:
            part.offer(rounded_set(part.instance, [x_i.x for x_i in program.x]))
        more = _separate(model, [*program.lazy, *(program.valid if rounds < _ROUNDS_OF_CUTS else ())])
        _raise_bound(part, program, relaxation.bound)
        yield
        if not more:
            return


def _separate(model: Model, families: Sequence[Separator]) -> bool:
    violated = [constraint for family in families for constraint in family()]
    for constraint in violated:
        model.add_constr(constraint)
    return bool(violated)


def _solver(formulate: Formulation, *, heuristics: bool) -> Solver:
    return partial(solve_in_parts, engine=partial(_solve_part, formulate, heuristics))


solve_covering = _solver(formulations.covering, heuristics=True)
solve_f1 = _solver(partial(formulations.f1, plus=False), heuristics=False)
solve_f2 = _solver(partial(formulations.f2, plus=False), heuristics=False)
solve_f1_plus = _solver(partial(formulations.f1, plus=True), heuristics=True)
solve_f2_plus = _solver(partial(formulations.f2, plus=True), heuristics=True)
solve_ma1 = _solver(formulations.ma1, heuristics=False)
solve_ma2 = _solver(formulations.ma2, heuristics=False)
solve_ma3 = _solver(formulations.ma3, heuristics=False)
