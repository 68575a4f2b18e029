"""A square table of weights, with or without labels above it and to its left."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from core.document import Document
from core.errors import InputError
from core.formats import decoding, fields
from core.formats.builder import GraphBuilder
from core.formats.fields import Unreadable, shown
from core.formats.matrices import interpret_entries
from core.formats.tables.columns import is_numeric, titles
from core.formats.tables.sheet import Sheet
from core.phrases import number

#: A blank, a dash or an infinite distance is no edge.
_NOTHING = frozenset({"0", "", "0.0", "-", ".", "inf", "Inf", "∞", "FALSE", "False", "false"})
_SOMETHING = frozenset({"1", "x", "X", "TRUE", "True", "true"})


@dataclass(frozen=True)
class Frame:
    """What stands around the entries."""

    n: int
    titles: int = 0
    column_labels: list[str] | None = None
    row_labels: bool = False
    #: Whether nothing but a matrix has this frame.
    certain: bool = False

    @property
    def skip(self) -> int:
        return self.titles + (self.column_labels is not None)


def frames(sheet: Sheet) -> Iterator[Frame]:
    """Each way in which the sheet has the shape of a square matrix."""
    rows = [cells for _, cells in sheet.sample]
    if not rows or max(map(len, rows)) < len(rows) - 5:
        return
    for above, top in enumerate(rows[:4]):
        n, body = sheet.count - above, rows[above + 1 :]
        heads, widths = [cells[0] for cells in body], {len(cells) for cells in body}
        distinct = len(set(heads)) == len(heads)
        if widths <= {len(top)} and top[0]:
            if len(top) == n:
                yield Frame(n, above)
            elif len(top) == n - 1 > 1 and _are_labels(top):
                yield Frame(n - 1, above, top)
            elif len(top) == n + 1 > 3 and distinct and top[0] not in heads:
                yield Frame(n, above, None, True)
        labels = top[len(top) - n + 1 :] if len(top) in (n - 1, n) else []
        if (
            labels
            and {head.lower() for head in heads} <= {label.lower() for label in labels}
            and max(widths) <= n
        ):
            in_order = heads == labels[: len(heads)]
            named = n > 3 and n in widths and in_order and distinct and not is_numeric(labels)
            if len(top) == n and (named or not top[0]):
                yield Frame(n - 1, above, labels, True, True)
            elif n > 2 and widths == {n} and distinct and (_are_labels(labels) or (in_order and n > 3)):
                yield Frame(n - 1, above, labels, True)
        # Only a title, or the order alone, can stand above.
        if not top[0] or (is_numeric(top) and top != [str(n - 1)]):
            break


def _are_labels(cells: list[str]) -> bool:
    if not is_numeric(cells):
        return len(set(cells)) == len(cells)
    return any(cells == [str(i + first) for i in range(len(cells))] for first in (0, 1))


def is_convincing(sheet: Sheet, frame: Frame) -> bool:
    """Whether the entries are those of a graph rather than numbers that happen to fill a square."""
    rows = [list(map(_value, cells[frame.row_labels :])) for _, cells in sheet.sample[frame.skip :]]
    if frame.column_labels and not sheet.sample[frame.titles][1][0]:
        return True
    if any(None in row for row in rows):
        return False
    if frame.certain or all(value in (0, 1) for row in rows for value in row):
        return True
    corner = range(min(len(rows), frame.n))
    symmetric = all(rows[i][j] == rows[j][i] for i in corner for j in range(i))
    hollow = all(rows[i][i] == 0 for i in corner)
    if frame.n > 3:
        return symmetric or hollow
    return symmetric and (hollow or any((value or 0) < 0 for row in rows for value in row))


def _value(cell: str) -> float | None:
    return 0.0 if cell in _NOTHING else 1.0 if cell in _SOMETHING else fields.as_number(cell)


def read(text: str) -> list[GraphBuilder]:
    sheet, builder = Sheet(text), GraphBuilder()
    if not sheet.sample:
        return [builder]
    shapes = list(frames(sheet))
    frame = next((f for f in shapes if is_convincing(sheet, f)), shapes[0] if shapes else None)
    if frame is None:
        raise _not_square(sheet)
    builder.notes += titles([row for row in sheet.sample[: frame.titles] if not is_numeric(row[1])])
    if frame.column_labels and not frame.row_labels:
        builder.notes.append(f"Took line {sheet.sample[frame.titles][0]} as the labels of the vertices.")
    builder.number_vertices(frame.n, 1)
    builder.labels = list(frame.column_labels or builder.labels)
    # A label in another case will do, but one in the same case comes first.
    places = {fold(label): v for fold in (str.lower, str) for v, label in enumerate(builder.labels)}
    taken = set()
    for u, (line, cells) in enumerate(islice(sheet.rows(), frame.skip, None)):
        if frame.row_labels and not frame.column_labels:
            builder.labels[u] = cells[0]
        elif frame.row_labels:
            u = u if cells[0] == builder.labels[u] else places.get(cells[0], places.get(cells[0].lower(), -1))
            if u < 0 or u in taken:
                raise Unreadable(f"the row {shown(cells[0])} has no column of its own", line)
            taken.add(u)
            builder.labels[u] = cells[0]
        entries = cells[frame.row_labels :]
        if len(entries) > frame.n or (len(entries) < frame.n and not (frame.certain and sheet.delimiter)):
            raise Unreadable(f"this row has {len(entries):,} entries, not {frame.n:,}", line)
        for v, cell in enumerate(entries):
            if cell not in _NOTHING:
                value = 1.0 if cell in _SOMETHING else fields.number(cell, "an entry", line)
                if value:
                    builder.edge(u, v, value)
    interpret_entries(builder)
    return [builder]


def _not_square(sheet: Sheet) -> Unreadable:
    width = len(sheet.sample[0][1])
    labelled = not sheet.sample[0][1][0]
    for line, cells in sheet.rows():
        if len(cells) != width:
            return Unreadable(f"this row of the matrix has {len(cells):,} entries, not {width:,}", line)
    if labelled and width == sheet.count:
        return Unreadable("the rows and the columns of the matrix have different labels")
    shape = f"{sheet.count - labelled:,} by {width - labelled:,}"
    return Unreadable(f"the matrix is {shape}, and only a square one is a graph")


def write(document: Document) -> str:
    """With an edge of weight 0, which would vanish, all edges are written as 1."""
    graph = document.graph
    if 2 * graph.n**2 > decoding.MAX_BYTES:
        raise InputError(f"A matrix of {graph.n:,} vertices is too large to write; use an edge list.")
    weighted = graph.edge_weights.all()
    entries = [number(weight) if weighted else "1" for weight in graph.edge_weights.tolist()]
    lines = []
    for u, neighbours in enumerate(graph.neighbours):
        row = ["0"] * graph.n
        for arc, v in enumerate(neighbours, graph.arcs.start[u]):
            row[v] = entries[graph.arcs.edge[arc]]
        lines.append(" ".join(row))
    return "\n".join(lines or ["[]"]) + "\n"
