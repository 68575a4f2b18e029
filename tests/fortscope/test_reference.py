import doctest

import networkx as nx
import pytest

import fortscope

WITH_EXAMPLES = [name for name in fortscope.__all__ if name.islower() or name == "Rule"]


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_the_example_in_a_docstring_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"fortscope": fortscope, "nx": nx}
    test = doctest.DocTestParser().get_doctest(getattr(fortscope, name).__doc__, names, name, None, 0)
    assert test.examples
    assert not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed
