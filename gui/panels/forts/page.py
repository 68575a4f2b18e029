"""What the pages of the Forts panel share."""

from collections.abc import Sequence

from PySide6.QtGui import QAction

from core.graph import Vertices
from core.rules import Rule
from gui.panels.query_panel import QueryPanel
from gui.panels.vertex_set import copy_button
from gui.shell import Shell
from gui.tables import export_fort_table


class FortsPage(QueryPanel):
    """It lists forts and shows one of them. Subclasses place `copy`, which also offers the export."""

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        export = QAction("Export Fort Table…", self)
        export.triggered.connect(self.export_table)
        self.copy = copy_button(shell, lambda: self.shown_fort, [export])

    @property
    def rule(self) -> Rule:
        """If the problem has leaks, they may be anywhere; otherwise the placed ones count."""
        return self.workspace.problem.rule if self.leaks else self.workspace.document.rule

    @property
    def leaks(self) -> int:
        return self.workspace.problem.leaks

    @property
    def forts(self) -> Sequence[Vertices]:
        raise NotImplementedError

    @property
    def shown_fort(self) -> Vertices:
        """Empty if the page singles out none."""
        raise NotImplementedError

    def export_table(self) -> None:
        export_fort_table(self.shell, self.forts)
