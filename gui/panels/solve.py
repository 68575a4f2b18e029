"""The question for the solver, and its answer as it takes shape."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout

from core.figures.marks import Tone
from core.graph import Vertices
from core.phrases import counted, number
from core.rules.rule import named
from core.trace import run
from gui.panels.bounds_plot import BoundsPlot
from gui.panels.panel import Panel
from gui.panels.solve_options import ProblemOptions, SearchOptions
from gui.shell import Shell
from gui.solving import Attempt
from gui.verdict import headline, plotted
from gui.widgets import button, label, row, say

#: Vertices plus edges. In a larger graph, a set gets its propagation time once it is the chosen one.
_QUICK_TO_RUN = 2000


class SolvePanel(Panel):
    def __init__(self, shell: Shell) -> None:
        super().__init__()
        self._shell = shell
        self.headline = label(scale=1.25)
        self.detail = label(role="muted")
        self.best, self.bound, self.elapsed = (label("–", wrap=False, scale=1.3) for _ in range(3))
        self._keys = [label(role="muted", wrap=False) for _ in range(3)]
        card = QFrame()
        card.setProperty("role", "card")
        grid = QGridLayout(card)
        grid.setVerticalSpacing(0)
        for column, (key, value) in enumerate(
            zip(self._keys, (self.best, self.bound, self.elapsed), strict=True)
        ):
            grid.addWidget(key, 0, column)
            grid.addWidget(value, 1, column)
            grid.setColumnStretch(column, 1)
            key.setTextFormat(Qt.TextFormat.RichText)
        self.plot = BoundsPlot(shell.theme)
        grid.addWidget(self.plot, 2, 0, 1, 3)
        grid.setRowStretch(2, 1)
        self.members = label()
        self.members.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.use = button("Use this set", "Make it the chosen set; this can be undone", shell.solving.adopt)
        self.play = button("Play it", "Make it the chosen set and watch it spread", self._play)
        self.options, self.search = ProblemOptions(shell), SearchOptions(shell)
        for widget in (self.headline, self.detail):
            self.column.addWidget(widget)
        self.column.addWidget(card, 1)
        self.column.addWidget(self.members)
        self.column.addLayout(row(self.play, self.use, None))
        self.column.addWidget(self.options)
        self.column.addWidget(self.search)
        shell.solving.changed.connect(self.invalidate)
        shell.theme.changed.connect(self.invalidate)

    def refresh(self) -> None:
        shell, attempt = self._shell, self._shell.solving.attempt
        self.options.refresh()
        self.search.refresh()
        text, detail, role = headline(attempt, shell.workspace.problem)
        say(self.headline, text, role)
        say(self.detail, detail, "bad" if attempt and attempt.error and attempt.current else "muted")
        colours = shell.theme.colours
        self._keys[0].setText(f"<b style='color:{colours.colour(Tone.FORCE)}'>━</b> Best")
        self._keys[1].setText(f"<b style='color:{colours.colour(Tone.FORT)}'>╍</b> Bound")
        self._keys[2].setText("Time")
        self._show_numbers(attempt)
        result = shell.solving.answer
        best = result.best if result else None
        say(self.members, self._describe(best) if best else "")
        self.use.setEnabled(best is not None and best != shell.workspace.document.chosen)
        self.play.setEnabled(best is not None)

    def _describe(self, best: Vertices) -> str:
        current = self._shell.workspace.current
        graph, rule = current.document.graph, current.document.problem.rule
        facts = [counted(len(best), "vertex")]
        if best == current.document.chosen:
            facts.append(counted(current.trace.last_round, "round"))
        elif graph.n + graph.m < _QUICK_TO_RUN:
            facts.append(counted(run(graph, rule, best).last_round, "round"))
        return f"{', '.join(facts)}: {named(graph, best, 12)}"

    def _show_numbers(self, attempt: Attempt | None) -> None:
        result = attempt.result if attempt else None
        values = (result.value, result.lower_bound) if result else (None, None)
        for target, value in zip((self.best, self.bound), values, strict=True):
            target.setText(
                "–" if value is None else number(value) if len(number(value)) < 11 else f"{value:.7g}"
            )
            target.setEnabled(attempt is None or attempt.current)
        self.elapsed.setText("–" if result is None else _duration(result.seconds))
        self.plot.show_history(
            plotted(attempt.result.problem, attempt.history) if attempt else [],
            result.seconds if result else 1,
        )

    def _play(self) -> None:
        self._shell.solving.adopt()
        self._shell.scene_model.playback.replay()


def _duration(seconds: float) -> str:
    if seconds < 0.001:
        return "< 1 ms"
    return f"{seconds:.{3 if seconds < 0.1 else 2 if seconds < 10 else 0}f} s"
