"""The FILE argument that commands share."""

import sys
from argparse import ArgumentParser, Namespace

from core import formats
from core.document import Document


def add_file(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a graph file or document; - for standard input")
    parser.add_argument(
        "--format", metavar="F", help="read FILE as this format, instead of deciding by content"
    )


def document_of(arguments: Namespace) -> Document:
    """The first graph of FILE. What the reader assumed or dropped goes to standard error."""
    loaded = formats.load(arguments.file, arguments.format)
    for note in loaded.notes:
        print(f"note: {note}", file=sys.stderr)
    return loaded.document
