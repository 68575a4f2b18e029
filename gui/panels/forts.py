"""The forts that the solver used."""

from core.figures.marks import Overlay
from core.figures.scene import fort_marks
from core.graph import Vertices
from core.phrases import counted
from core.rules.rule import named
from gui.panels.panel import Panel
from gui.shell import Shell
from gui.stage import Spotlight
from gui.widgets import RowList, label


class FortsPanel(Panel):
    def __init__(self, shell: Shell) -> None:
        super().__init__()
        self._shell = shell
        self._forts: list[Vertices] = []
        self._about = label(role="muted")
        self.forts = RowList("Forts")
        self.forts.picked.connect(self._show)
        self.column.addWidget(self._about)
        self.column.addWidget(self.forts, 1)
        shell.solving.changed.connect(self.invalidate)

    def refresh(self) -> None:
        result, graph = self._shell.solving.answer, self._shell.workspace.graph
        forts = result.forts if result else []
        name = self._shell.workspace.problem.rule.words.fort
        self._about.setText(
            f"The solver used {counted(len(forts), name)}. Select one to see it."
            if forts
            else f"Solve, and the {name}s that the solver used are listed here."
        )
        if forts != self._forts:
            self._forts = forts
            self.forts.fill(len(forts), lambda row: named(graph, forts[row]))

    def _show(self, row: int) -> None:
        shell, fort = self._shell, self._forts[row]
        graph, rule = shell.workspace.graph, shell.workspace.problem.rule
        caption = f"{{{named(graph, fort)}}} is a {rule.words.fort}: {rule.say_blockage()}."
        chosen = shell.workspace.document.chosen
        shell.stage.point_out(Spotlight(Overlay(fort_marks(graph, rule, fort)), caption, chosen, bare=True))
        shell.canvas.reveal(fort)
