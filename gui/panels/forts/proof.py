"""Why a set is optimal: a family of forts that no better set can hit."""

from functools import partial

from PySide6.QtCore import QSignalBlocker

from core.figures.marks import Mark, Region, Rings, Tone
from core.graph import Vertices
from core.phrases import counted, number
from core.rules import Reach, Rule
from core.rules.rule import braced
from gui.background import in_worker
from gui.open_document import Change
from gui.panels.forts.page import FortsPage
from gui.panels.stepper import Stepper
from gui.shell import Shell
from gui.widgets import RowList, button, label, row, say
from solvers.forts.certificate import Certificate, Family, certify

_MOST_REGIONS = 2000


class ProofPage(FortsPage):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self.certificate: Certificate | None = None
        self._solution: Vertices = frozenset()
        self._awaiting_solver = False
        self.headline = label(scale=1.25)
        self.go = button(
            "Why is this optimal?",
            "Look for forts that prove the set optimal; solves first if need be",
            lambda: self.begin(),
            primary=True,
        )
        self.family = RowList("Forts of the certificate")
        self.stepper = Stepper(shell, "Fort")
        self.family.picked.connect(self._pick)
        self.stepper.moved.connect(lambda: self._pick(self.stepper.index))
        #: The fort that is singled out; None while the canvas shows the whole family.
        self._row: int | None = None
        self.column.addLayout(row(self.go, self.stop, None, self.copy))
        self.column.addWidget(self.headline)
        self.column.addWidget(self.status)
        self.column.addWidget(self.stepper)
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

    @property
    def _family(self) -> Family | None:
        """The family that gives the better bound."""
        certificate = self.certificate
        if certificate is None:
            return None
        overlapping = certificate.overlapping
        stronger = overlapping and (overlapping.is_proof or overlapping.bound > certificate.disjoint.bound)
        return overlapping if stronger else certificate.disjoint

    @property
    def forts(self) -> tuple[Vertices, ...]:
        return self._family.forts if self._family else ()

    @property
    def shown_fort(self) -> Vertices:
        return frozenset() if self._row is None else self.forts[self._row]

    def forget(self) -> None:
        self.certificate, self._awaiting_solver = None, False
        self._list_forts()
        say(self.headline, "")
        rule = self.workspace.problem.rule
        region, words = _region(rule), rule.words
        self.report(
            f"Every {words.solution} has a {words.chosen} in every {region}. "
            f"So {region}s that share no vertex give a lower bound that anyone can check by eye."
        )

    def begin(self, prefer_chosen: bool = True) -> None:
        """Certify the chosen set if it works and is preferred, else the solver's."""
        self.forget()
        document, solving = self.workspace.document, self.shell.solving
        result = solving.answer
        if prefer_chosen and document.problem.accepts(document.chosen):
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
        if self._row is not None:
            self._point_at_fort(self._row)
            return
        marks: list[Mark] = [
            Region(row, i, f"disjoint {_region(rule)}s")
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
        self.spotlight(marks, " ".join(self._sentences(certificate)[:2]), self._solution, bare=True)

    def ended(self) -> None:
        if self.certificate is None:
            self.report("Stopped before any fort was found.")
        else:
            self._show_headline(self.certificate, working=False)

    def _on_choice(self, change: Change) -> None:
        """Drop the certificate once another set is chosen."""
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
        self._list_forts()
        self._show_headline(certificate, working=not certificate.finished)
        self.report(" ".join(self._sentences(certificate)), "")
        self.point()

    def _list_forts(self) -> None:
        """Disjoint forts are first shown all at once. Overlapping ones can only be shown one at a time."""
        graph, forts = self.workspace.graph, self.forts
        disjoint = self.certificate is None or self._family is self.certificate.disjoint
        self._row = None if disjoint or not forts else 0
        self.family.fill(len(forts), lambda index: braced(graph, forts[index], 12))
        with QSignalBlocker(self.stepper):
            self.stepper.set_count(0)
            self.stepper.set_count(len(forts))
        if self._row is not None:
            self.family.mark(self._row)
        self.stepper.setVisible(self._row is not None)
        self.copy.setVisible(bool(forts))

    def _sentences(self, certificate: Certificate) -> tuple[str, ...]:
        overlapping, region = certificate.overlapping, _region(self.workspace.problem.rule)
        if overlapping is None or not overlapping.is_proof:
            return certificate.sentences
        return (
            f"The set is optimal: no better one hits all {counted(len(overlapping.forts), region)} listed.",
            f"They overlap: disjoint ones give only {number(certificate.disjoint.bound)}"
            f"{'' if certificate.is_largest else ' so far'}.",
        )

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
        if (family := self._family) is not None:
            self._row = index
            self.family.mark(index)
            with QSignalBlocker(self.stepper):
                self.stepper.slider.setValue(index)
            self.stepper.show()
            self._point_at_fort(index)
            self.shell.canvas.reveal(family.rows[index], closely=len(family.rows[index]) < 30)

    def _point_at_fort(self, index: int) -> None:
        family, graph, words = self._family, self.workspace.graph, self.workspace.problem.rule.words
        assert family is not None
        fort, breakers = family.forts[index], family.rows[index]
        marks: list[Mark] = [
            Region(fort, Tone.FORT, words.fort),
            Rings(breakers - fort, Tone.NEIGHBOURHOOD, "its neighbourhood", True),
        ]
        caption = f"Every {words.solution} holds one of {braced(graph, breakers)}."
        if family.is_proof:
            caption += f" No better set does so for all {len(family.forts):,} in the list."
        self.spotlight(marks, caption, self._solution, bare=True)


def _region(rule: Rule) -> str:
    """What every solution must have a chosen vertex in."""
    if rule.reach is Reach.SELF:
        return rule.words.fort
    return f"{rule.words.fort} neighbourhood" if rule.spreads else "neighbourhood"
