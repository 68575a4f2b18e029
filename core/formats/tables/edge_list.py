"""An edge a line: two labels and perhaps a weight, under an optional header."""

import re
from itertools import islice

from core.document import Document
from core.formats import fields
from core.formats.attributes import weighted_edges
from core.formats.builder import GraphBuilder
from core.formats.fields import Unreadable, shown
from core.formats.tables.columns import OWN_HEADER, Columns, guessed_columns, named_columns
from core.formats.tables.sheet import Sheet, Style
from core.phrases import counted, listed


def read(text: str) -> list[GraphBuilder]:
    sheet, builder = Sheet(text), GraphBuilder()
    named = named_columns(sheet)
    columns = named or guessed_columns(sheet)
    builder.notes += columns.notes
    source, target, weight, kind = columns.source, columns.target, columns.weight, columns.kind
    least, most = max(source, target) + 1, len(columns.header or ()) or 2 + (weight is not None)
    repeated = columns.header if columns.skip else None  # as when two exports were joined
    doubtful, repeats, unweighted = None, 0, 0
    for line, cells in islice(sheet.rows(), columns.skip, None):
        if not least <= len(cells) <= most or not cells[source] or not cells[target]:
            raise Unreadable(_why_no_edge(cells, most, sheet), line)
        if cells == repeated:
            repeats += 1
            continue
        value = 1.0
        if weight is not None and weight < len(cells) and (cell := cells[weight]):
            value = fields.weight(cell, line)
            doubtful = doubtful or fields.thousands_note(cell, line, sheet.delimiter)
        elif weight is not None:
            unweighted += 1
        builder.edge(builder.vertex(cells[source]), builder.vertex(cells[target]), value)
        if kind is not None and kind < len(cells) and cells[kind].lower() == "directed":
            builder.arcs += 1
    if unweighted:
        builder.notes.append(f"Gave weight 1 to {counted(unweighted, 'edge')} with none.")
    if repeats:
        builder.notes.append(f"Skipped {counted(repeats, 'repeat')} of the header.")
    if sheet.directed:
        builder.arcs = builder.entries
    builder.notes += filter(None, (doubtful, _commented_edges(sheet, columns, builder), _odd_labels(builder)))
    if not named and not columns.skip:
        builder.notes += _lone_first_edge(sheet, builder)
    builder.order_numbers(literal='"' in text)
    return [builder]


def _why_no_edge(cells: list[str], most: int, sheet: Sheet) -> str:
    row = shown((sheet.delimiter or " ").join(cells))
    if len(cells) <= most:
        return f"{row} is not an edge, which needs two vertices"
    advice = "a label that holds a separator needs quotes"
    return f"{row} is not an edge: it has {len(cells):,} fields, not {most}; {advice}"


def _commented_edges(sheet: Sheet, columns: Columns, builder: GraphBuilder) -> str | None:
    """A label such as #topic at the start of a line makes it a comment, which must not pass unseen."""
    body = sheet.sample[columns.skip :]
    if not body or sheet.style not in (Style.DELIMITED, Style.SPACED) or columns.source:
        return None
    lines = [
        line
        for line, cells in sheet.comments()
        if len(cells) == len(body[0][1]) > columns.target
        and (cells[columns.target] in builder.ids or cells[columns.target].startswith("#"))
    ]
    if not lines:
        return None
    return (
        f"Skipped {counted(len(lines), 'comment')} shaped like an edge, first on line {lines[0]}; "
        "a label that starts with # or % needs quotes."
    )


def _odd_labels(builder: GraphBuilder) -> str | None:
    """A total at the foot of a sheet, or a slip of the hand, among numbers."""
    odd = list(islice((shown(label) for label in builder.labels if fields.as_number(label) is None), 4))
    if 0 < len(odd) <= 3 and len(builder.labels) > 2 * len(odd):
        return f"The vertices are numbers, except for {listed(odd)}."
    return None


def _lone_first_edge(sheet: Sheet, builder: GraphBuilder) -> list[str]:
    if builder.entries < 3 or len(builder.labels) < 2 or fields.as_number(builder.labels[0]) is not None:
        return []
    if builder.ends.count(0) > 1 or builder.ends.count(1) > 1:
        return []
    return [
        f"Took line {sheet.sample[0][0]}, {shown(' '.join(builder.labels[:2]))}, as an edge, though it meets "
        "no other; if it is a header, start it with #."
    ]


def write(document: Document) -> str:
    labels = [label if re.fullmatch(r"\w+", label) else quoted(label) for label in document.graph.labels]
    lines = [OWN_HEADER + " weight" * bool((document.graph.edge_weights != 1).any())]
    lines += (f"{labels[u]} {labels[v]} {weight}".rstrip() for u, v, weight in weighted_edges(document.graph))
    return "\n".join(lines) + "\n"


def quoted(label: str) -> str:
    return '"' + label.replace('"', '""') + '"'
