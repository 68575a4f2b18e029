"""The mixed integer program of Jovanovic and Voss, as Bläsius and Göttlicher state it.

It runs on the user's graph with no reduction, so that it can serve as a baseline.
"""

from collections.abc import Iterator

from mip import BINARY, Model, Var, xsum

from core.problem import Problem
from core.rules.shapes import Role, neighbour_rows
from solvers.runtime.cbc import choice_variables, minimise, new_model, relaxation_events
from solvers.runtime.events import Bound, Event, Found
from solvers.runtime.method import Search

#: CBC overruns its limit, and whatever it holds when the worker is stopped is lost.
_SHARE_OF_TIME = 0.9


def solve(search: Search) -> Iterator[Event]:
    model = new_model(cuts=True, seed=search.seed)
    x = build(model, search.problem)
    yield None
    objective = list(zip(search.problem.costs.vertex, x, strict=True))
    yield from relaxation_events(model, objective)
    answer = minimise(model, objective, x, search.seconds_left * _SHARE_OF_TIME)
    if answer.chosen is not None:
        yield Found(answer.chosen)
    yield Bound(answer.bound)


def build(model: Model, problem: Problem) -> list[Var]:
    """Add the model, and return x. Vertex v is observed at step s[v], by w if p[w, v].

    The weak step is our addition: p[v, v] says that v is observed by being surrounded.
    """
    graph, rule = problem.graph, problem.rule
    neighbours, big_m = graph.neighbours, graph.n
    shape = neighbour_rows(graph, rule)
    assert shape is not None, "the rule has the step of power domination"
    x = choice_variables(model, problem)
    s = [model.add_var(lb=1, ub=graph.n) for _ in range(graph.n)]
    p = {
        (w, v): model.add_var(var_type=BINARY)
        for w, role in shape.role.items()
        for v in (*neighbours[w], *([w] if role is Role.MEMBER else []))
    }
    for v in range(graph.n):
        closed = (v, *neighbours[v])
        incoming = [p[w, v] for w in closed if (w, v) in p]
        outgoing = [p[v, w] for w in closed if (v, w) in p]
        for t in closed:  # (2) a sensor observes its neighbourhood in step 1
            model.add_constr(s[v] <= x[t] + big_m * (1 - x[t]))
        # (3) every vertex is dominated or propagated to
        model.add_constr(s[v] <= big_m * (xsum(x[t] for t in closed) + xsum(incoming)))
        for arcs in (incoming, outgoing):  # (4) and (5): at most one propagation in, and one out
            if arcs:
                model.add_constr(xsum(arcs) <= 1)
    for (w, v), arc in p.items():
        for t in (w, *neighbours[w]):  # (6) w propagates after the rest of its neighbourhood is observed
            if t != v:
                model.add_constr(s[v] >= s[t] + 1 - big_m * (1 - arc))
    return x
