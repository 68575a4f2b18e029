import json
import shlex

import networkx as nx
import pytest

import fortscope
from fortscope import transforms
from fortscope.cli import run


def value(graph):
    return fortscope.solve(graph, graph.graph["problem"], **graph.graph["options"]).value


def test_constructions_chain_in_python_on_the_graphs_own_vertices():
    graph = nx.Graph([(0, 1), ((2, 2), 3)], implications=[(1, (2, 2))])
    graph.add_edge(3, "b", booster=True)
    before, total = fortscope.solve(graph, "implicating-power-domination", exclude=[0]).value, 0
    graph, _ = fortscope.transform(graph, "remove-implications", exclude=[0])
    for name in ("remove-boosters", "remove-exclusions", "remove-zero-injection"):
        assert {1, (2, 2), "b"} <= set(graph)
        graph, offset = fortscope.transform(graph, name)
        total += offset
    assert graph.graph == {"problem": "power-domination", "options": {}}
    assert (before, value(graph), total) == (1, 2, 1)


def test_the_reduced_instance_and_its_offset_give_the_optimum():
    graph = nx.disjoint_union(nx.petersen_graph(), nx.star_graph(4))
    kernel, offset = fortscope.transform(graph, "reduce", reductions=["local"])
    assert (len(kernel), offset, value(kernel)) == (10, -1, 2)


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("complement", {}, nx.path_graph(4)),
        ("line-graph", {}, nx.path_graph(3)),
        ("make-path", {"vertices": [3, 0]}, nx.cycle_graph(4)),
        ("make-cycle", {}, nx.cycle_graph(4)),
        ("make-clique", {}, nx.complete_graph(4)),
        ("attach-leaves", {"vertices": [0]}, nx.path_graph(5)),
        ("add-twins", {"vertices": [0]}, nx.Graph(["ab", "bc", "cd", "be"])),
        ("add-adjacent-twins", {"vertices": [0]}, nx.Graph(["ab", "bc", "cd", "be", "ae"])),
        ("subdivide", {}, nx.path_graph(7)),
        ("contract", {"vertices": [0, 3]}, nx.cycle_graph(3)),
        ("cartesian-product", {"other": nx.path_graph(2)}, nx.ladder_graph(4)),
        ("corona", {"other": nx.path_graph(2)}, nx.corona_product(nx.path_graph(4), nx.path_graph(2))),
        ("join", {"other": nx.empty_graph(1)}, nx.full_join(nx.path_graph(4), nx.empty_graph([9]))),
    ],
)
def test_the_windows_operations(name, options, expected):
    made, offset = fortscope.transform(nx.path_graph(4), name, **options)
    assert nx.is_isomorphic(made, expected)
    assert offset is None
    assert not nx.get_node_attributes(made, "pos")


@pytest.mark.parametrize("name", [name for name in transforms.NAMES if name != "circuit"])
def test_the_empty_graph_is_transformed_or_refused(name):
    other = {"other": nx.Graph()} if name in transforms.WITH_ANOTHER else {}
    if name in ("make-cycle", "contract", "cartesian-product"):
        with pytest.raises(fortscope.InputError, match="needs"):
            fortscope.transform(nx.Graph(), name, **other)
    else:
        assert not fortscope.transform(nx.Graph(), name, **other)[0]


def test_the_command_chains_documents_and_says_how_to_solve_the_result(capsys, tmp_path):
    files = [str(tmp_path / f"{i}.fortscope") for i in range(3)]
    assert run(["transform", "circuit", "a & b | c & d", files[0], "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["options"]["exclude"][-1] == "out"
    assert run(["transform", "remove-implications", *files[:2]]) == 0
    assert run(["transform", "remove-boosters", *files[1:]]) == 0
    text = capsys.readouterr().out
    assert "plus 1." in text
    assert run([*shlex.split(text.rpartition("with: fortscope ")[2]), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["value"] == 3


def test_no_command_is_offered_for_a_file_that_loses_the_problem(capsys, tmp_path):
    assert run(["transform", "circuit", "a | b", str(tmp_path / "circuit.g6")]) == 0
    printed = capsys.readouterr()
    assert "loses part of that problem" in printed.out
    assert "implication arcs" in printed.err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["nothing"], "no transform called 'nothing'"),
        (["complement", "--exclude", "1"], "--exclude has no meaning for complement"),
        (["remove-boosters", "--vertices", "1"], "--vertices has no meaning"),
        (["remove-boosters", "--k", "2"], "under --k"),
        (["join"], "needs a second graph"),
        (["reduce", "--problem", "domination"], "are for power domination"),
        (["reduce", "--reductions", "some"], "or several of"),
    ],
)
def test_the_command_refuses_by_name(capsys, tmp_path, words, cause):
    (source := tmp_path / "g.csv").write_text("source,target\n1,2\n2,3\n")
    assert run(["transform", words[0], str(source), str(tmp_path / "h.graphml"), *words[1:]]) == 2
    assert cause in capsys.readouterr().err
    assert not (tmp_path / "h.graphml").exists()


def test_bounds_stand_beside_the_optimum_or_name_the_condition_that_fails(capsys, tmp_path):
    graph = nx.cycle_graph(6)
    graph.nodes[0]["weight"] = 20
    fortscope.write(graph, path := tmp_path / "g.graphml")
    assert run(["bounds", str(path), "--json"]) == 0
    bounds = json.loads(capsys.readouterr().out)
    assert bounds["Theorem 2"]["value"] == pytest.approx(6 * (1 - 2 / 3**1.5))
    assert [bounds[name]["optimum"]["value"] for name in ("Theorem 1", "Theorem 3")] == [2, 2]
    assert "w_max / w_min" in bounds["Theorem 6"]["failure"]


def test_a_starlike_cover_holds_the_trees_own_vertices():
    cover = fortscope.starlike_cover(nx.Graph(["ca", "cb", "cd", "de", "ef", "ex"]))
    assert (cover.value, cover.leavy_starlike) == (1, True)
    assert set().union(cover.stable, *cover.trees.values()) == set("abcdefx")
