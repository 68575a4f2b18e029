"""Presentation mode: the graph and its caption alone, large, and a key for each step."""

from contextlib import ExitStack
from dataclasses import replace

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence

from core.teaching.contrast import STRONG_DARK, STRONG_LIGHT
from gui.canvas.viewport import Viewport
from gui.open_document import OpenDocument
from gui.window_frame import WindowFrame

#: For the list of shortcuts.
PRESENTING_KEYS = (
    ("Right, Down, Space, PgDown", "Go on one step"),
    ("Left, Up, PgUp", "Go back one step"),
    ("Shift+Space", "Play or pause"),
    ("Esc", "Leave the presentation"),
)
_MORE_KEYS = {"step-forward": ("Right", "Down", "Space"), "step-back": ("Left", "Up")}
_GUIDE = "→ or Space steps on, ← steps back, O goes one force at a time, Esc leaves."
#: Text and vertices grow with the screen: by this much at the least, and by one for so many pixels of height.
_LEAST_EMPHASIS, _PIXELS = 1.6, 520


class Presentation(QObject):
    def __init__(self, window: WindowFrame) -> None:
        super().__init__(window)
        self._window, self._shell = window, window.shell
        #: Undoes each thing that entering did, last first.
        self._undoing: ExitStack | None = None
        window.escaped.connect(self.leave)

    @property
    def active(self) -> bool:
        return self._undoing is not None

    def enter(self) -> None:
        window, shell, scene_model = self._window, self._shell, self._shell.scene_model
        self._undoing = undoing = ExitStack()
        undoing.callback(self._restore_view, shell.workspace.current, shell.canvas.view, shell.canvas.fitting)
        for part in (window.menuBar(), window.toolbar, window.transport.speed):
            undoing.callback(part.setVisible, not part.isHidden())
            part.hide()
        undoing.callback(self._restore_side, shell.side.isVisible(), self._comparing())
        shell.side.hide()
        # The tab bar shows itself whenever a second tab opens, so it is flattened rather than hidden.
        undoing.callback(window.tabs.setMaximumHeight, window.tabs.maximumHeight())
        window.tabs.setMaximumHeight(0)
        undoing.callback(window.setWindowState, window.windowState())
        window.showFullScreen()
        undoing.callback(shell.theme.set_palettes)
        shell.theme.set_palettes(STRONG_LIGHT, STRONG_DARK)
        undoing.callback(self._emphasise, 1)
        self._emphasise(max(_LEAST_EMPHASIS, window.screen().size().height() / _PIXELS))
        self._rebind(undoing)
        # An audience should see a run unfold, not its outcome first.
        undoing.callback(self._set_outcome_first, scene_model.display.outcome_first)
        self._set_outcome_first(False)
        if scene_model.playback.at_end and scene_model.spotlight is None:
            undoing.callback(self._wind_on)
            scene_model.playback.seek(0)
        shell.notices.clear("hint")
        undoing.callback(shell.notices.clear, "passing")
        shell.notices.mention(_GUIDE)
        shell.canvas.setFocus()

    def leave(self) -> None:
        if self._undoing is not None:
            undoing, self._undoing = self._undoing, None
            undoing.close()
            self._shell.actions.refresh()

    def _rebind(self, undoing: ExitStack) -> None:
        actions = self._shell.actions
        for name in ("play", *_MORE_KEYS):
            undoing.callback(actions[name].setShortcuts, actions[name].shortcuts())
        actions["play"].setShortcuts([QKeySequence("Shift+Space")])
        for name, keys in _MORE_KEYS.items():
            actions[name].setShortcuts([*actions[name].shortcuts(), *map(QKeySequence, keys)])
        # At either end of the run its action is off, and an arrow key would fall through to the canvas.
        canvas = self._shell.canvas
        canvas.installEventFilter(self)
        undoing.callback(canvas.removeEventFilter, self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        key = QKeySequence(event.key()).toString()
        return not event.modifiers() & Qt.KeyboardModifier.AltModifier and any(
            key in keys for keys in _MORE_KEYS.values()
        )

    def _emphasise(self, factor: float) -> None:
        canvas = self._shell.canvas
        self._window.transport.set_emphasis(factor)
        canvas.set_view(replace(canvas.view, emphasis=factor), fitting=canvas.fitting)
        if canvas.fitting:
            canvas.fit()

    def _set_outcome_first(self, outcome_first: bool) -> None:
        scene_model = self._shell.scene_model
        scene_model.set_display(replace(scene_model.display, outcome_first=outcome_first))

    def _comparing(self) -> bool:
        return self._shell.actions["compare-rules"].isChecked()

    def _restore_side(self, visible: bool, was_comparing: bool) -> None:
        """A comparison takes the panels' room too, and may have begun or ended meanwhile."""
        comparing = self._comparing()
        self._shell.side.setVisible(visible if comparing == was_comparing else not comparing)

    def _wind_on(self) -> None:
        playback = self._shell.scene_model.playback
        playback.seek(playback.timeline.last)

    def _restore_view(self, opened: OpenDocument, view: Viewport, fitting: bool) -> None:
        canvas = self._shell.canvas
        if fitting:
            canvas.fit()
        elif opened is self._shell.workspace.current:
            canvas.set_view(view)
