"""Which columns of an edge list are the ends and the weight, and where its titles and header stop."""

import re
from dataclasses import dataclass, field
from itertools import islice

from core.formats import fields
from core.formats.fields import Row, Unreadable, heading, shown
from core.formats.tables.sheet import Sheet, Style
from core.phrases import listed

_NOUN = "(?:node|vertex|bus)?(?:id|name|label|number|no)?"
_SOURCE = re.compile(
    rf"{_NOUN}(?:source|from|src|origin|tail|start|parent|von|quelle|origen|origine){_NOUN}|fbus"
)
_TARGET = re.compile(
    rf"{_NOUN}(?:target|to|dst|tgt|dest|destination|head|end|child|nach|ziel|destino|cible){_NOUN}|tbus"
)
#: Headings that could as well be the labels of two vertices.
_PAIR = re.compile(r"(node|vertex|bus|id|name|end|v|n)[1au] \1[2bv]")
WEIGHTS = ("weight", "weights", "edgeweight", "gewicht", "poids", "peso", "w", "wt", "cost", "value")
_MOST_TITLES = 10
#: Heads the lists that we write, so that no first edge, be it `3 2` or `from to`, is taken for a header.
OWN_HEADER = "# source target"


@dataclass
class Columns:
    #: How many rows stand above the first edge.
    skip: int = 0
    source: int = 0
    target: int = 1
    weight: int | None = None
    #: Gephi's column that says Directed or Undirected.
    kind: int | None = None
    header: list[str] | None = None
    notes: list[str] = field(default_factory=list)


def named_columns(sheet: Sheet) -> Columns | None:
    """The columns, if a header or a comment above the data names the two ends beyond doubt."""
    if sheet.text.startswith(OWN_HEADER) and (columns := _commented(sheet)):
        return columns
    for at, (_, cells) in enumerate(sheet.sample[:_MOST_TITLES]):
        if columns := _by_name(cells):
            above = sheet.sample[:at]
            if any(len(row) == len(cells) and is_numeric(row[:2]) for _, row in above):
                return None
            columns.skip, columns.notes = at + 1, titles(above) + columns.notes
            return columns
    return _commented(sheet)


def _commented(sheet: Sheet) -> Columns | None:
    first = sheet.sample[0] if sheet.sample else None
    for line, cells in islice(sheet.comments(), 100):
        if first and (line > first[0] or len(cells) != len(first[1])):
            continue
        if (columns := _by_name(cells)) and (columns.source, columns.target) == (0, 1):
            return columns
    return None


def _by_name(cells: list[str]) -> Columns | None:
    names = [heading(cell) for cell in cells[:200]]
    source, target = (
        next((i for i, name in enumerate(names) if end.fullmatch(name)), None) for end in (_SOURCE, _TARGET)
    )
    return None if source is None or target is None else _with_header(cells, source, target)


def _with_header(cells: list[str], source: int, target: int) -> Columns:
    names = [heading(cell) for cell in cells]
    weight = next((i for name in WEIGHTS for i in _places(names, name) if i not in (source, target)), None)
    columns = Columns(0, source, target, weight, next(iter(_places(names, "type")), None), cells)
    used = (source, target, weight, columns.kind)
    if unused := [shown(cell) for i, cell in enumerate(cells) if cell and i not in used]:
        advice = "; a column of weights is headed 'weight'" * (weight is None)
        columns.notes.append(f"Ignored the column{'s' * (len(unused) > 1)} {listed(unused, 5)}{advice}.")
    if weight is not None and "weight" not in names[weight]:
        columns.notes.append(f"Took the column {shown(cells[weight])} as the edge weights.")
    return columns


def _places(names: list[str], name: str) -> list[int]:
    return [i for i, other in enumerate(names) if other == name]


def guessed_columns(sheet: Sheet) -> Columns:
    """The columns of a list whose header, if it has one, must be told from an edge by how it differs."""
    skip = leading_text(sheet)
    above, body = sheet.sample[:skip], [cells for _, cells in sheet.sample[skip:]]
    width = max(map(len, body), default=0)
    if above and len(above[-1][1]) == width:
        line, cells = above[-1]
        if width > 1 and heading(cells[1]) in (*WEIGHTS, "label", "zeroinjection"):
            raise Unreadable("this is a table of vertices, not of edges; import it onto an open graph", line)
        numbered = width > 2 and heading(cells[0]) in ("", "id", "edge", "edgeid", "index", "no", "line")
        columns = _with_header(cells, int(numbered), 1 + numbered)
        columns.notes[:0] = [*titles(above[:-1]), f"Took line {line}, {_joined(cells)}, as a header."]
    else:
        columns = Columns(notes=titles(above))
        thirds = [cells[2] for cells in body if cells[2:] and cells[2]]
        if thirds and 2 * sum(fields.as_number(cell) is not None for cell in thirds) >= len(thirds):
            columns.weight = 2
            columns.notes.append("Took the third column as the edge weights.")
        used = 2 + bool(columns.weight)
        regular = len(body) > 1 and all(len(cells) == width for cells in body)
        # Stray words between spaces are more likely prose, or a label that lacks its quotes.
        if width > used and regular and (sheet.style is Style.DELIMITED or columns.weight):
            columns.header = [""] * width
            columns.notes.append(f"Ignored all but the first {used} columns.")
    columns.skip = skip
    return columns


def leading_text(sheet: Sheet) -> int:
    """How many rows at the top are titles or a header, by the evidence of those below."""
    rows = [cells for _, cells in sheet.sample]
    if sheet.style is Style.BRACKETS:
        return 0
    first = next((at for at, cells in enumerate(rows[:_MOST_TITLES]) if is_numeric(cells[:2])), 0)
    below = rows[first:]
    if first and all(is_numeric(cells[:2]) for cells in below):
        few = first <= max(len(below), 2)
        if few and not any(
            len(c) == len(below[0]) and any(is_numeric([x]) for x in c[:2]) for c in rows[:first]
        ):
            return first
    skip = 0
    while skip < min(len(rows) - 1, _MOST_TITLES) and _stands_out(rows[skip], rows[skip + 1 :]):
        skip += 1
    return skip


def _stands_out(cells: list[str], below: list[list[str]]) -> bool:
    """Whether a row at the top of a list of names is no edge."""
    names = {cell for row in below for cell in row[:2]}
    if names.intersection(cells[:2]):
        return False
    body = below[len(below) // 2 :]
    widths = {len(row) for row in body}
    if len(cells) == 1:
        return 1 not in widths and not is_numeric(cells) and len(below) > 1
    if widths == {2} and len(cells) > 2 and not is_numeric(cells[2:3]):
        return len(below) > 1
    if cells[2:] and not is_numeric(cells[2:3]) and all(row[2:] and is_numeric(row[2:3]) for row in body):
        return True
    if heading(cells[-1]) in WEIGHTS[:6]:
        return True
    pair = _PAIR.fullmatch(f"{heading(cells[0])} {heading(cells[1])}")
    return bool(pair and not any(re.fullmatch(pair[1] + r"(\d+|.)", heading(name)) for name in names))


def is_numeric(cells: list[str]) -> bool:
    return all(cell[:1] not in "iInN" and fields.as_number(cell) is not None for cell in cells)


def titles(rows: list[Row]) -> list[str]:
    return [f"Skipped line {line}, {_joined(cells)}, as a title." for line, cells in rows]


def _joined(cells: list[str]) -> str:
    return shown(" ".join(cells).strip())
