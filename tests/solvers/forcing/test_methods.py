"""The methods against brute force on all small graphs, and against each other on larger ones."""

import os
import pickle
from itertools import islice

import networkx as nx
import pytest

from core.graph import Graph
from core.problem import make_problem
from core.trace import run
from solvers import forcing, registry
from solvers.events import Tried
from solvers.forcing import decomposition, wavefront
from solvers.forcing.parts import Part
from solvers.forcing.reductions import Draft
from solvers.forcing.small_wavefront import small_wavefront
from solvers.hitting_set import BRANCHING, CLASSROOM, SMALL_BRANCHING
from solvers.lane import Improved, Settings, run_lane
from solvers.method import Option
from solvers.result import Status
from tests.forcing_cases import PLAIN, lumpy_problem
from tests.oracle import all_graphs, assert_agrees_with_brute_force, from_nx, is_fort, optimal_sets, run_here

RULES = sorted(forcing.FORCING_RULES)
GRAPHS = all_graphs(6)
WITHOUT_CBC = (
    *(forcing.WAVEFRONT, forcing.SMALL_WAVEFRONT, forcing.DECOMPOSITION, forcing.BRUTE_FORCE),
    *(forcing.CONNECTED[0], BRANCHING, SMALL_BRANCHING),
)
WITH_CBC = (
    forcing.ARCS,
    forcing.INFECTION,
    *forcing.FORT_COVERS,
    forcing.EXTENDED_COVER,
    *forcing.CONNECTED[1:],
)


def cubic(n, seed=1):
    return from_nx(nx.random_regular_graph(3, n, seed))


@pytest.mark.parametrize("name", RULES)
@pytest.mark.parametrize("connected", [False, True])
def test_searches_agree_with_brute_force_on_all_graphs_up_to_six_vertices(name, connected):
    for graph in GRAPHS:
        problem = make_problem(graph, name, connected=connected)
        optimal = optimal_sets(problem)
        for method in WITHOUT_CBC:
            if not method.refusal(problem):
                result = run_here(problem, method)
                assert result.settled
                assert result.best in (optimal or [None])


@pytest.mark.parametrize("method", WITH_CBC, ids=lambda method: method.name)
def test_integer_programs_agree_with_brute_force_on_small_graphs(method):
    """A call of CBC takes 20 ms or more, so each method gets a sample, unless FORTSCOPE_ALL_GRAPHS is set."""
    step = 1 if os.environ.get("FORTSCOPE_ALL_GRAPHS") else 40
    for graph in GRAPHS[WITH_CBC.index(method) % step :: step]:
        problem = make_problem(graph, "zero-forcing", connected=method in forcing.CONNECTED)
        assert_agrees_with_brute_force(problem, method)


@pytest.mark.parametrize("solver", [wavefront.wavefront, small_wavefront, decomposition.decomposition])
def test_part_solvers_are_exact_without_reductions_or_a_good_first_set(solver):
    for graph in GRAPHS:
        if graph.m and len(graph.components()) == 1:
            problem = make_problem(graph, "zero-forcing")
            part = Part(Draft(problem).whole(), frozenset(range(graph.n)), graph.n)
            for news in solver(part):
                part.learn(news)
            assert part.best in optimal_sets(problem)
            assert part.bound == len(part.best)


@pytest.mark.parametrize("name", ["zero-forcing", "skew-forcing"])
def test_methods_agree_with_each_other_on_larger_graphs(name):
    for seed in range(60):
        problem = lumpy_problem(seed, name, PLAIN, 14, 26)
        truth = run_here(problem, BRANCHING)
        for method in (forcing.WAVEFRONT, forcing.SMALL_WAVEFRONT, forcing.PORTFOLIO):
            result = run_here(problem, method)
            assert (result.status, result.score) == (truth.status, truth.score)


@pytest.mark.parametrize("seed", range(8))
def test_decomposition_and_wavefront_agree_beyond_one_machine_word(seed):
    grid = nx.grid_2d_graph(3, 24 + seed)
    grid.remove_edges_from(list(grid.edges)[seed::17])
    problem = make_problem(from_nx(grid), "zero-forcing")
    results = [run_here(problem, method) for method in (forcing.WAVEFRONT, forcing.DECOMPOSITION)]
    assert {(result.status, result.value) for result in results} == {(Status.OPTIMAL, results[0].value)}


def test_decomposition_agrees_with_wavefront_under_weights_and_marks():
    for seed in range(40):
        graph = lumpy_problem(seed, "zero-forcing", PLAIN, 22, 22).graph
        sparse = Graph.build(22, cubic(22, seed).edges[seed % 5 :], weights=graph.weights)
        problem = make_problem(sparse, RULES[1 + seed % 2], objective="weight", include={0}, exclude={1, 2})
        result = run_here(problem, forcing.DECOMPOSITION)
        assert result.settled
        assert result.score == run_here(problem, forcing.WAVEFRONT).score


def test_arcs_cuts_the_cycles_of_a_graph_that_no_reduction_touches():
    result = run_here(make_problem(from_nx(nx.petersen_graph()), "zero-forcing"), forcing.ARCS)
    assert (result.status, result.value) == (Status.OPTIMAL, 5)


def test_wavefront_ends_with_true_bounds_when_its_memory_is_full():
    problem = make_problem(cubic(50), "zero-forcing")
    part = Part.of(Draft(problem).whole())
    for news in wavefront.wavefront(part, memory_bytes=200_000):
        part.learn(news)
    assert 3 < part.bound < run_here(problem, forcing.WAVEFRONT).value <= len(part.best)
    assert problem.accepts(part.best)


def test_decomposition_gives_up_on_a_dense_graph_and_keeps_its_set():
    problem = make_problem(from_nx(nx.gnp_random_graph(40, 0.5, seed=1)), "zero-forcing")
    result = run_here(problem, forcing.DECOMPOSITION)
    assert result.status is Status.FEASIBLE
    assert result.value < 40


@pytest.mark.parametrize("rounds", [None, 2])
def test_local_search_reaches_the_optimum_of_a_cubic_graph(rounds):
    problem = make_problem(cubic(24), "zero-forcing", rounds=rounds)
    assert run_here(problem, forcing.LOCAL_SEARCH, repetitions=6).value == run_here(problem, BRANCHING).value


@pytest.mark.parametrize("method", [*forcing.FORT_COVERS[1:3], forcing.EXTENDED_COVER], ids=lambda m: m.name)
def test_fort_methods_report_true_forts_and_their_candidates(method):
    problem = make_problem(from_nx(nx.wheel_graph(7)), "zero-forcing")
    forts = run_here(problem, method).forts
    assert forts
    assert all(is_fort(problem.graph, problem.rule, fort) for fort in forts)
    for explain in (False, True):
        messages = run_lane(problem, (method,), Settings(explain=explain))
        assert any(isinstance(message, Tried) for message in messages) == explain


@pytest.mark.parametrize("name", RULES)
def test_every_plan_can_be_sent_to_a_worker_and_small_ones_start_without_numba(name):
    for seed in range(60):
        problem = lumpy_problem(seed, name, frozenset(Option), *[(5, 32), (33, 128), (129, 140)][seed % 3])
        plan = registry.plan(problem)
        assert pickle.loads(pickle.dumps(plan)) == plan
        assert not any(method.refusal(problem) for lane in plan for method in lane)
        if problem.graph.n <= CLASSROOM:
            assert plan[0] in ((forcing.SMALL_WAVEFRONT,), (SMALL_BRANCHING,))


def test_the_first_set_of_a_large_graph_is_already_good():
    graph = from_nx(nx.disjoint_union_all([nx.petersen_graph()] * 20 + [nx.random_regular_graph(3, 2000, 1)]))
    problem = make_problem(graph, "zero-forcing")
    found = (m for m in run_lane(problem, (forcing.PORTFOLIO,), Settings()) if isinstance(m, Improved))
    first = next(islice(found, 1, None)).vertices
    assert run(graph, problem.rule, first).complete
    assert len(first) < graph.n / 4


def test_local_search_offers_no_excluded_vertex():
    star = make_problem(from_nx(nx.star_graph(3)), "psd-forcing", exclude=[0, 3])
    assert star.accepts(run_here(star, forcing.LOCAL_SEARCH, repetitions=1).best)
    edges = [(0, 5), (0, 6), (1, 3), (2, 3), (3, 4), (3, 6), (4, 5)]
    graph = Graph.build(7, edges, weights=[1, 1, 10**9, 1, 1, 10**9, 10**9])
    hurried = make_problem(graph, "zero-forcing", objective="weight", exclude=[0, 3, 6], rounds=2)
    assert hurried.accepts(run_here(hurried, forcing.LOCAL_SEARCH, repetitions=1).best)
