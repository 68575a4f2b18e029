import doctest
import runpy

import networkx as nx
import pytest

import fortscope
from core.problem import make_problem
from scripts import make_reference
from tests import oracle

WITH_EXAMPLES = [name for name in fortscope.__all__ if name.islower() or name == "Rule"]


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_the_example_in_a_docstring_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"fortscope": fortscope, "nx": nx}
    test = doctest.DocTestParser().get_doctest(getattr(fortscope, name).__doc__, names, name, None, 0)
    assert test.examples
    assert not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed


def test_the_reference_page_is_up_to_date():
    page = make_reference.PAGE.read_text(encoding="utf-8")
    assert page == make_reference.reference(), "Run: python -m scripts.make_reference"


def test_the_notebook_finds_and_draws_its_counterexample(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = runpy.run_path(str(make_reference.PAGE.parent / "examples" / "conjecture.py"))
    z, *others = (
        len(oracle.optimal_sets(make_problem(oracle.from_nx(names["G"]), name))[0]) for name in names["NAMES"]
    )
    assert names["proof"].lower_bound == z > max(others)
    assert "<svg" in (tmp_path / "counterexample.svg").read_text(encoding="utf-8")
