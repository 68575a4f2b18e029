"""Opening a file, standard input or pasted text."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from core.document import Document
from core.errors import InputError
from core.formats import decoding, registry
from core.formats.builder import GraphBuilder
from core.formats.fields import Unreadable, in_file
from core.phrases import counted

Path = str | os.PathLike[str]


@dataclass(frozen=True)
class Loaded:
    #: Graph number `index`, from 0, of the `graphs` that the file holds.
    document: Document
    format: str
    graphs: int = 1
    index: int = 0
    #: A sentence for each thing that was assumed or dropped.
    notes: tuple[str, ...] = ()
    #: The other formats that an ambiguous file could be in.
    alternatives: tuple[str, ...] = ()

    @property
    def native(self) -> bool:
        """Whether this is our own document, which Save may overwrite."""
        return self.format == registry.NATIVE


@dataclass(frozen=True)
class _Parsed:
    format: str
    graphs: Sequence[GraphBuilder | Document]
    notes: tuple[str, ...]
    alternatives: tuple[str, ...] = ()

    def loaded(self, index: int) -> Loaded:
        if not self.graphs:
            raise Unreadable("it holds no graph")
        if not 0 <= index < len(self.graphs):
            raise Unreadable(f"there is no graph {index + 1}; it holds {counted(len(self.graphs), 'graph')}")
        graph = self.graphs[index]
        document, notes = graph.finish() if isinstance(graph, GraphBuilder) else (graph, ())
        return Loaded(document, self.format, len(self.graphs), index, self.notes + notes, self.alternatives)


def load(path: Path, format: str | None = None, index: int = 0) -> Loaded:
    """One graph of a file; "-" is standard input. Without `format`, the content decides."""
    name, chosen = name_of(path), format and registry.named(format).name
    try:
        text, notes = decoding.read_text(os.fspath(path))
        return _parse(text, name, chosen, notes).loaded(index)
    except InputError as error:
        raise in_file(name, error) from None


def load_all(path: Path, format: str | None = None) -> Iterator[Loaded]:
    """Every graph of a file, which is read once. There is at least one, or an error."""
    name, chosen = name_of(path), format and registry.named(format).name
    try:
        text, notes = decoding.read_text(os.fspath(path))
        parsed = _parse(text, name, chosen, notes)
        for index in range(len(parsed.graphs) or 1):
            yield parsed.loaded(index)
    except InputError as error:
        raise in_file(name, error) from None


def load_text(text: str, name: str = "The pasted text", format: str | None = None, index: int = 0) -> Loaded:
    """One graph of a text. Errors speak of it as `name`, and an extension there is a hint."""
    chosen = format and registry.named(format).name
    try:
        decoding.check_length(len(text))
        return _parse(decoding.normalised(text), name, chosen, []).loaded(index)
    except InputError as error:
        raise in_file(name, error) from None


def documents(
    path: Path, format: str | None = None, tell: Callable[[Loaded], None] = lambda _: None
) -> Iterator[Document | InputError]:
    """Each graph of a file in turn, or the error that stands in its place.

    graph6 and sparse6 are read a line at a time, so they may be endless. A file that cannot be
    read at all raises. For the other formats, `tell` is given each graph's `Loaded`, for its notes.
    """
    from core.formats import graph6

    name, chosen = name_of(path), format and registry.named(format).name
    try:
        with decoding.opened(os.fspath(path)) as packed:
            stream = decoding.unpacked(packed)
            start, streams = graph6.start_of(stream)
            if chosen in ("graph6", "sparse6") or (chosen is None and streams):
                for item in graph6.stream(start, stream):
                    yield in_file(name, item) if isinstance(item, InputError) else item
                return
            text, notes = decoding.decode(decoding.contents(stream, start))
        if not text.strip():
            return
        parsed = _parse(text, name, chosen, notes)
    except InputError as error:
        raise in_file(name, error) from None
    for index in range(len(parsed.graphs)):
        try:
            tell(loaded := parsed.loaded(index))
            yield loaded.document
        except InputError as error:
            yield in_file(name, error)


def name_of(path: Path) -> str:
    if "\0" in os.fspath(path):
        raise InputError("A file name cannot hold a null character.")
    return "Standard input" if path == "-" else os.fspath(path)


def _parse(text: str, name: str, format: str | None, notes: list[str]) -> _Parsed:
    from core.formats.detection import detect

    detection = registry.Detection(format) if format else detect(text, name)
    graphs = registry.named(detection.format).module.read(text)
    return _Parsed(detection.format, graphs, (*notes, *detection.notes), detection.alternatives)
