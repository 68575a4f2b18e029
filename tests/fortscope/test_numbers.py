import json
from fractions import Fraction

import networkx as nx
import pytest

import fortscope
from fortscope.cli import run


def test_numbers_come_with_witnesses_in_the_graphs_own_vertices():
    graph = nx.relabel_nodes(nx.petersen_graph(), lambda v: ("v", v))
    found = fortscope.numbers(graph, only=["fort-number", "zero-forcing", "fractional-zero-forcing"])
    assert [(one.status, one.value, one.lower_bound) for one in found.values()] == [
        ("optimal", value, value) for value in (2, 5, 2.5)
    ]
    assert fortscope.simulate(graph, "zero-forcing", found["zero-forcing"].set).complete
    assert frozenset.isdisjoint(*found["fort-number"].forts)
    assert found["fractional-zero-forcing"].weights == dict.fromkeys(graph, Fraction(1, 4))


def test_a_number_that_a_graph_lacks_says_why_and_an_unknown_name_is_refused():
    lacking = fortscope.numbers(nx.empty_graph(2), "total-domination")["total-domination"]
    assert (lacking.status, lacking.value, lacking.lower_bound) == ("infeasible", None, None)
    assert "no total dominating set" in lacking.reason
    with pytest.raises(fortscope.InputError, match="did you mean 'fort-number'"):
        fortscope.numbers(nx.path_graph(2), ["fort-numbr"])


def test_the_command_prints_a_row_or_a_json_line_for_each_graph(tmp_path, capsys):
    (path := tmp_path / "graphs.g6").write_text("Ch\nD?\nA?\n")
    assert run(["numbers", str(path), "--only", "Z,total-domination"]) == 0
    header, first, broken, last = capsys.readouterr().out.splitlines()
    assert (header, first, last) == (
        "graph6,n,m,zero-forcing,total-domination,error",
        "Ch,4,3,1,2,",
        "A?,2,0,2,none,",
    )
    assert "wrong length" in broken
    assert run(["numbers", str(path), "--json", "--jobs", "1"]) == 0
    record = json.loads(capsys.readouterr().out.splitlines()[0])
    assert record["throttling"] == {
        "status": "optimal",
        "value": 3,
        "lower_bound": 3,
        "upper_bound": 3,
        "reason": None,
    }


@pytest.mark.parametrize("option", [("--only", "x"), ("--time-limit", "0"), ("--jobs", "0")])
def test_a_bad_option_is_refused_before_anything_is_printed(option, tmp_path, capsys):
    (path := tmp_path / "graph.g6").write_text("Ch\n")
    assert run(["numbers", str(path), *option]) == 2
    assert not capsys.readouterr().out


@pytest.mark.filterwarnings("error")
def test_loop_forcing_reads_the_graphs_loops():
    found = fortscope.numbers(nx.Graph([(0, 1), (0, 0), (1, 1)]), ["loop-forcing", "skew-forcing"])
    assert [one.value for one in found.values()] == [1, 0]
