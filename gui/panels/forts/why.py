"""Why the run is stuck, or why one vertex is as it is."""

from dataclasses import replace
from functools import partial

from core.figures.marks import Mark, Overlay, Region, Rings, Strokes, Tone
from core.stall import Stall, why_stuck
from core.why import Role, Why, why_vertex
from gui.background import in_worker
from gui.open_document import Change
from gui.panels.query_panel import QueryPanel
from gui.shell import Shell
from gui.widgets import RowList, button, label, row
from solvers.forts.completion import Completion, complete

_SEARCH_SECONDS = 1.0
_MOST_REGIONS = 400


class WhyPage(QueryPanel):
    """About the selected vertex if there is just one, and otherwise about the whole run."""

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self.stall: Stall | None = None
        self.why: Why | None = None
        self._completion: Completion | None = None
        self._fixing = False
        self._title, self.summary = label(role="heading"), label()
        self.lines = RowList("Explanation", lines=2)
        self.lines.picked.connect(self._pick)
        self.fix = button(
            "Fix it",
            "Mark the vertices that would break each fort, and find the cheapest completion",
            self._fix,
        )
        self.apply = button("Add them", "Choose the ringed vertices too", self._apply, primary=True)
        self.ask_tool = button(
            "Ask about a vertex", "Then click any vertex", lambda: shell.toolbox.take("why")
        )
        for widget in (self._title, self.summary):
            self.column.addWidget(widget)
        self.column.addWidget(self.lines, 1)
        self.column.addWidget(self.status)
        self.column.addLayout(row(self.fix, self.apply, self.stop, None, self.ask_tool))
        self.task.running_changed.connect(self._show_buttons)
        shell.workspace.selection_changed.connect(self._drop)
        shell.workspace.changed.connect(lambda change: self._drop() if Change.RUN in change else None)

    def forget(self) -> None:
        self.stall = self.why = self._completion = None
        self._fixing = False
        self.lines.fill(0, str)

    def refresh(self) -> None:
        self.task.abandon()
        self.forget()
        document, selected = self.workspace.document, self.workspace.selection.vertices
        self.summary.clear()
        if len(selected) == 1:
            self._title.setText(f"Why this vertex: {document.graph.labels[selected[0]]}")
            self.ask_quickly(
                partial(why_vertex, document.problem, document.chosen, selected[0]), self._take_why
            )
        else:
            self._title.setText("Why is it stuck?")
            self.ask_quickly(
                partial(why_stuck, document.problem, document.chosen, _SEARCH_SECONDS), self._take_stall
            )
        self._show_buttons()

    def point(self) -> None:
        if self.why is not None:
            self._point_at_vertex(self.why)
        elif self.stall is not None and (self.stall.remainder or self.stall.late or self._completion):
            self._point_at_stall(self.stall)
        else:
            self.shell.scene_model.withdraw(self)

    def _drop(self) -> None:
        self.task.abandon()
        self.forget()
        self.invalidate()

    def _take_stall(self, stall: Stall) -> None:
        self.stall = stall
        sentences = [fort.sentence for fort in stall.forts] + [blocked.sentence for blocked in stall.blocked]
        self.summary.setText(" ".join(stall.sentences))
        self.lines.fill(len(sentences), sentences.__getitem__)
        self.report(
            "" if stall.exhaustive else "There may be more such forts; these were found within a second."
        )
        self._show_buttons()
        self.point()

    def _take_why(self, why: Why) -> None:
        self.why = why
        steps = why.sentences[len(why.sentences) - len(why.moves) :]
        self.summary.setText(" ".join(why.sentences[: len(why.sentences) - len(why.moves)]))
        self.lines.fill(len(steps), steps.__getitem__)
        self.report("Clear the selection (Esc) to see the whole run again.")
        self.point()

    def _show_buttons(self) -> None:
        document, completion = self.workspace.document, self._completion
        fixing = self._fixing and self.task.running
        broken = self.stall is not None and bool(
            self.stall.remainder or self.stall.late or document.problem.breaches(document.chosen)
        )
        self.fix.setVisible(broken and not fixing and completion is None)
        self.apply.setVisible(completion is not None and bool(completion.added))
        self.stop.setVisible(fixing)
        self.ask_tool.setVisible(not (fixing and completion))

    def _point_at_stall(self, stall: Stall, picked: int | None = None) -> None:
        rule = self.workspace.problem.rule
        forts, blocked, caption = stall.forts[:_MOST_REGIONS], stall.blocked, " ".join(stall.sentences)
        marks: list[Mark] = []
        if picked is None:
            marks += [Region(fort.vertices, i, f"minimal {rule.words.fort}") for i, fort in enumerate(forts)]
            rest = [v for fort in stall.forts[_MOST_REGIONS:] for v in fort.vertices]
            marks.append(Region(rest, Tone.FORT))
            breakers = stall.breakers if self._fixing else frozenset()
        elif picked < len(stall.forts):
            fort = stall.forts[picked]
            marks.append(Region(fort.vertices, picked, f"minimal {rule.words.fort}"))
            breakers, caption = fort.breakers, fort.sentence
            blocked = tuple(one for one in blocked if any(v in fort.vertices for _, v in one.edges))
            self.shell.canvas.reveal(breakers | fort.vertices, closely=True)
        else:
            blocked = (stall.blocked[picked - len(stall.forts)],)
            breakers, caption = frozenset(), blocked[0].sentence
            self.shell.canvas.reveal([v for edge in blocked[0].edges for v in edge], closely=True)
        marks.append(
            Strokes([edge for one in blocked for edge in one.edges], Tone.BAD, "blocks", dashed=True)
        )
        marks.append(Rings(stall.late, Tone.BAD, "too late"))
        marks.append(Rings(breakers, Tone.NEIGHBOURHOOD, "would break a fort", dashed=True))
        if self._completion is not None and picked is None:
            marks.append(Rings(self._completion.added, Tone.GOOD, "completes the set"))
            caption = self._completion.sentence
        self.spotlight(marks, caption, self.workspace.document.chosen)

    def _point_at_vertex(self, why: Why, picked: int | None = None) -> None:
        graph, rule, chosen = (
            self.workspace.graph,
            self.workspace.problem.rule,
            self.workspace.document.chosen,
        )
        if why.moves:
            marks: list[Mark] = [
                Strokes(why.edges, Tone.FORCE, "step it depends on", arrows=True, weight=1.3)
            ]
            order = {v: str(i) for i, move in enumerate(why.moves, 1) for v in move.targets}
            if picked is not None:
                move = why.moves[picked]
                marks.append(
                    Strokes(
                        [(move.source, v) for v in move.targets if v != move.source],
                        Tone.GOOD,
                        arrows=True,
                        weight=1.6,
                    )
                )
                self.shell.canvas.reveal((move.source, *move.targets), closely=True)
            caption = why.sentences[0 if picked is None else picked - len(why.moves)]
            self.spotlight(Overlay(marks, order, frozenset(range(graph.n)) - why.vertices), caption, chosen)
            return
        marks = [
            Region(why.fort, Tone.FORT, rule.words.fort),
            Rings(why.vertices - why.fort, Tone.BAD, "would be late"),
        ]
        if why.role is Role.UNOBSERVED:
            marks.append(
                Rings(rule.reached(graph, why.fort) - why.fort, Tone.NEIGHBOURHOOD, "its neighbourhood", True)
            )
        self.spotlight(marks, " ".join(why.sentences), chosen)

    def _pick(self, index: int) -> None:
        if self.why is not None:
            self._point_at_vertex(self.why, index)
        elif self.stall is not None:
            self._point_at_stall(self.stall, index)

    def _fix(self) -> None:
        document = self.workspace.document
        self._fixing = True
        self.point()
        self.ask(
            in_worker(partial(complete, document.problem, document.chosen)),
            self._take_completion,
            "Looking for the cheapest completion…",
        )

    def _take_completion(self, completions: list[Completion]) -> None:
        self._completion = completion = completions[-1]
        self.report(completion.sentence, "bad" if completion.solution is None else "")
        self._show_buttons()
        self.point()

    def ended(self) -> None:
        if self._fixing and self._completion is None:
            self.report("Stopped before a completion was found.")

    def _apply(self) -> None:
        if self._completion is not None and self._completion.solution is not None:
            self.workspace.edit(
                "Complete the Set", replace(self.workspace.document, chosen=self._completion.solution)
            )
