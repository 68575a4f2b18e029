"""The tab in which an exercise is done, so that the user's own documents are never touched."""

from core.document import Document
from gui.open_document import OpenDocument


class Worksheet(OpenDocument):
    """Answering is not work to be saved. Editing the graph is, and so is anything once it has a file."""

    def __init__(self, document: Document, name: str) -> None:
        super().__init__(document, name)
        self._graph = document.graph
        self.changed.connect(self.status_changed)

    @property
    def unsaved(self) -> bool:
        return super().unsaved and self.is_users

    @property
    def is_users(self) -> bool:
        """Whether the user has made it their own, so that it must not be closed for them."""
        return self.path is not None or self.document.graph != self._graph or bool(self.document.pinned)
