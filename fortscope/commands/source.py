"""The FILE argument that commands share."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable

from core import formats
from core.document import Document


def add_file(parser: ArgumentParser, metavar: str = "FILE") -> None:
    names = ", ".join(format.name for format in formats.FORMATS if format.can_read)
    parser.add_argument("file", metavar=metavar, help="a graph file or document; - for standard input")
    parser.add_argument(
        "--format",
        metavar="F",
        help=f"read {metavar} as this format, instead of deciding by content: {names}",
    )


def document_of(arguments: Namespace) -> Document:
    return first_of(arguments).document


def first_of(arguments: Namespace) -> formats.Loaded:
    """The first graph of FILE. What the reader assumed or dropped goes to standard error."""
    loaded = formats.load(arguments.file, arguments.format)
    tell(notes_of(loaded))
    if loaded.graphs > 1:
        tell([f"The file holds {loaded.graphs:,} graphs; this is the first."])
    return loaded


def notes_of(loaded: formats.Loaded) -> list[str]:
    """The reader's notes, and how to overrule it where the file was ambiguous."""
    options = " or ".join(f"--format {name}" for name in loaded.alternatives)
    return [*loaded.notes, *([f"To read it otherwise, give {options}."] if options else [])]


def tell(notes: Iterable[str]) -> None:
    for note in notes:
        print(f"note: {note}", file=sys.stderr)
