"""The command that reruns a paper fails on a disagreement, unless that is explained."""

import networkx as nx
import pytest

import fortscope
from benchmarks.papers.__main__ import main
from benchmarks.papers.rerun import Instance, Rerun, graph_of
from core.problem import make_problem
from tests.oracle import run_here


@pytest.mark.parametrize(("stars", "status"), [(3, 0), (2, 1)])
def test_the_status_says_whether_the_published_optimum_holds(tmp_path, capsys, stars, status):
    fortscope.write(nx.disjoint_union_all([nx.star_graph(3)] * stars), tmp_path / "case14.graphml")
    assert main(["power-dominating-set", str(tmp_path), "figure-8"]) == status
    printed = capsys.readouterr().out
    assert f"| case14 | {4 * stars} | 3 | {stars} |" in printed
    assert "Skipped: case57" in printed
    assert ("DISAGREE: case14" in printed) == status


def test_an_explanation_excuses_only_the_value_that_it_gives(tmp_path):
    problem = make_problem(graph_of(nx.cycle_graph(5)), "zero-forcing")
    rerun, results = Rerun(tmp_path, 1), {"ours": run_here(problem, "closure-pairs")}
    rerun.judge(Instance("right", problem, 1, (2, "A misprint.")), results)
    rerun.judge(Instance("wrong", problem, 1, (3, "A misprint.")), results)
    assert rerun.explained == ["right is 2, not 1. A misprint."]
    assert rerun.conflicts == ["wrong: the optimum is from 2 to 2, not 3"]
