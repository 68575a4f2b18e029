import networkx as nx
import numpy as np
import pytest

import fortscope
from fortscope import InputError, Row, Rule

ZERO = Rule("restated", lambda G: (Row(G[u], guard=u) for u in G))
SKEW = Rule("skew", lambda G: (Row(G[u]) for u in G))
WEAK = Rule("weak", lambda G: (Row([u, *G[u]]) for u in G), reach="closed")
TOTAL = Rule("total", lambda G: [], reach="open")
GRID = nx.grid_2d_graph(3, 5)


@pytest.mark.parametrize(
    ("rule", "name"),
    [
        (ZERO, "zero-forcing"),
        (SKEW, "skew-forcing"),
        (WEAK, "weak-power-domination"),
        (TOTAL, "total-domination"),
    ],
)
def test_a_restated_rule_solves_plays_and_has_forts_as_the_named_one(rule, name):
    for options in ({}, {"rounds": 2, "exclude": [(0, 0)]}):
        own, known = fortscope.solve(GRID, rule, **options), fortscope.solve(GRID, name, **options)
        assert (own.status, own.value) == ("optimal", known.value)
        assert (
            fortscope.simulate(GRID, rule, own.set).rounds == fortscope.simulate(GRID, name, own.set).rounds
        )
    assert set(fortscope.minimal_forts(GRID, rule)) == set(fortscope.minimal_forts(GRID, name))


def test_zero_forcing_restated_gets_the_fast_methods():
    result = fortscope.solve(fortscope.read("resources/examples/ieee118.fortscope"), ZERO)
    assert (result.status, result.value) == ("optimal", 26)


def test_rows_may_join_vertices_that_no_edge_joins():
    ring = Rule("ring", lambda G: (Row([(u + 1) % 40, (u + 2) % 40], guard=u, k=np.int64(2)) for u in G))
    assert fortscope.solve(nx.empty_graph(40), ring).value == 1
    assert fortscope.solve(nx.empty_graph(40), ring, rounds=2, method="fort-cover").value == 8


def test_parameters_reach_the_method():
    result = fortscope.solve(GRID, ZERO, method="fort-model", params={"forts": "complement"})
    assert (result.value, max(map(len, result.forts))) == (3, 15)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (
            lambda: fortscope.solve(GRID, Rule("r", lambda G: [Row([(0, 0)]), Row([(9, 9)])])),
            r"Row 2 .*'r'.*\(9, 9\)",
        ),
        (lambda: fortscope.simulate(GRID, Rule("r", lambda G: [Row([], guard="x")]), []), "Row 1 .*'x'"),
        (lambda: fortscope.solve(GRID, Rule("r", lambda G: [[(0, 0)]])), "not a fortscope.Row"),
        (lambda: fortscope.solve(GRID, Rule("r", lambda G: None)), "must yield rows"),
        (lambda: fortscope.solve(GRID, ZERO, k=2), "--k has no meaning for restated"),
        (lambda: Rule("r", list, reach="far"), "no reach 'far'"),
        (lambda: Rule("r", []), "needs a function"),
        (lambda: Row([1], k=0), "at least 1"),
        (lambda: Row(3), "collection of vertices"),
    ],
)
def test_a_faulty_rule_is_refused_with_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
