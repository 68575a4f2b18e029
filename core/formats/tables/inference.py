"""Telling apart the formats that are only rows of numbers or names, and saying so when it was close."""

from itertools import islice

from core.errors import InputError
from core.formats import fields, metis
from core.formats.fields import Unreadable, is_whole, shown
from core.formats.registry import Detection
from core.formats.tables import adjacency_list, adjacency_matrix
from core.formats.tables.columns import is_numeric, leading_text, named_columns
from core.formats.tables.sheet import Sheet, Style
from core.limits import MAX_VERTICES


def infer(text: str, hint: str | None) -> Detection:
    """`hint` is the format that the file's extension suggests."""
    sheet = Sheet(text)
    edges = Detection("csv" if sheet.style is Style.DELIMITED and sheet.delimiter != "\t" else "edge-list")
    if sheet.keyed:
        return Detection("adjacency-list")
    if sheet.style is Style.ARROWS or named_columns(sheet):
        return edges
    if not sheet.sample:
        if "".join(text.split()) != "[]":
            raise Unreadable("it holds nothing but comments and separators")
        return Detection("adjacency-matrix")
    top = sheet.sample[0][1]
    if (
        not top[0]
        and len(top) > 2
        and all(cells[0] in top for _, cells in sheet.sample[1:3])
        and top[1] != ""
    ):
        return Detection("adjacency-matrix")  # a blank corner, with the same labels to its right and below it
    counted = None if sheet.style is Style.BRACKETS else _counted(sheet, hint)
    if counted and counted.format == hint:
        return counted
    detection = _matrix(sheet, hint) or counted or _neighbours(sheet, hint) or _last_resort(sheet, hint)
    if detection is None and all(len(cells) > 2 and all(map(is_whole, cells)) for _, cells in sheet.sample):
        starts = [cells[0] for _, cells in sheet.sample]
        return Detection(edges.format, (), ("adjacency-list",) if len(set(starts)) == len(starts) else ())
    return detection or edges


def _matrix(sheet: Sheet, hint: str | None) -> Detection | None:
    for frame in adjacency_matrix.frames(sheet):
        if hint == "adjacency-matrix" or adjacency_matrix.is_convincing(sheet, frame):
            if frame.n + frame.row_labels not in (2, 3) or frame.certain or hint == "adjacency-matrix":
                return Detection("adjacency-matrix")
            note = f"Took the rows as a {frame.n} by {frame.n} adjacency matrix, not as a list of edges."
            return Detection("adjacency-matrix", (note,), ("edge-list",))
    return None


def _counted(sheet: Sheet, hint: str | None) -> Detection | None:
    """The formats whose first line counts what follows."""
    rows = [cells for _, cells in sheet.sample[leading_text(sheet) :]]
    if len(rows[0]) > 4 or not all(is_whole(cell) and len(cell) < 30 for cell in rows[0]):
        return None
    first, widths = [int(cell) for cell in rows[0]], {len(cells) for cells in rows[1:]}
    if hint in ("metis", "edg", "wtdp") and first[0] > MAX_VERTICES:
        return Detection(hint) if all(len(c) < 8 for cells in rows[1:] for c in cells[:2]) else None
    if len(first) == 4 and {len(cells) for cells in rows[1 : first[0] + 1]} == {2}:
        numbered = all(cells[0] == str(v) for v, cells in enumerate(rows[1 : first[0] + 1]))
        if numbered and {len(cells) for cells in rows[first[0] + 1 :]} <= {4}:
            return Detection("wtdp")
    if len(first) > 1 and _is_metis(sheet, first):
        if hint == "metis" or not widths <= {2}:
            return Detection("metis")
        note = (
            f"Took {shown(' '.join(rows[0]))} as METIS counts, and each later line as a vertex's neighbours."
        )
        return Detection("metis", (note,), ("edg", "edge-list"))
    if not widths <= {2, 3} or not all(is_whole(c) and len(c) < 30 for cells in rows[1:] for c in cells[:2]):
        return None
    if len(first) == 3 and first[0] == first[1] > 0 and first[2] == sheet.count - 1:
        note = f"Took {shown(' '.join(rows[0]))} as the size of a sparse matrix, not as a loop."
        return Detection("matrix-market", (note,), ("edge-list",))
    return _counts_or_edge(sheet, rows, hint) if len(first) <= 2 else None


def _is_metis(sheet: Sheet, first: list[int]) -> bool:
    """Whether the counts hold exactly and every edge is listed from both ends."""
    n, m = first[:2]
    if not 0 < n <= sheet.text.count("\n") + 1 or len(sheet.sample) > n + 2 or sheet.count > n + 2:
        return False
    try:
        builder = metis.read(sheet.text)[0]
    except InputError:
        return False
    tails, heads = builder.ends[::2], builder.ends[1::2]
    forth, back = zip(tails, heads, strict=True), zip(heads, tails, strict=True)
    return builder.entries == 2 * m and all(map(int.__ne__, tails, heads)) and set(forth) == set(back)


def _counts_or_edge(sheet: Sheet, rows: list[list[str]], hint: str | None) -> Detection | None:
    """Whether a first line such as `3 2` counts the vertices and edges or is itself an edge."""
    n, *claimed = map(int, rows[0])
    skip, line = leading_text(sheet) + 1, shown(" ".join(rows[0]))
    fits = all(int(cell) <= n for cells in rows[1:] for cell in cells[:2])
    if not fits and hint != "edg":
        return None
    lines = sheet.count - skip
    if hint == "edg" and (fits or claimed == [lines]):
        return Detection("edg")
    used = {cell for _, cells in islice(sheet.rows(), skip, None) for cell in cells[:2]}
    if not all(is_whole(cell) and len(cell) < 30 for cell in used):
        return None
    low, high = min(map(int, used), default=1), max(map(int, used), default=0)
    if high > n or (low == 0 and high == n):
        return None
    counts = Detection(
        "edg", (f"Took {line} as the counts of vertices and edges, not as an edge.",), ("edge-list",)
    )
    if not claimed:
        return (
            Detection("edg", (f"Took {line} as the number of vertices.",), ("adjacency-list",))
            if lines
            else None
        )
    m, snug = claimed[0], high >= n - 1
    no_vertex = m > n + 1  # `4 5` above edges among 1 to 4 may well be the end of a path
    if not lines:
        return counts if m == 0 and n > 1 else None
    if lines in (m, 2 * m) and (lines == m or no_vertex or _all_twice(rows[1:])):
        return counts
    if snug and (no_vertex or all(len(cells) == 3 for cells in rows[1:])):
        return counts
    if hint == "metis" and snug:
        return counts
    if snug and abs(m - lines) <= max(2, lines // 10):
        return Detection(
            "edge-list", (f"Took {line} as an edge, not as counts of vertices and edges.",), ("edg",)
        )
    return None


def _all_twice(rows: list[list[str]]) -> bool:
    return {(cells[0], cells[1]) for cells in rows} == {(cells[1], cells[0]) for cells in rows}


def _neighbours(sheet: Sheet, hint: str | None) -> Detection | None:
    """An adjacency list starts each line with another vertex, and names only vertices after it."""
    skip, detection = adjacency_list.title_rows(sheet), Detection("adjacency-list")
    rows = [[cell for cell in cells if cell] for _, cells in sheet.sample[skip:]]
    widths = {len(cells) for cells in rows}
    if hint == "adjacency-list":
        return detection
    if len(rows) > 1 and rows == [[str(v)] for v in range(len(rows))]:  # no edges, as networkx writes it
        return Detection("adjacency-list", ("Took each line as a vertex with no neighbours.",))
    if widths == {2} or len({cells[0] for cells in rows}) < len(rows) or max(widths) == 1:
        return None
    lists = {cells[0]: {cell for cell in cells[1:] if cell} for _, cells in islice(sheet.rows(), skip, None)}
    if len(lists) < sheet.count - skip:
        return None
    mentioned = set().union(*lists.values())
    closed = mentioned <= lists.keys() and not any(v in others for v, others in lists.items())
    mutual = closed and all(v in lists[u] for v, others in lists.items() for u in others)
    note = "Took each line as a vertex and its neighbours, not as an edge and its weight."
    doubted = Detection("adjacency-list", (note,), ("edge-list",))
    weighable = all(is_numeric(cells[2:3]) for cells in rows) and 1 not in widths
    if mutual or (closed and len(widths) > 1):
        return doubted if weighable and max(widths) == 3 else detection
    whole = all(is_whole(cell) for cells in rows for cell in cells)
    named = not any(map(is_numeric, ([cell] for cell in mentioned))) and (
        2 * len(mentioned & lists.keys()) >= len(mentioned) or all(len(cell) <= 2 for cell in mentioned)
    )
    if max(widths) > 2 and (named or (whole and len(widths) > 1)) and hint not in ("metis", "wtdp", "edg"):
        return None if whole and mentioned <= {"0", "1"} else doubted
    return None


def _last_resort(sheet: Sheet, hint: str | None) -> Detection | None:
    """The reader that can best say what is wrong, where this is no edge list either."""
    rows = [cells for _, cells in sheet.sample[leading_text(sheet) :]]
    widths = {len(cells) for cells in rows}
    if hint in ("metis", "wtdp") and (len(widths) > 1 or fields.as_number(rows[0][0]) == 0 or len(rows) == 1):
        return Detection(hint)
    if hint in ("dimacs", "pace", "pajek", "matrix-market", "node-link") and not all(map(is_numeric, rows)):
        return Detection(hint)
    if max(widths) > 2 and len(rows) > 1 and all(cell in ("0", "1") for cells in rows for cell in cells):
        return Detection("adjacency-matrix")
    if min(widths) > 3 and all(map(is_numeric, rows)):
        if len(rows[0]) == sheet.count:
            note = "Took the square table as an adjacency matrix, though it is not symmetric."
            return Detection("adjacency-matrix", (note,), ("edge-list",))
        if sheet.style is Style.BRACKETS or all(v >= len(row) or row[v] == "0" for v, row in enumerate(rows)):
            return Detection("adjacency-matrix")
    return None
