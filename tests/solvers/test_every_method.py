"""Whatever is in the registry is held to brute force, with every option that it claims."""

import pickle

import pytest

from core.problem import make_problem
from core.rules import RULES
from solvers.registry import METHODS, methods_for, plan
from tests.oracle import all_graphs, assert_agrees_with_brute_force, random_problem

CASES = [(method, name) for method in METHODS for name in sorted(method.problems)]


@pytest.mark.parametrize(("method", "name"), CASES, ids=[f"{name}:{method.name}" for method, name in CASES])
def test_method_agrees_with_brute_force(method, name):
    problems = (random_problem(seed, name, method.options, most_vertices=8) for seed in range(2000))
    accepted = (problem for problem in problems if method.refusal(problem) is None)
    for _ in range(30):
        assert_agrees_with_brute_force(next(accepted), method)


def test_every_method_can_be_sent_to_a_worker():
    assert pickle.loads(pickle.dumps(METHODS)) == METHODS


@pytest.mark.parametrize("name", RULES)
def test_auto_plans_only_methods_that_accept_the_problem_and_one_that_proves(name):
    for seed in range(100):
        problem = random_problem(seed, name, most_vertices=random_size(seed))
        lanes = plan(problem)
        assert 1 <= len(lanes) <= 2
        assert all(method.refusal(problem) is None for lane in lanes for method in lane)
        assert any(method.exact for lane in lanes for method in lane)


def random_size(seed):
    return (8, 40, 150)[seed % 3]


@pytest.mark.parametrize("name", RULES)
def test_method_names_are_distinct_within_a_problem(name):
    names = [method.name for method in methods_for(name)]
    assert len(set(names)) == len(names)


@pytest.mark.parametrize(("name", "rounds"), [("hitting-set", None), ("portfolio", None), ("timed", 2)])
def test_what_auto_leans_on_agrees_on_all_graphs_up_to_six_vertices(name, rounds):
    (method,) = [method for method in methods_for("zero-forcing") if method.name == name]
    for graph in all_graphs(6):
        assert_agrees_with_brute_force(make_problem(graph, "zero-forcing", rounds=rounds), method)
