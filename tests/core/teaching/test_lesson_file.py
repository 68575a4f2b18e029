import re
from pathlib import Path

import pytest

from core.errors import InputError
from core.teaching.lesson_file import read_lesson
from tests.student import complete

HEAD = 'title = "T"\nrule = "zero-forcing"\ngraph = "path"\n'
STEP = HEAD + '[[step]]\ntext = "x"\n'


def read(tmp_path, content):
    path = tmp_path / "mine.toml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_lesson(path)


def test_the_manuals_lesson_opens_and_can_be_done(tmp_path):
    manual = (Path(__file__).parents[3] / "docs" / "teaching.md").read_text(encoding="utf-8")
    lesson = read(tmp_path, re.search(r"```toml\n(.*?)```", manual, re.DOTALL)[1])
    for step in lesson.steps:
        complete(exercise := step.task.pose(step.document), step)
        assert exercise.done


def test_a_graph_may_be_a_file_beside_the_lesson_and_is_laid_out(tmp_path):
    (tmp_path / "g.edges").write_text("a b\nb c\n")
    (step,) = read(tmp_path, STEP + 'graph = "g"\n[graphs.g]\nfile = "g.edges"').steps
    assert step.document.graph.labels == ("a", "b", "c")
    assert step.document.positions.shape == (3, 2)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"\xff\xfe\x00", "UTF-8"),
        ("title = ", "not a lesson in TOML"),
        ("", "'title' is missing"),
        (HEAD, "at least one [[step]]"),
        (HEAD + "step = [1]", "step 1: This must be a table"),
        (HEAD + "[[step]]", "step 1: 'text' is missing"),
        (STEP + "chosen = [99]", "step 1: The graph has no vertex '99'"),
        (STEP + "chosen = 1", "'chosen' must be a list"),
        (STEP + "chosen = [[1]]", "'chosen' must be a list of vertices"),
        (STEP + "choosen = [1]", "'choosen' has no meaning here"),
        (STEP + 'task = "dance"', "no task called 'dance'"),
        (STEP + 'task = "force"', "Nothing is chosen"),
        (STEP + 'task = "number"', "'answer' is missing"),
        (STEP + 'task = "number"\nanswer = nan', "'answer' must be a number"),
        (STEP + 'task = "hit"\nforts = [[1]]', "{1} is not a fort"),
        (STEP + 'task = "fort"\nchosen = [1]', "misses no fort"),
        (STEP + 'task = "fort"\ncount = 0', "at least 1"),
        (STEP + 'rule = "chess"', "no problem called 'chess'"),
        (STEP + 'graph = "moon"', "'moon'"),
        (STEP + "zero_injection = true", "'zero_injection' has no meaning for zero-forcing"),
        (STEP + "[graphs.g]\nedges = [[1, 2, 3]]", "graph 'g': Each edge must be a pair"),
        (STEP + "[graphs.g]\nedges = [[1, 2]]\npositions = {1 = [0, 0]}", "Vertex 2 needs a position"),
        (STEP + "[graphs.g]\nedges = [[1, 2]]\nweights = {1 = -1}", "not negative"),
        (STEP + '[graphs.g]\nfile = "../g.edges"', "the lesson's folder"),
        (STEP + '[graphs.g]\nfile = "absent.edges"', "absent.edges"),
    ],
)
def test_a_bad_lesson_gets_a_sentence_that_names_the_place(tmp_path, content, words):
    with pytest.raises(InputError) as raised:
        read(tmp_path, content)
    assert str(raised.value).startswith("mine.toml")
    assert words in str(raised.value)
