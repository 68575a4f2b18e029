"""Implicit hitting set with minimum fort neighbourhoods, each found by an integer program.

This is the method of Smith and Hicks, with the start and the inequalities ST of Dumollard,
Le Bozec-Chiffolleau and Neto. Its rows are few and strong, and dear to find.
"""

from collections.abc import Iterator

from mip import xsum

from core.problem import Problem
from core.trace import stalled
from solvers.generic.fort_models import minimum_fort_neighbourhood
from solvers.generic.greedy import indispensable
from solvers.power.reductions.conflicts import st_pairs
from solvers.runtime.cbc import choice_variables, minimise, new_model
from solvers.runtime.events import Event, FortsFound, Found, Tried
from solvers.runtime.method import Search


def solve(search: Search) -> Iterator[Event]:
    problem, graph, rule = search.problem, search.problem.graph, search.problem.rule
    preferred, allowed = (
        _by_domination_relaxation(problem),
        [int(v not in problem.exclude) for v in range(graph.n)],
    )
    model = new_model()
    s = choice_variables(model, problem)
    for (u, v), _ in st_pairs(problem):
        model.add_constr(s[u] + s[v] <= 1)
    candidate = problem.include
    while True:
        # Extend the candidate to a minimal solution, and add a row for each sensor that this takes.
        frontier, added = stalled(graph, rule, candidate), []
        for v in indispensable(frontier, [v for v in reversed(preferred) if v not in candidate]):
            added.append(v)
            fort = minimum_fort_neighbourhood(graph, rule, frontier.unobserved, cost=allowed).chosen
            assert fort is not None, "what a set leaves unobserved is a fort"
            model.add_constr(xsum(s[u] for u in sorted(rule.breakers(graph, fort))) >= 1)
            yield FortsFound((fort,))
        yield Found(candidate.union(added))
        chosen = minimise(model, list(zip(problem.costs.vertex, s, strict=True)), s).chosen
        assert chosen is not None, "the conflicts leave an optimal set"
        candidate = chosen
        if search.explain:
            yield Tried(candidate)
        yield search.below_best(problem.score(candidate))


def _by_domination_relaxation(problem: Problem) -> list[int]:
    """The allowed vertices by falling value in the relaxation of the dominating set problem (MDS)."""
    graph, cost = problem.graph, problem.costs.vertex
    model, dearest = new_model(), max(1, *cost)
    x = {v: model.add_var(ub=1, obj=cost[v] / dearest) for v in range(graph.n) if v not in problem.exclude}
    model.add_constr(xsum(x.values()) >= 1)
    for v in sorted(problem.unobserved(problem.include)):
        if row := sorted(problem.rule.breakers(graph, (v,)) - problem.exclude):
            model.add_constr(xsum(x[u] for u in row) >= 1)
    model.optimize(relax=True)
    return sorted(x, key=lambda v: (-round(x[v].x or 0, 6), cost[v]))
