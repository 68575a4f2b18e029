"""Weighted total domination instances: `n m` and two maxima, n lines `v weight`, m lines `id u v weight`."""

from core.formats import fields
from core.formats.draft import Draft
from core.formats.fields import Unreadable, shown


def read(text: str) -> list[Draft]:
    rows, draft = fields.rows(text), Draft()
    top, header = fields.first_counts(rows, draft.notes)
    if len(header) != 4:
        raise Unreadable("the first line should give the vertices, the edges and two largest weights", top)
    n, m = (fields.whole(cell, "a count", top) for cell in header[:2])
    fields.size(n, m, top)
    draft.number_vertices(n, 0)
    for line, cells in rows:
        wanted = "vertex weight" if len(draft.weights) < n else "id vertex vertex weight"
        if len(cells) != len(wanted.split()):
            raise Unreadable(f"expected '{wanted}', not {shown(' '.join(cells))}", line)
        if len(cells) == 2:
            draft.weights[draft.numbered(cells[0], line)] = fields.weight(cells[1], line)
        else:
            u, v = draft.numbered(cells[1], line), draft.numbered(cells[2], line)
            draft.edge(u, v, fields.weight(cells[3], line))
    if (len(draft.weights), draft.entries) != (n, m):
        raise Unreadable(
            f"this line promises {n:,} vertices and {m:,} edges, "
            f"but {len(draft.weights):,} and {draft.entries:,} follow",
            top,
        )
    return [draft]
