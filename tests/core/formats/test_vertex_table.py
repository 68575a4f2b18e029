import pytest

from core.document import Document
from core.errors import InputError
from core.formats.vertex_table import import_table
from core.graph import Graph

DOCUMENT = Document.of(Graph.build(["a", "São Paulo", "3"], [(0, 1)], weights=[9, 9, 9]))


@pytest.fixture
def imported(tmp_path):
    def run(text, document=DOCUMENT):
        (tmp_path / "t.csv").write_text(text, encoding="utf-16")
        return import_table(document, tmp_path / "t.csv")

    return run


@pytest.mark.parametrize(
    "text",
    [
        "vertex,weight\nSão Paulo,2.5\n3,0\n",
        "Costs for 2025\n\nCost;Bus;Remark;\n2,5;São Paulo;new;\n0;3;;\n;a;;\n",
        "Id,Label,Weight\n0,São Paulo,2.5\n3,3,0\n",
        '"São Paulo" 2.5\n3 0\n',
    ],
)
def test_weights_go_to_the_vertices_named_and_no_others(imported, text):
    assert imported(text).document.graph.weights.tolist() == [9, 2.5, 0]


def test_marks_are_set_and_cleared(imported):
    first = imported("vertex,Zero injection,include,exclude\na,yes,x,\n3,0,,TRUE\n")
    assert first.document.graph.zero_injection.tolist() == [True, False, False]
    assert (first.document.problem.include, first.document.problem.exclude) == ({0}, {2})
    assert first.notes == ("Imported zero_injection, include and exclude for 2 of 3 vertices.",)
    problem = imported("vertex,include\na,no\n3,yes\n", first.document).document.problem
    assert (problem.include, problem.exclude) == ({2}, set())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("vertex,weight\na,1\nb,2\n", "line 3: the graph has no vertex 'b'"),
        ("vertex,weight\na,1\na,2\n", "line 3: the vertex 'a' has a row already"),
        ("vertex,weight\na,-1\n", "line 2: the vertex weight '-1' is negative"),
        ("vertex,weight\na,1,5\n", "line 2: this row has 3 cells"),
        ("vertex,zi\na,perhaps\n", "line 2: zero_injection should be true or false"),
        ("vertex,include,exclude\na,1,1\n", "both included and excluded"),
        ("vertex,colour\na,red\n", "needs a header"),
        ("", "needs a header"),
    ],
)
def test_a_bad_table_is_refused(imported, text, message):
    with pytest.raises(InputError, match=message):
        imported(text)
