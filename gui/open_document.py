"""A document that is open in a tab: its undo history, its file, and what is selected in it."""

from dataclasses import dataclass
from enum import Flag, auto
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from core.document import Document
from core.graph import Graph
from core.trace import Trace, run
from gui.canvas.viewport import Viewport

_UNDO_STEPS = 5000


class Change(Flag):
    """What differs between two documents."""

    STRUCTURE = auto()  # vertices or edges, so that their numbers may mean something else
    PROBLEM = auto()  # anything that a solver's answer depends on
    RUN = auto()  # anything that the rounds depend on
    DRAWING = auto()
    PINNED = auto()
    ALL = STRUCTURE | PROBLEM | RUN | DRAWING | PINNED

    @classmethod
    def between(cls, old: Document, new: Document) -> "Change":
        # Edits share whatever they leave alone, so identity is enough, and costs nothing.
        differences = {
            cls.STRUCTURE: old.graph.n != new.graph.n or old.graph.edges is not new.graph.edges,
            cls.PROBLEM: old.problem is not new.problem,
            cls.RUN: old.graph is not new.graph
            or old.problem.rule != new.problem.rule
            or old.chosen != new.chosen,
            cls.DRAWING: old.positions is not new.positions or old.literal_labels != new.literal_labels,
            cls.PINNED: old.pinned != new.pinned,
        }
        change = cls(0)
        for flag, differs in differences.items():
            if differs:
                change |= flag
        return change


@dataclass(frozen=True)
class Selection:
    #: In the order in which they were picked, which is the order of "make a path".
    vertices: tuple[int, ...] = ()
    #: Rows of the graph's edges.
    edges: frozenset[int] = frozenset()

    def __bool__(self) -> bool:
        return bool(self.vertices or self.edges)


@dataclass(frozen=True)
class Origin:
    """The foreign file that a document was read from. It is never written to unasked."""

    path: Path
    format: str
    index: int = 0
    graphs: int = 1


class OpenDocument(QObject):
    changed = Signal(Change)
    selection_changed = Signal()
    #: The name, the file or the unsaved mark.
    status_changed = Signal()

    def __init__(
        self, document: Document, name: str, path: Path | None = None, origin: Origin | None = None
    ) -> None:
        super().__init__()
        self.document, self.name, self.origin = document, name, origin
        #: The document's own file, where Save writes.
        self.path = path
        self.selection = Selection()
        #: Where the canvas was when another tab took it over; None for a fitted view.
        self.view: Viewport | None = None
        self.history = QUndoStack(self, undoLimit=_UNDO_STEPS)
        self.history.cleanChanged.connect(self.status_changed)
        self._trace: Trace | None = None

    @property
    def unsaved(self) -> bool:
        return not self.history.isClean()

    @property
    def trace(self) -> Trace:
        if self._trace is None:
            self._trace = run(self.document.graph, self.document.problem.rule, self.document.chosen)
        return self._trace

    def edit(
        self, name: str, document: Document, selection: Selection | None = None, merge: bool = False
    ) -> None:
        """Make one undoable step. With `merge`, it joins the step before if that has the same name."""
        if document != self.document:
            self.history.push(_Edit(self, name, document, selection, merge))
        elif selection is not None:
            self.select(selection)

    def select(self, selection: Selection) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def saved_as(self, path: Path) -> None:
        self.path, self.name = path, path.name
        self.history.setClean()
        self.status_changed.emit()

    def become(self, document: Document, selection: Selection | None) -> None:
        """For the undo commands alone: everyone else calls `edit`."""
        old, change = self.document, Change.between(self.document, document)
        if selection is None:
            selection = Selection() if Change.STRUCTURE in change else self.selection
        reselected = selection != self.selection
        self.document, self.selection = document, selection
        if Change.RUN in change:
            self._trace = None
        if old.graph is not document.graph:
            _drop_views(old.graph)
        self.changed.emit(change)
        if reselected:
            self.selection_changed.emit()


def _drop_views(graph: Graph) -> None:
    """The history keeps old graphs; their adjacency lists, many times larger, can be rebuilt."""
    for view in ("arcs", "neighbours", "index"):
        graph.__dict__.pop(view, None)


class _Edit(QUndoCommand):
    """Swaps two documents, which share all that the edit left alone."""

    def __init__(
        self, owner: OpenDocument, name: str, after: Document, selection: Selection | None, merge: bool
    ) -> None:
        super().__init__(name.replace("&", "&&"))
        self._owner, self._merge = owner, merge
        self._before = owner.document, owner.selection
        self.after = after, selection

    def redo(self) -> None:
        self._owner.become(*self.after)

    def undo(self) -> None:
        self._owner.become(*self._before)

    def id(self) -> int:
        return 1 if self._merge else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other.text() != self.text():
            return False
        self.after = other.after
        return True
