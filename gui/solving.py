"""The solver's runs: one result for each open document, each tied to the problem that it answers."""

import logging
from dataclasses import dataclass, field, replace
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from core.errors import InputError
from core.graph import Vertices
from core.problem import Problem
from gui.background import Task
from gui.open_document import Change, OpenDocument
from gui.workspace import Workspace
from solvers import registry, supervisor
from solvers.lane import Settings
from solvers.result import Result
from solvers.supervisor import Update

#: A burst of edits leads to one live solve, this long after the last.
_LIVE_DELAY_MS = 60
_log = logging.getLogger(__name__)

History = list[tuple[float, int, int]]
"""(seconds, score of the best set, bound on the score), each time one of the two moves."""


def record(history: History, result: Result) -> None:
    if result.score is not None and (not history or history[-1][1:] != (result.score, result.bound)):
        history.append((result.seconds, result.score, result.bound))


@dataclass
class Attempt:
    """One press of Solve, and what has come of it so far."""

    owner: OpenDocument
    result: Result
    #: The chosen set when it began. If that changes meanwhile, the answer does not replace it.
    chosen_before: Vertices
    live: bool
    settings: Settings
    running: bool = True
    stopped: bool = False
    history: History = field(default_factory=list)
    error: str | None = None

    @property
    def current(self) -> bool:
        """Whether it answers the document as that is now. Undo can make it so again."""
        return self.result.problem == self.owner.document.problem


class Solving(QObject):
    changed = Signal()
    #: The attempt for the document in front has ended.
    finished = Signal()

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self.method = registry.AUTO
        self.settings = Settings()
        self.live = False
        self._attempts: dict[OpenDocument, tuple[Attempt, Task]] = {}
        self._live_delay = QTimer(self, singleShot=True, interval=_LIVE_DELAY_MS)
        self._live_delay.timeout.connect(self._solve_live)
        workspace.changed.connect(self._on_change)
        workspace.closed.connect(self._forget)

    @property
    def attempt(self) -> Attempt | None:
        """The latest for the document in front."""
        entry = self._attempts.get(self._workspace.current)
        return entry[0] if entry else None

    @property
    def answer(self) -> Result | None:
        """The latest result, unless it is out of date."""
        attempt = self.attempt
        return attempt.result if attempt is not None and attempt.current else None

    @property
    def running(self) -> bool:
        return self.attempt is not None and self.attempt.running

    def start(self, live: bool = False) -> None:
        """Raises `InputError` if the selected method cannot take the problem."""
        owner, method, settings = self._workspace.current, self.method, self.settings
        problem: Problem = owner.document.problem
        if method != registry.AUTO:
            registry.plan(problem, method)
        self._forget(owner)
        attempt, task = (
            Attempt(owner, Result(problem, method), owner.document.chosen, live, settings),
            Task(self),
        )
        self._attempts[owner] = attempt, task
        task.delivered.connect(partial(self._on_updates, attempt))
        task.ended.connect(partial(self._on_end, attempt))
        task.start(lambda stopped: supervisor.solve(problem, method, settings, stopped))
        self.changed.emit()

    def stop(self) -> None:
        if self.running:
            attempt, task = self._attempts[self._workspace.current]
            attempt.stopped = True
            task.stop()

    def set_live(self, live: bool) -> None:
        self.live = live
        if live:
            self._solve_live()
        self.changed.emit()

    def adopt(self) -> None:
        """Make the best set the chosen one, as a step that can be undone."""
        if self.attempt is not None:
            self._adopt(self.attempt)

    def _adopt(self, attempt: Attempt) -> None:
        if attempt.current and attempt.result.best is not None:
            attempt.owner.edit(
                "Use the Solver's Set", replace(attempt.owner.document, chosen=attempt.result.best)
            )

    def _solve_live(self) -> None:
        attempt = self.attempt
        if self.live and not (
            attempt and attempt.current and (attempt.result.settled or not attempt.stopped)
        ):
            try:
                self.start(live=True)
            except InputError:  # the selected method cannot follow this edit; the switch still should
                self.method = registry.AUTO
                self.start(live=True)

    def _on_change(self, change: Change) -> None:
        if Change.PROBLEM in change:
            if all(
                method.name != self.method
                for method in registry.methods_for(self._workspace.problem.rule.name)
            ):
                self.method = registry.AUTO
            if self.attempt is not None and not self.attempt.current:
                self.stop()
            if self.live:
                self._live_delay.start()
        self.changed.emit()

    def _on_updates(self, attempt: Attempt, updates: list[Update]) -> None:
        for update in updates:
            record(attempt.history, update.result)
        attempt.result = updates[-1].result
        if attempt.result.settled:  # no need to wait for the workers to be put away
            self._on_end(attempt, None)
        else:
            self.changed.emit()

    def _on_end(self, attempt: Attempt, error: str | None) -> None:
        if not attempt.running:
            return
        result = attempt.result
        attempt.running, attempt.error = False, error
        if result.failure:
            _log.error("%s %s", result.failure, result.failure_details)
            if not result.settled:
                attempt.error = f"{result.failure} Nothing is lost; press Solve to try again."
        untouched = attempt.owner.document.chosen == attempt.chosen_before
        if (
            untouched
            and not attempt.live
            and not attempt.error
            and (result.settled or len(attempt.history) > 1)
        ):
            self._adopt(attempt)
        self.changed.emit()
        if attempt is self.attempt:
            self.finished.emit()

    def _forget(self, owner: OpenDocument) -> None:
        if entry := self._attempts.pop(owner, None):
            entry[1].abandon()
            entry[1].deleteLater()
