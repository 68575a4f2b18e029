"""Wires the parts together. What the window can do is in `gui.features`."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, Qt, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent
from PySide6.QtWidgets import QGridLayout, QMainWindow, QSplitter, QVBoxLayout, QWidget

from core import examples
from core.phrases import listed
from gui import background, dialogs
from gui.actions import Actions
from gui.canvas.canvas import Canvas
from gui.features import FEATURES
from gui.filing import Filing
from gui.notices import Notices
from gui.open_document import OpenDocument
from gui.panels.panel import SidePanels
from gui.panels.tabs import DocumentTabs
from gui.panels.toolbar import Toolbar
from gui.panels.transport import Transport
from gui.progress_tasks import ProgressTasks
from gui.recovery import Recovery
from gui.scene_model import SceneModel
from gui.shell import Shell
from gui.solving import Solving
from gui.theme import Theme
from gui.tools import keyboard
from gui.tools.gesture import Desk
from gui.tools.place_tool import PlaceTool
from gui.tools.toolbox import Toolbox
from gui.workspace import Workspace


class MainWindow(QMainWindow):
    #: Escape was pressed, and there was no gesture, highlight or selection for it to end.
    escaped = Signal()

    def __init__(self, settings: QSettings, state_folder: Path) -> None:
        super().__init__()
        self.shell = shell = self._assemble(settings, state_folder)
        for install in FEATURES:
            install(shell)
        self.toolbar, self.tabs, self.transport = Toolbar(shell), DocumentTabs(shell), Transport(shell)
        self.addToolBar(self.toolbar)
        left = QWidget()
        column = QVBoxLayout(left)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.tabs)
        #: The canvas is in row 1 and column 0, which leaves room for a second view with headings.
        self.views = QGridLayout()
        self.views.addWidget(shell.canvas, 1, 0)
        self.views.setRowStretch(1, 1)
        column.addLayout(self.views, 1)
        column.addWidget(self.transport)
        self._splitter = QSplitter(childrenCollapsible=False, handleWidth=1)
        self._splitter.addWidget(left)
        self._splitter.addWidget(shell.side)
        self._splitter.setStretchFactor(0, 1)
        self.setCentralWidget(self._splitter)
        self.setAcceptDrops(True)
        self._restore_layout()
        workspace = shell.workspace
        for signal in (
            workspace.selection_changed,
            workspace.tabs_changed,
            shell.scene_model.changed,
            shell.toolbox.changed,
            shell.solving.changed,
        ):
            signal.connect(shell.actions.refresh)
        workspace.tabs_changed.connect(self._show_title)
        self._show_title()
        shell.actions.refresh()
        shell.side.setCurrentIndex(0)
        shell.canvas.setFocus()
        self.recovery = Recovery(shell)

    def _assemble(self, settings: QSettings, state_folder: Path) -> Shell:
        theme = Theme(str(settings.value("appearance", "system")), self)
        workspace = Workspace(OpenDocument(examples.load("ieee14"), "IEEE 14"), self)
        actions, canvas = Actions(self, theme), Canvas()
        canvas.set_colours(theme.colours)
        theme.changed.connect(lambda: canvas.set_colours(theme.colours))
        scene_model, notices = SceneModel(workspace, canvas, self), Notices(canvas)
        actions.refused.connect(notices.problem)
        desk = Desk(workspace, canvas, scene_model)
        toolbox = Toolbox(desk, PlaceTool(desk), actions.perform)
        tasks = ProgressTasks(notices, actions.perform)
        filing = Filing(self, workspace, notices, tasks, settings)
        solving = Solving(workspace, self)
        parts = (
            workspace,
            actions,
            canvas,
            scene_model,
            toolbox,
            notices,
            tasks,
            filing,
            solving,
            SidePanels(),
        )
        return Shell(self, settings, state_folder, theme, *parts)

    def _restore_layout(self) -> None:
        geometry, panes = (self.shell.settings.value(key) for key in ("geometry", "panes"))
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            room = self.screen().availableSize()
            self.resize(min(1240, room.width() - 40), min(820, room.height() - 50))
        if not (isinstance(panes, QByteArray) and self._splitter.restoreState(panes)):
            self._splitter.setSizes([self.width() - 370, 370])

    def _show_title(self) -> None:
        current = self.shell.workspace.current
        self.setWindowTitle(f"{current.name.replace('[*]', '[*][*]')}[*] — Fortscope")
        self.setWindowModified(current.unsaved)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() != Qt.Key.Key_Escape:
            super().keyPressEvent(event)
        elif not keyboard.escape(self.shell.toolbox):
            self.shell.canvas.setFocus()
            self.escaped.emit()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        data = event.mimeData()
        if any(url.isLocalFile() for url in data.urls()) if data.hasUrls() else data.hasText():
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        data = event.mimeData()
        for url in data.urls():
            if url.isLocalFile():
                self.shell.filing.open(Path(url.toLocalFile()))
        if not data.hasUrls():
            self.shell.filing.open_text(data.text(), "Dropped text")
        event.acceptProposedAction()

    def _may_close(self) -> bool:
        shell = self.shell
        if names := [path.name for path in shell.tasks.unwritten]:
            question = f"Fortscope is still writing {listed(names, 4)}. Quit all the same?"
            if not dialogs.confirm(self, question):
                return False
        return all(shell.filing.may_close(opened) for opened in list(shell.workspace.documents))

    def closeEvent(self, event: QCloseEvent) -> None:
        shell = self.shell
        if not self._may_close():
            event.ignore()
            return
        if not self.isFullScreen():
            shell.settings.setValue("geometry", self.saveGeometry())
        if shell.side.isVisible():
            shell.settings.setValue("panes", self._splitter.saveState())
        shell.scene_model.playback.seek(0)
        background.stop_all()
        self.recovery.close()
        event.accept()
