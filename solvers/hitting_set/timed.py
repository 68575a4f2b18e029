"""An integer program with a variable for each force and round. It needs no big M, unlike Model 1."""

from collections.abc import Iterator

from mip import BINARY, LinExpr, Model, Var, xsum

from core.problem import Problem
from core.rules import Reach
from solvers.cbc import choice_variables, minimise, new_model, relaxation_events
from solvers.connectivity import Separators
from solvers.events import Bound, Event, Found
from solvers.hitting_set.greedy import finish, first_solution
from solvers.hitting_set.masks import SPREAD_OF, Spread
from solvers.method import Search

_FIRST_SECONDS = 2.0


def solve(search: Search) -> Iterator[Event]:
    problem = search.problem
    yield Found(first_solution(problem, search.best))
    model = new_model(cuts=True, seed=search.seed)
    s = choice_variables(model, problem)
    _finish_in_time(model, problem, s)
    separators, seconds = Separators(model, problem.graph, s), _FIRST_SECONDS
    objective = list(zip(problem.costs.vertex, s, strict=True))
    yield from relaxation_events(model, objective)
    while True:
        answer = minimise(model, objective, s, seconds)
        if answer.chosen is not None:
            yield Found(finish(problem, answer.chosen, search.best, seconds=0.2))
            if problem.connected:
                separators.cut_off(answer.chosen)
        yield Bound(answer.bound)
        if not answer.proved:
            seconds *= 4


def _finish_in_time(model: Model, problem: Problem, s: list[Var]) -> None:
    """x[v] is at most 1 if v is observed by the end of this round, and y[u, v] if u has forced it by then."""
    graph, rule, around = problem.graph, problem.rule, problem.graph.neighbours
    assert problem.rounds is not None
    spread, rounds = SPREAD_OF[rule.name], min(problem.rounds, graph.n)
    start: list[LinExpr] = [xsum([own]) for own in s]
    if rule.reach is Reach.CLOSED and rounds:
        start, rounds = [xsum([model.add_var(var_type=BINARY)]) for _ in s], rounds - 1
        for v, own in enumerate(start):
            model.add_constr(own <= xsum(s[u] for u in (v, *around[v])))
    sources = [u for u in range(graph.n) if around[u] and rule.propagates(graph, u)]
    # The weak step is a force of u on itself, which waits for all its neighbours.
    targets = {u: (*around[u], u) if spread is Spread.WEAK else around[u] for u in sources}
    x, earlier = start, dict[tuple[int, int], Var]()
    for _ in range(rounds):
        y = {(u, v): model.add_var(var_type=BINARY) for u in sources for v in targets[u]}
        for u in sources:
            fired = xsum(y[u, v] for v in targets[u])
            for w in around[u] if spread is Spread.SKEW else (*around[u], u):
                # u forces once: either w in an earlier round, or another vertex after w is observed.
                model.add_constr(fired - y.get((u, w), 0) + earlier.get((u, w), 0) <= x[w])
            model.add_constr(fired <= 1)
        for arc, before in earlier.items():
            model.add_constr(before <= y[arc])
        x, earlier = [start[v] + xsum(y.get((u, v), 0) for u in (*around[v], v)) for v in range(graph.n)], y
    for own in x:
        model.add_constr(own == 1)
