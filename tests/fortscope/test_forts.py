import json

import networkx as nx
import pytest

import fortscope
from fortscope import cli


@pytest.fixture
def forts(tmp_path, capsys):
    def run(graph, *words):
        path = tmp_path / "graph.graphml"
        nx.write_graphml(graph, path)
        status = cli.run(["forts", str(path), "--problem", "zero-forcing", *words])
        out, err = capsys.readouterr()
        return err if status == 2 else json.loads(out) if "--json" in words else out

    return run


STAR = nx.star_graph(["hub", "a", "b", "c"])


def test_check_names_the_violators(forts):
    assert forts(STAR, "--check", "a", "--json") == {
        "forts": [],
        "is_fort": False,
        "is_minimal": False,
        "violators": ["hub"],
    }
    assert forts(STAR, "--check", "a,b", "--json")["forts"] == [["a", "b"]]
    assert not forts(STAR, "--check", "", "--json")["is_fort"]
    assert "hub forces a" in forts(STAR, "--check", "a")


def test_set_gives_minimal_forts_that_it_misses(forts):
    assert forts(STAR, "--set", "a", "--json") == {"forts": [["b", "c"]]}
    assert forts(STAR, "--set", "a,b", "--json") == {"forts": []}


def test_minimum_can_avoid_a_set(forts):
    answer = forts(STAR, "--minimum", "--by", "neighbourhood", "--avoid", "b", "--json")
    assert answer == {"forts": [["a", "c"]], "value": 3, "complete": True}
    assert forts(STAR, "--minimum", "--avoid", "a,b", "--json")["forts"] == []


def test_all_says_when_it_was_cut_short(forts):
    assert forts(STAR, "--all", "--json") == {"forts": [["a", "b"], ["a", "c"], ["b", "c"]], "complete": True}
    assert forts(STAR, "--all") == "a,b\na,c\nb,c\n"
    assert not forts(STAR, "--all", "--cap", "2", "--json")["complete"]
    assert not forts(nx.random_regular_graph(3, 90, seed=0), "--all", "--time-limit", "0.1", "--json")[
        "complete"
    ]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--all", "--connected"], "--connected"),
        (["--all", "--rounds", "0"], "--rounds"),
        (["--all", "--cap", "0"], "cap"),
        (["--all", "--time-limit", "0"], "time limit"),
        (["--minimum", "--cap", "3"], "--cap"),
        (["--check", "a", "--avoid", "b"], "--avoid"),
        (["--check", "z"], "'z'"),
        (["--all", "--minimum"], "not allowed"),
        ([], "required"),
    ],
)
def test_bad_usage_is_refused_by_name(forts, words, cause):
    assert cause in forts(STAR, *words)


def test_minimal_forts_are_the_graphs_own_vertices():
    graph = nx.star_graph([0, (1, 2), "b", 3.5])
    assert len(list(fortscope.minimal_forts(graph, "zero-forcing"))) == 3
    assert list(fortscope.minimal_forts(graph, "zero-forcing", avoiding=["b"])) == [frozenset({(1, 2), 3.5})]
    assert list(fortscope.minimal_forts(nx.Graph(), "zero-forcing")) == []


def test_minimal_forts_is_lazy_but_checks_its_input_at_once():
    assert len(next(fortscope.minimal_forts(nx.complete_graph(60), "zero-forcing", k=20))) == 21
    with pytest.raises(ValueError, match="--k"):
        fortscope.minimal_forts(STAR, "skew-forcing", k=2)
