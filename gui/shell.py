"""The parts of the window that every feature and panel may use."""

from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QMainWindow

from gui.actions import Actions
from gui.canvas.canvas import Canvas
from gui.errands import Errands
from gui.filing import Filing
from gui.notices import Notices
from gui.panels.panel import SidePanels
from gui.solving import Solving
from gui.stage import Stage
from gui.theme import Theme
from gui.tools.toolbox import Toolbox
from gui.workspace import Workspace


@dataclass(frozen=True)
class Shell:
    window: QMainWindow
    settings: QSettings
    #: Where autosaves and the log go.
    state_folder: Path
    theme: Theme
    workspace: Workspace
    actions: Actions
    canvas: Canvas
    stage: Stage
    toolbox: Toolbox
    notices: Notices
    errands: Errands
    filing: Filing
    solving: Solving
    side: SidePanels
