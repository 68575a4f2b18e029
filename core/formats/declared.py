"""Vertices and edges of the formats that declare both by identifier, in any order, and may group them."""

from core.formats.draft import Draft
from core.formats.fields import Unreadable, shown
from core.phrases import counted, listed


class DeclaredDraft(Draft):
    """A draft whose vertices are declared. `settle` must be called when the graph ends."""

    def __init__(self) -> None:
        super().__init__()
        #: Boxes around vertices, which the file declares as if they were vertices.
        self.groups: set[int] = set()
        self._declared: dict[int, None] = {}

    def declare(self, identifier: str, line: int | None) -> int:
        v = self.vertex(identifier)
        if v in self._declared:
            raise Unreadable(f"two vertices have the id {shown(identifier)}", line)
        self._declared[v] = None
        return v

    def join(self, source: str, target: str, weight: float, directed: bool) -> None:
        self.edge(self.vertex(source), self.vertex(target), weight)
        self.arcs += directed

    def settle(self) -> "DeclaredDraft":
        """Put the vertices in the order of their declarations, without the groups."""
        undeclared = [v for v in range(len(self.labels)) if v not in self._declared]
        if undeclared:
            names = listed([shown(self.labels[v]) for v in undeclared], 4)
            self.notes.append(f"Added {counted(len(undeclared), 'vertex')} that only edges name: {names}.")
        entries = self.entries
        self.keep([v for v in (*self._declared, *undeclared) if v not in self.groups])
        if self.groups:
            lost = f", and {counted(entries - self.entries, 'edge')} at them" * (self.entries < entries)
            boxes = counted(len(self.groups), "group box", "group boxes")
            self.notes.append(f"Left out {boxes}{lost}; the vertices inside are kept.")
        return self
