"""An edge a line."""

from core.formats import fields
from core.formats.draft import Draft


def read(text: str) -> list[Draft]:
    draft = Draft()
    for line, content in fields.lines(text):
        cells = content.replace(",", " ").split()
        if len(cells) not in (2, 3):
            raise fields.Unreadable(f"{fields.shown(content)} is not an edge", line)
        weight = fields.weight(cells[2], line) if cells[2:] else 1.0
        draft.edge(draft.vertex(cells[0]), draft.vertex(cells[1]), weight)
    return [draft]
