"""A line for each vertex: its label, then its neighbours. An edge may be given from one end or both."""

from itertools import islice

from core.formats.builder import GraphBuilder
from core.formats.fields import heading
from core.formats.tables.columns import is_numeric, titles
from core.formats.tables.sheet import Sheet, Style

_HEADINGS = ("neighbours", "neighbors", "neighbour", "neighbor", "adjacent", "adjacency", "adjacencylist")


def title_rows(sheet: Sheet) -> int:
    """1 if the first row is a title or a header, else 0."""
    rows = [cells for _, cells in sheet.sample]
    if (
        len(rows) < 2
        or sheet.style is Style.BRACKETS
        or any(set(rows[0]).intersection(row) for row in rows[1:])
    ):
        return 0
    closed = len(rows) > 2 and {cell for row in rows[1:] for cell in row} <= {row[0] for row in rows[1:]}
    return int(
        (not is_numeric(rows[0][:1]) and all(map(is_numeric, rows[1:])))
        or (closed and len(rows[0]) > 1)
        or any(heading(cell) in _HEADINGS for cell in rows[0][1:2])
        or (len(rows[0]) == 1 and " " in rows[0][0] and not any(" " in row[0] for row in rows[1:]))
    )


def read(text: str) -> list[GraphBuilder]:
    sheet, builder = Sheet(text), GraphBuilder()
    skip = title_rows(sheet)
    builder.notes += titles(sheet.sample[:skip])
    builder.mirrored = True
    for _, cells in islice(sheet.rows(), skip, None):
        vertices = [builder.vertex(cell) for cell in cells if cell]
        for v in vertices[1:]:
            builder.edge(vertices[0], v)
    builder.order_numbers()
    return [builder]
