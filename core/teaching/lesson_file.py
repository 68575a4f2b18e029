"""Lessons as TOML files: those that come with the program, and a teacher's own."""

import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

import resources
from core import examples, formats
from core.document import Document
from core.errors import InputError
from core.forts import is_fort, largest_fort
from core.graph import Graph, Vertices
from core.layouts import positions_for
from core.phrases import listed
from core.problem import make_problem
from core.rules.rule import braced
from core.teaching.lesson import Lesson, LessonStep, Task, TaskKind

_LARGEST_FILE = 1_000_000
_KINDS = {
    str: "text in quotes",
    bool: "true or false",
    int: "a whole number",
    float: "a number",
    list: "a list in square brackets",
    dict: "a table",
}
T = TypeVar("T")


def built_in() -> dict[Path, str]:
    """The title of each lesson that comes with the program, in order."""
    paths = sorted(Path(resources.__file__).with_name("lessons").glob("*.toml"))
    return {path: tomllib.loads(path.read_text(encoding="utf-8"))["title"] for path in paths}


def read_lesson(path: Path) -> Lesson:
    with _within(path.name):
        top = _Table(_parse(path))
        title = " ".join(top.need("title", str).split())
        graphs = {}
        for name, entries in (top.get("graphs", dict) or {}).items():
            with _within(f"graph '{name}'"):
                graphs[name] = _graph(_Table(entries), path.parent)
        graph, rule = top.get("graph", str), top.get("rule", str)
        tables = top.get("step", list)
        top.finish()
        if not tables:
            raise InputError("A lesson needs at least one [[step]].")
        steps = []
        for number, entries in enumerate(tables, 1):
            with _within(f"step {number}"):
                steps.append(_step(_Table(entries, graph=graph, rule=rule), graphs))
        return Lesson(title or path.stem, tuple(steps))


class _PlacedError(InputError):
    """Its message begins with the place in the file."""


@contextmanager
def _within(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        # A problem's options are named as the command line spells them.
        text = re.sub(r"The option --([a-z-]+)", lambda match: f"'{match[1].replace('-', '_')}'", str(error))
        raise _PlacedError(f"{place}{',' if isinstance(error, _PlacedError) else ':'} {text}") from None


class _Table:
    """Hands out values of the right type, and refuses a key that nobody asked for."""

    def __init__(self, entries: object, **defaults: object) -> None:
        if not isinstance(entries, dict):
            raise InputError("This must be a table of keys and values.")
        self._entries: dict[str, Any] = defaults | entries
        self._asked: list[str] = []

    def get(self, key: str, kind: type[T]) -> T | None:
        self._asked.append(key)
        value: T | None = self._entries.get(key)
        if value is not None and not (_is_number(value) if kind is float else type(value) is kind):
            raise InputError(f"'{key}' must be {_KINDS[kind]}.")
        return value

    def need(self, key: str, kind: type[T]) -> T:
        if (value := self.get(key, kind)) is None:
            raise InputError(f"'{key}' is missing.")
        return value

    def finish(self) -> None:
        for key in self._entries:
            if key not in self._asked:
                raise InputError(f"'{key}' has no meaning here; the keys are {listed(self._asked, 20)}.")


def _parse(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            content = file.read(_LARGEST_FILE + 1)
        if len(content) > _LARGEST_FILE:
            raise InputError("This is too large for a lesson; keep a large graph in a file of its own.")
        return tomllib.loads(content.decode("utf-8-sig"))
    except OSError as error:
        raise InputError(f"The file cannot be read: {error.strerror}.") from None
    except UnicodeDecodeError:
        raise InputError("A lesson is a text file in UTF-8, and this is not.") from None
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"This is not a lesson in TOML: {error}.") from None


def _graph(table: _Table, folder: Path) -> Document:
    if (name := table.get("file", str)) is not None:
        table.finish()
        if Path(name).anchor or ".." in Path(name).parts:
            raise InputError("'file' must lie in the lesson's folder, so that the two travel together.")
        document = formats.load((folder / name).absolute()).document
    else:
        document = _written_graph(table)
    return (
        document if document.positions is not None else replace(document, positions=positions_for(document))
    )


def _written_graph(table: _Table) -> Document:
    pairs = [_labels(edge, "Each edge") for edge in table.need("edges", list)]
    points, weights = table.get("positions", dict) or {}, table.get("weights", dict) or {}
    marked = _labels(table.get("zero_injection", list) or [], "'zero_injection'")
    table.finish()
    if any(len(pair) != 2 for pair in pairs):
        raise InputError('Each edge must be a pair of vertices, such as ["a", "b"].')
    if not all(map(_is_number, weights.values())):
        raise InputError("Each weight must be a number.")
    labels = list(dict.fromkeys([*points, *(label for pair in pairs for label in pair)]))
    index = {label: v for v, label in enumerate(labels)}
    graph = Graph.build(
        labels,
        [(index[u], index[v]) for u, v in pairs],
        weights=[weights.get(label, 1) for label in labels],
        zero_injection=[label in marked for label in labels],
    )
    graph.vertices([*weights, *marked])
    for label in labels if points else ():
        point = points.get(label)
        if not (isinstance(point, list) and len(point) == 2 and all(map(_is_number, point))):
            raise InputError(f"Vertex {label} needs a position, such as [0, 1.5].")
    return Document.of(graph, np.array([points[label] for label in labels], dtype=float) if points else None)


def _step(table: _Table, graphs: dict[str, Document]) -> LessonStep:
    name = table.need("graph", str)
    drawn = graphs[name] if name in graphs else examples.load(name)
    graph = drawn.graph

    def vertices(key: str) -> Vertices:
        return graph.vertices(_labels(table.get(key, list) or [], f"'{key}'"))

    problem = make_problem(
        graph,
        table.need("rule", str),
        k=table.get("k", int),
        zero_injection=bool(table.get("zero_injection", bool)),
        objective=table.get("objective", str),
        include=vertices("include"),
        exclude=vertices("exclude"),
        connected=bool(table.get("connected", bool)),
        rounds=table.get("rounds", int),
    )
    document = Document(problem, drawn.positions, vertices("chosen"), description=drawn.description)
    text, then = _prose(table.need("text", str)), _prose(table.get("then", str) or "")
    task = _task(table, document)
    table.finish()
    task.check_posable(document)
    return LessonStep(document, task, text, then)


def _task(table: _Table, document: Document) -> Task:
    graph, rule, name = document.graph, document.problem.rule, table.get("task", str) or "read"
    if name not in list(TaskKind):
        raise InputError(f"There is no task called '{name}'; choose one of {', '.join(TaskKind)}.")
    match kind := TaskKind(name):
        case TaskKind.CHOOSE:
            return Task(kind, at_most=table.get("at_most", float))
        case TaskKind.HIT:
            forts = tuple(graph.vertices(_labels(fort, "Each fort")) for fort in table.need("forts", list))
            for fort in forts or (frozenset(),):
                if not is_fort(graph, rule, fort):
                    raise InputError(f"{braced(graph, fort)} is not a {rule.words.fort} of this graph.")
            return Task(kind, at_most=table.get("at_most", int), forts=forts)
        case TaskKind.FORT:
            count = table.get("count", int)
            if count is not None and count < 1:
                raise InputError("'count' must be at least 1.")
            if not largest_fort(graph, rule, set(range(graph.n)) - rule.reached(graph, document.chosen)):
                raise InputError(f"The chosen set misses no {rule.words.fort}, so there is none to find.")
            return Task(kind, count=count or 1, minimal=bool(table.get("minimal", bool)))
        case TaskKind.NUMBER:
            return Task(kind, answer=table.need("answer", float), show_run=bool(table.get("show_run", bool)))
    return Task(kind)


def _labels(value: object, what: str) -> list[str]:
    if not isinstance(value, list) or not all(type(label) in (str, int) for label in value):
        raise InputError(f'{what} must be a list of vertices, such as [1, 2] or ["a", "b"].')
    return [str(label) for label in value]


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e15


def _prose(text: str) -> str:
    """Lines are joined, and a blank line starts a paragraph."""
    return "\n\n".join(" ".join(paragraph.split()) for paragraph in re.split(r"\n\s*\n", text.strip()))
