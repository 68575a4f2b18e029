"""A tab for each open document, shown once there are two."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QTabBar

from gui.shell import Shell
from gui.widgets import close_button, tooltip

_NARROWEST = 150


class DocumentTabs(QTabBar):
    def __init__(self, shell: Shell) -> None:
        super().__init__(
            autoHide=True, expanding=False, drawBase=False, elideMode=Qt.TextElideMode.ElideMiddle
        )
        self._shell, self._workspace = shell, shell.workspace
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.currentChanged.connect(lambda index: self._workspace.switch_to(self._workspace.documents[index]))
        self._workspace.tabs_changed.connect(self._refresh)
        self._refresh()

    def minimumTabSizeHint(self, index: int) -> QSize:
        """Past this, the tabs scroll rather than shrink until no name can be read."""
        hint = self.tabSizeHint(index)
        return hint.boundedTo(QSize(_NARROWEST, hint.height()))

    def _close(self, index: int) -> None:
        self._shell.filing.close(self._workspace.documents[index])

    def _refresh(self) -> None:
        documents = self._workspace.documents
        self.blockSignals(True)
        while self.count() > len(documents):
            self.removeTab(self.count() - 1)
        while self.count() < len(documents):
            index = self.addTab("")
            close = close_button("Close", partial(self._close, index))
            self.setTabButton(index, QTabBar.ButtonPosition.RightSide, close)
        for index, opened in enumerate(documents):
            self.setTabText(index, opened.name.replace("&", "&&") + " •" * opened.unsaved)
            self.setTabToolTip(index, tooltip(str(opened.path or opened.name)))
        self.setCurrentIndex(documents.index(self._workspace.current))
        self.blockSignals(False)
