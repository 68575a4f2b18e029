"""The parts of the window that every feature and panel may use."""

from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QMainWindow

from gui.actions import Actions
from gui.canvas.canvas import Canvas
from gui.filing import Filing
from gui.notices import Notices
from gui.panels.panel import SidePanels
from gui.progress_tasks import ProgressTasks
from gui.scene_model import SceneModel
from gui.solving import Solving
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
    scene_model: SceneModel
    toolbox: Toolbox
    notices: Notices
    tasks: ProgressTasks
    filing: Filing
    solving: Solving
    side: SidePanels
