from random import Random

import networkx as nx
import pytest

from core.problem import make_problem
from solvers.events import Reduced
from solvers.forcing import SMALL_WAVEFRONT
from solvers.forcing.reductions import REDUCTIONS, Draft, pendant_paths, twins
from solvers.lane import Settings, run_lane
from tests.forcing_cases import PLAIN, lumpy_problem
from tests.oracle import from_nx, optimal_sets, subsets


def forces_all(pattern, chosen):
    white = set(range(pattern.n)) - chosen
    while forced := {
        v
        for row in pattern.rows
        if white.isdisjoint(row.needs) and len(white.intersection(row.targets)) <= pattern.k
        for v in white.intersection(row.targets)
    }:
        white -= forced
    return not white


def solve_by_brute_force(draft):
    chosen = set()
    for pattern in draft.patterns():
        best = min((own for own in subsets(range(pattern.n)) if forces_all(pattern, own)), key=pattern.score)
        chosen.update(pattern.vertex[v] for v in best)
    return chosen | draft.chosen


@pytest.mark.parametrize(
    "reductions",
    [(), *((reduction,) for reduction in REDUCTIONS), REDUCTIONS],
    ids=lambda reductions: "+".join(reduction.__name__ for reduction in reductions) or "components",
)
def test_reduction_keeps_the_optimum(reductions):
    applied = 0
    for seed in range(150):
        problem = lumpy_problem(seed, "skew-forcing" if seed % 4 == 0 else "zero-forcing", PLAIN, 4, 8)
        if optimal := optimal_sets(problem):
            draft = Draft(problem)
            applied += sum(1 for reduction in reductions for _ in reduction(draft))
            assert solve_by_brute_force(draft) in optimal
    assert applied > 30 or not reductions


def test_no_tree_survives():
    for seed in range(20):
        tree = from_nx(nx.random_labeled_tree(Random(seed).randint(1, 200), seed=seed))
        problem = make_problem(tree, "zero-forcing")
        draft = Draft(problem)
        list(pendant_paths(draft))
        assert not draft.patterns()
        assert problem.accepts(draft.chosen)


def test_all_but_k_twins_are_chosen():
    draft = Draft(make_problem(from_nx(nx.complete_graph(7)), "zero-forcing", k=2))
    assert [len(step.chosen) for step in twins(draft)] == [5]


def test_reductions_are_reported_only_to_someone_who_watches():
    problem = make_problem(from_nx(nx.star_graph(4)), "zero-forcing")
    for explain, names in ((True, ["leaves"]), (False, [])):
        messages = run_lane(problem, (SMALL_WAVEFRONT,), Settings(explain=explain))
        assert [message.name for message in messages if isinstance(message, Reduced)] == names
