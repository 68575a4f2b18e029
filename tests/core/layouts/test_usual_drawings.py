import networkx as nx
import numpy as np

from core.document import Document
from core.layouts import positions_for
from core.layouts.stacked import stacks, unstacked
from tests.oracle import from_nx


def drawn(nx_graph):
    return positions_for(Document.of(from_nx(nx_graph)))


def test_a_complete_bipartite_graph_is_drawn_in_two_rows():
    heights = drawn(nx.complete_bipartite_graph(3, 4))[:, 1]
    assert np.ptp(heights[:3]) == np.ptp(heights[3:]) == 0 != heights[0] - heights[3]


def test_the_heawood_graph_is_drawn_around_a_hamiltonian_cycle_whatever_its_numbering():
    order = np.random.default_rng(0).permutation(14).tolist()
    graph = nx.empty_graph(14)
    graph.add_edges_from((order[u], order[v]) for u, v in nx.heawood_graph().edges)
    points = drawn(graph) @ (1, 1j)
    around = np.argsort(np.angle(points - points.mean())).tolist()
    assert np.ptp(abs(points - points.mean())) < 1e-9
    assert all(graph.has_edge(around[i - 1], around[i]) for i in range(14))


def test_stacks_are_found_wherever_they_lie_and_are_moved_apart():
    for spot in np.random.default_rng(0).uniform(-5, 5, (200, 2)):
        positions = spot + np.array([(0, 0), (3, 0), (0.02, -0.02), (3, 0.3), (0, 0)])
        assert stacks(positions) == [[0, 2, 4]]
    assert stacks(unstacked(positions)) == []
