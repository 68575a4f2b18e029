"""Dynamic programming over a path decomposition, against brute force and known values."""

from random import Random

import networkx as nx
import pytest

from core.problem import make_problem
from solvers import Status
from solvers.runtime.events import Bound, Found
from solvers.set_cover import sweep
from solvers.set_cover.ordering import narrow_order
from tests.oracle import from_nx, run_here, subsets
from tests.solvers.domination.samples import sample


def swept(rows, cost, links=None, widest=float("inf")):
    best, bound = [sum(cost) + 1, None], 0
    for event in sweep.Sweep(rows, cost, links).run(lambda: best[0], widest):
        if isinstance(event, Found):
            best[:] = sum(cost[v] for v in event.vertices), event.vertices
        elif isinstance(event, Bound):
            bound = event.score
    return *best, bound


@pytest.mark.parametrize("connected", [False, True])
@pytest.mark.parametrize("first_width", [1, 400])
def test_a_sweep_proves_the_cheapest_cover(connected, first_width, monkeypatch):
    monkeypatch.setattr(sweep, "_FIRST_WIDTH", first_width)
    for seed in range(50):
        random = Random(seed)
        graph = nx.connected_watts_strogatz_graph(8, 2 + seed % 3, 0.5, seed=seed)
        # More than 64 rows need a second word.
        rows = {
            frozenset(random.sample(range(8), random.randint(1 + seed % 4, 5)))
            for _ in range((4, 12, 150)[seed % 3])
        }
        cost = random.choices([[1], [0, 1, 2], [3, 4, 5], [10**15 + 1, 10**15]][seed % 4], k=8)
        covers = [own for own in subsets(range(8)) if all(own & row for row in rows)]
        covers = [own for own in covers if not connected or nx.is_connected(graph.subgraph(own))]
        least, links = (
            min(sum(cost[v] for v in own) for own in covers),
            dict(graph.adj) if connected else None,
        )
        score, cover, bound = swept(rows, cost, links)
        assert (score, bound, cover in covers) == (least, least, True)
        assert swept(rows, cost, links, widest=2)[2] <= least


@pytest.mark.parametrize("name", ["domination", "total-domination"])
@pytest.mark.parametrize("connected", [False, True])
def test_it_agrees_with_branch_and_bound_beyond_brute_force(name, connected):
    for seed in range(8):
        problem = sample(seed, name, 18, connected=connected)
        if sweep.fits(problem.costs.vertex):
            results = [run_here(problem, method) for method in ("decomposition", "lagrangian")]
            assert {(result.status, result.score) for result in results} == {
                (Status.OPTIMAL, results[1].score)
            }


def shuffled(graph):
    order, mixed = Random(0).sample(list(graph), len(graph)), nx.Graph()
    mixed.add_nodes_from(order)
    mixed.add_edges_from(graph.edges)
    return from_nx(mixed)


@pytest.mark.parametrize(
    ("graph", "name", "conditions", "optimum"),
    [
        (nx.grid_2d_graph(9, 9), "domination", {}, 20),
        (nx.grid_2d_graph(4, 30), "domination", {}, 30),
        (nx.grid_2d_graph(8, 8), "total-domination", {}, 20),
        (nx.grid_2d_graph(6, 6), "domination", {"connected": True}, 14),
        (nx.ladder_graph(40), "zero-forcing", {"connected": True}, 2),
        (nx.cycle_graph(100), "zero-forcing", {"rounds": 4}, 20),
        (nx.cycle_graph(100), "power-domination", {"rounds": 2}, 20),
    ],
)
def test_narrow_graphs_have_their_known_optima(graph, name, conditions, optimum):
    result = run_here(make_problem(shuffled(graph), name, **conditions), "decomposition")
    assert (result.status, result.value) == (Status.OPTIMAL, optimum)


@pytest.mark.parametrize(
    "graph", [nx.grid_2d_graph(3, 60), nx.balanced_tree(2, 7), nx.circular_ladder_graph(60)]
)
def test_a_narrow_order_is_found_however_the_vertices_are_numbered(graph):
    own = shuffled(graph)
    order, bits = narrow_order(own.n, [(v, *around) for v, around in enumerate(own.neighbours)])
    assert sorted(order) == list(range(own.n))
    assert bits < 16
