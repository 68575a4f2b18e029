"""A tab for each open document, shown once there are two."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabBar, QToolButton

from gui.shell import Shell
from gui.widgets import configured, tooltip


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

    def _refresh(self) -> None:
        documents = self._workspace.documents
        self.blockSignals(True)
        while self.count() > len(documents):
            self.removeTab(self.count() - 1)
        while self.count() < len(documents):
            index = self.addTab("")
            close = configured(QToolButton(), text="✕", tip="Close", focusPolicy=Qt.FocusPolicy.NoFocus)
            close.setStyleSheet("padding: 0")
            close.clicked.connect(
                lambda _=False, i=index: self._shell.filing.close(self._workspace.documents[i])
            )
            self.setTabButton(index, QTabBar.ButtonPosition.RightSide, close)
        for index, opened in enumerate(documents):
            self.setTabText(index, opened.name.replace("&", "&&") + " •" * opened.unsaved)
            self.setTabToolTip(index, tooltip(str(opened.path or opened.name)))
        self.setCurrentIndex(documents.index(self._workspace.current))
        self.blockSignals(False)
