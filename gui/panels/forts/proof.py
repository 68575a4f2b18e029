"""Why a set is optimal: a family of forts that no better set can hit."""

from functools import partial

from core.figures.marks import Mark, Region, Rings, Tone
from core.graph import Vertices
from core.rules import Reach
from core.rules.rule import braced
from gui.background import in_worker
from gui.open_document import Change
from gui.panels.query_panel import QueryPanel
from gui.shell import Shell
from gui.widgets import RowList, button, label, row, say
from solvers.forts.certificate import Certificate, certify

_MOST_REGIONS = 2000


class ProofPage(QueryPanel):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self.certificate: Certificate | None = None
        self._solution: Vertices = frozenset()
        self._awaiting_solver = False
        self.headline = label(scale=1.25)
        self.go = button(
            "Why is this optimal?",
            "Look for forts that prove the set optimal; solves first if need be",
            self.begin,
            primary=True,
        )
        self.family = RowList("Forts of the certificate")
        self.family.picked.connect(self._pick)
        self.column.addLayout(row(self.go, self.stop, None))
        self.column.addWidget(self.headline)
        self.column.addWidget(self.status)
        self.column.addWidget(self.family, 1)
        replay, optimal = shell.actions["replay"], shell.actions["optimal-sets"]
        self.column.addLayout(
            row(
                button("Replay the solver", "Step through a hitting-set run", replay.trigger),
                button(
                    "All optimal sets", "See which vertices are in all of them or in none", optimal.trigger
                ),
            )
        )
        shell.solving.changed.connect(self._on_solving)
        shell.workspace.changed.connect(self._on_choice)
        self.forget()

    def forget(self) -> None:
        self.certificate, self._awaiting_solver = None, False
        self.family.fill(0, str)
        say(self.headline, "")
        self.report(
            "Every solution must hit every fort, so forts that share "
            "no vertex give a lower bound that anyone can check by eye."
        )

    def begin(self) -> None:
        """Certify the chosen set if it works, else the solver's."""
        self.forget()
        document, solving = self.workspace.document, self.shell.solving
        result = solving.answer
        if self.workspace.current.trace.complete and document.problem.accepts(document.chosen):
            self._certify(document.chosen)
        elif result is not None and result.best is not None and not solving.running:
            self._certify(result.best)
        else:
            self.report("Solving first…")
            if not solving.running:
                self.shell.actions.perform(solving.start)
            self._awaiting_solver = solving.running
            if not solving.running:  # the selected method refused, and a notice says why
                self.forget()

    def point(self) -> None:
        certificate, rule = self.certificate, self.workspace.problem.rule
        if certificate is None:
            return
        name = (
            rule.words.fort
            if rule.reach is Reach.SELF
            else "fort neighbourhood"
            if rule.spreads
            else "neighbourhood"
        )
        marks: list[Mark] = [
            Region(row, i, f"disjoint {name}s")
            for i, row in enumerate(certificate.disjoint.rows[:_MOST_REGIONS])
        ]
        marks.append(Region([v for row in certificate.disjoint.rows[_MOST_REGIONS:] for v in row], Tone.FORT))
        if rule.reach is not Reach.SELF and rule.spreads:
            marks.append(
                Rings(
                    [v for fort in certificate.disjoint.forts for v in fort],
                    Tone.MUTED,
                    f"in the {rule.words.fort}",
                    True,
                )
            )
        self.spotlight(marks, " ".join(certificate.sentences[:2]), self._solution, bare=True)

    def ended(self) -> None:
        if self.certificate is None:
            self.report("Stopped before any fort was found.")
        else:
            self._show_headline(self.certificate, working=False)

    def _on_choice(self, change: Change) -> None:
        """A verdict on one set must not stand beside another."""
        answered = self.certificate is not None or self.task.running
        if answered and Change.RUN in change and self.workspace.document.chosen != self._solution:
            self.task.abandon()
            self.forget()

    def _on_solving(self) -> None:
        solving = self.shell.solving
        if self._awaiting_solver and not solving.running:
            self._awaiting_solver, result = False, solving.answer
            if result is not None and result.best is not None:
                self._certify(result.best)
            else:
                self.report(
                    result.obstacle.reason if result and result.obstacle else "No set was found.", "bad"
                )

    def _certify(self, solution: Vertices) -> None:
        self._solution, result = solution, self.shell.solving.answer
        job = partial(certify, self.workspace.problem, solution, result.forts if result else ())
        self.ask(in_worker(job), self._take_certificate, "Looking for disjoint forts…")

    def _take_certificate(self, certificates: list[Certificate]) -> None:
        self.certificate = certificate = certificates[-1]
        graph, disjoint = self.workspace.graph, certificate.disjoint.forts
        forts = disjoint + (certificate.overlapping.forts if certificate.overlapping else ())

        def text(index: int) -> str:
            return f"{'Disjoint' if index < len(disjoint) else 'Overlapping'}   {braced(graph, forts[index])}"

        self.family.fill(len(forts), text)
        self._show_headline(certificate, working=not certificate.finished)
        self.report(" ".join(certificate.sentences), "")
        self.point()

    def _show_headline(self, certificate: Certificate, working: bool) -> None:
        if certificate.is_proof:
            say(
                self.headline,
                f"Proved by {'disjoint' if certificate.disjoint.is_proof else 'overlapping'} forts",
                "good",
            )
        elif certificate.better is not None:
            say(self.headline, "This set is not optimal", "bad")
        else:
            say(self.headline, "No proof yet…" if working else "A bound, not a proof", "")

    def _pick(self, index: int) -> None:
        certificate, graph, rule = self.certificate, self.workspace.graph, self.workspace.problem.rule
        if certificate is not None:
            families = [family for family in (certificate.disjoint, certificate.overlapping) if family]
            fort, row = [pair for family in families for pair in zip(family.forts, family.rows, strict=True)][
                index
            ]
            marks: list[Mark] = [
                Region(fort, index, rule.words.fort),
                Rings(row - fort, Tone.NEIGHBOURHOOD, "its neighbourhood", True),
            ]
            self.spotlight(
                marks,
                f"Every {rule.words.solution} holds one of {braced(graph, row)}.",
                self._solution,
                bare=True,
            )
            self.shell.canvas.reveal(row, closely=len(row) < 30)
