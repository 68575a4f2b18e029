"""graph6, and the lines that nauty writes in its sister formats. Vertices are numbered from 0."""

import io
import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice, takewhile

import numpy as np
from numpy.typing import NDArray

from core.document import Document
from core.errors import InputError
from core.formats import decoding, fields
from core.formats.builder import GraphBuilder, LazyGraphs, check_entries
from core.formats.fields import Unreadable, shown
from core.graph import Graph

_HEADER = re.compile(r"\A>>(graph6|sparse6|digraph6)<<")
_CODE = re.compile(r"[:&]?[?-~]+")
_COMMENTS = ("#", "%", ">A ", ">Z ")  # the last two are nauty's own reports
_ONES = np.array([(byte - 63).bit_count() if byte >= 63 else 0 for byte in range(128)], dtype=np.uint8)


def encode(graph: Graph) -> str:
    """The graph6 string, without a header or a line end."""
    length = (graph.n * (graph.n - 1) // 2 + 5) // 6
    if length > decoding.MAX_BYTES:
        raise InputError(f"In graph6, {graph.n:,} vertices take {length // 10**6:,} MB; use sparse6.")
    u, v = graph.edges.astype(np.int64).T
    bit, body = v * (v - 1) // 2 + u, np.full(length, 63, dtype=np.uint8)
    np.add.at(body, bit // 6, (32 >> bit % 6).astype(np.uint8))
    return encode_order(graph.n) + body.tobytes().decode()


def encode_order(n: int) -> str:
    prefix, digits = ("", 1) if n < 63 else ("~", 3) if n < 258048 else ("~~", 6)
    return prefix + "".join(chr(63 + (n >> 6 * i & 63)) for i in reversed(range(digits)))


def write(document: Document) -> str:
    return encode(document.graph) + "\n"


def read(text: str) -> Sequence[GraphBuilder]:
    rest, upcoming = _codes(text), 0

    def graph(index: int) -> GraphBuilder:
        """Goes on from the graph before, so that reading all in turn takes one pass."""
        nonlocal rest, upcoming
        if index < upcoming:
            rest, upcoming = _codes(text), 0
        line, code = next(islice(rest, index - upcoming, None))
        upcoming = index + 1
        return decode(code, line)

    return LazyGraphs(sum(1 for _ in _codes(text)), graph)


def _codes(text: str) -> Iterator[tuple[int, str]]:
    return (
        (line, code) for line, content in fields.lines(text, _COMMENTS, long=True) if (code := _bare(content))
    )


def _bare(content: str) -> str:
    """The code on a line, without a header before it or a spreadsheet's quotes and separators."""
    return (_HEADER.sub("", content) if content[0] == ">" else content).rstrip(",; \t").strip("\"'")


def first_code(text: str) -> str | None:
    """The first whole graph, if it is on one of the first lines and those before it are single words."""
    codes = [code for _, code in islice(_codes(text), 3)]
    words = list(takewhile(lambda code: not re.search(r"[\s,;]", code), codes))
    found = next(filter(is_code, words), None)
    return None if found and words == [found] != codes and _is_word(found) else found


def _is_word(code: str) -> bool:
    """A title such as "Edge" or "Graphs" is good graph6 too; only the next line tells."""
    return len(code) > 3 and code.isalpha() and (code.istitle() or code.isupper())


def is_code(code: str) -> bool:
    if not _CODE.fullmatch(code):
        return False
    n, body = _split(code)
    return code[0] == ":" or len(body) == _length(code, n)


def start_of(source: io.BufferedReader) -> tuple[bytes, bool]:
    """Read the first few lines at most, and say whether `stream` can go on from them."""
    start = b""
    for _ in range(3):
        start += source.readline(1 << 24)
        if b"\r" in start.replace(b"\r\n", b""):
            break
        text = start.decode("utf-8-sig", errors="replace")
        if first_code(text) and text.endswith("\n") and not _is_word(text.strip()):
            return start, True
    return start, False


def stream(start: bytes, source: io.BufferedReader) -> Iterator[Document | InputError]:
    """The graph, or the error, of each line of `start` and then of `source`, as it arrives."""
    rest = iter(lambda: source.readline(decoding.MAX_BYTES + 1), b"")
    for line, raw in enumerate(chain(start.splitlines(), rest), 1):
        decoding.check_length(len(raw))
        content = raw.decode(errors="replace").strip("\ufeff\x1a \t\r\n")
        if content and not content.startswith(_COMMENTS) and (code := _bare(content)):
            try:
                yield decode(code, line).finish()[0]
            except InputError as error:
                yield error


def decode(code: str, line: int | None = None) -> GraphBuilder:
    if not _CODE.fullmatch(code):
        raise Unreadable(f"{shown(code)} is not graph6 or sparse6", line)
    n, body = _split(code)
    fields.size(n, 0, line)
    if n < 0 or (code[0] != ":" and len(body) != _length(code, n)):
        raise Unreadable(f"{shown(code)} has the wrong length for graph6; it may be cut short", line)
    builder, sixes = GraphBuilder(), np.frombuffer(body.encode(), dtype=np.uint8)
    builder.number_vertices(n, 0)
    if code[0] == ":":
        from core.formats import sparse6

        sparse6.add_edges(builder, sixes)
    elif code[0] == "&":
        bit = _set_bits(sixes, n * n, line)
        builder.edges(np.column_stack(np.divmod(bit, max(n, 1))))
        builder.arcs = len(bit)
    else:
        bit, before = _set_bits(sixes, n * (n - 1) // 2, line), np.arange(n) * np.arange(-1, n - 1) // 2
        v = np.searchsorted(before, bit, side="right") - 1
        builder.edges(np.column_stack((bit - before[v], v)))
    return builder


def _split(code: str) -> tuple[int, str]:
    """The number of vertices, or -1 if even that is cut short, and the rest of the code."""
    code = code.lstrip(":&")
    start, end = (2, 8) if code.startswith("~~") else (1, 4) if code[0] == "~" else (0, 1)
    n = sum(ord(c) - 63 << 6 * i for i, c in enumerate(reversed(code[start:end])))
    return n if len(code) >= end else -1, code[end:]


def _length(code: str, n: int) -> int:
    return ((n * n if code[0] == "&" else n * (n - 1) // 2) + 5) // 6


def bits(sixes: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """A row of six bits for each character."""
    return np.unpackbits((sixes - np.uint8(63))[:, None], axis=1)[:, 2:]


def _set_bits(sixes: NDArray[np.uint8], count: int, line: int | None) -> NDArray[np.int64]:
    if len(sixes) > 1 << 20:
        pieces = range(0, len(sixes), 1 << 20)
        check_entries(sum(int(_ONES[sixes[at : at + (1 << 20)]].sum()) for at in pieces), line)
    used = np.flatnonzero(sixes != 63)
    rows, columns = np.nonzero(bits(sixes[used]))
    found: NDArray[np.int64] = used[rows] * 6 + columns
    return found[found < count]
