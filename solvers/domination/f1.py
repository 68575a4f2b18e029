"""Formulation F1 of Álvarez-Miranda and Sinnl for weighted total domination."""

from collections.abc import Iterator

from mip import Model, Var, xsum

from core.problem import Problem
from solvers.cbc import Term, choice_variables, minimise, new_model
from solvers.connectivity import separate
from solvers.events import Bound, Event, Found
from solvers.hitting_set.greedy import first_solution
from solvers.method import Search


def solve(search: Search) -> Iterator[Event]:
    problem = search.problem
    yield Found(first_solution(problem, search.best))
    model = new_model(cuts=True)
    x = choice_variables(model, problem)
    objective = formulate(model, problem, x)
    while True:
        answer = minimise(model, objective, x)
        assert answer.chosen is not None
        yield Bound(answer.bound)
        if not (problem.connected and separate(model, problem.graph, x, answer.chosen)):
            yield Found(answer.chosen)
            return


def formulate(model: Model, problem: Problem, x: list[Var]) -> list[Term]:
    graph, costs = problem.graph, problem.costs
    objective = list(zip(costs.vertex, x, strict=True))
    entering: list[list[Var]] = [[] for _ in x]
    for (i, j), cost in zip(graph.edges.tolist(), costs.edge, strict=True):
        y = model.add_var(ub=1)
        model.add_constr(y >= x[i] + x[j] - 1)  # YZLINK
        objective.append((cost, y))
        for tail, head in ((i, j), (j, i)):
            z = model.add_var(ub=1)
            model.add_constr(y + z <= x[tail])  # XZLINK2L
            entering[head].append(z)
            objective.append((cost, z))
    for i in range(graph.n):
        model.add_constr(xsum(x[j] for j in graph.neighbours[i]) >= 1)  # TDOM
        model.add_constr(x[i] + xsum(entering[i]) == 1)  # XZLINK1
    return objective
