"""Thousands of random clicks, keys and menu entries. pytest-qt fails the test on any exception in a slot."""

import os
from random import Random

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QFileDialog, QTableView

from solvers import Status
from tests import oracle
from tests.gui.user import LEFT, NONE, SHIFT

#: Set these to search further than the test suite does.
SEED, STEPS = int(os.environ.get("RANDOM_USE_SEED", 1)), int(os.environ.get("RANDOM_USE_STEPS", 2000))
#: These leave the document, ask a question, or restyle the whole application.
LEFT_OUT = (
    "new",
    "example-",
    "close",
    "quit",
    "appearance-",
    "lesson",
    "present",
    "compare-rules",
    "side-panel",
)
KEYS = ("Esc", "Return", "Left", "Right", "Up", "Down", "Shift+Left", "Space", "Ctrl+Z", "Ctrl+Z", "Ctrl+Y")
#: Keeps every solve short.
MOST_VERTICES = 24
#: Painting the graph costs more than all else that a step does.
PAINT_EVERY = 4


@pytest.mark.parametrize("steps", [STEPS // 5, pytest.param(STEPS, marks=pytest.mark.exhaustive)])
def test_nothing_raises_and_undoing_everything_restores_the_start(user, monkeypatch, steps):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: ("", ""))
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: ("", ""))
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([], ""))
    QApplication.clipboard().clear()
    random, shell = Random(SEED), user.shell
    owner = user.workspace.current
    start, proved = owner.document, set()
    names = [a.name for a, _ in shell.actions.all() if not a.name.startswith(LEFT_OUT) and "…" not in a.text]

    def somewhere():
        if user.graph.n and random.random() < 0.7:
            return random.choice(user.graph.labels)
        return random.randrange(user.canvas.width()), random.randrange(user.canvas.height())

    def trigger():
        shell.actions.refresh()
        shell.actions[random.choice([name for name in names if shell.actions[name].isEnabled()])].trigger()

    def use_a_panel():
        shell.side.setCurrentIndex(random.randrange(shell.side.count()))
        panel = shell.side.currentWidget()
        widgets = [*panel.findChildren(QAbstractButton), *panel.findChildren(QTableView)]
        if widgets := [widget for widget in widgets if widget.isVisible() and widget.isEnabled()]:
            widget = random.choice(widgets)
            if not isinstance(widget, QTableView):
                QTest.mouseClick(widget, LEFT)
            elif rows := widget.model().rowCount():
                user.pick_row(widget, random.randrange(min(rows, 5)))

    moves = {
        lambda: user.click(somewhere(), modifiers=random.choice([NONE, NONE, SHIFT])): 25,
        lambda: user.drag(somewhere(), somewhere(), release=random.random() < 0.9): 12,
        lambda: (user.canvas.setFocus(), user.press(random.choice(KEYS))): 14,
        lambda: user.do(f"tool-{random.choice(list(shell.toolbox.tools))}"): 6,
        lambda: user.hover(somewhere()): 2,
        lambda: user.wheel(somewhere(), random.choice([-1, 1])): 1,
        lambda: user.do("solve"): 1,
        lambda: user.do("fit"): 2,
        lambda: user.qtbot.wait(30): 3,
        use_a_panel: 12,
        trigger: 22,
    }
    for step in range(steps):
        user.surface.setUpdatesEnabled(step % PAINT_EVERY == 0)
        random.choices(list(moves), list(moves.values()))[0]()
        QApplication.processEvents()
        if QApplication.mouseButtons() != Qt.MouseButton.NoButton and random.random() < 0.5:
            QTest.mouseRelease(user.surface, LEFT)
        for dialog in user.window.findChildren(QDialog, options=Qt.FindChildOption.FindDirectChildrenOnly):
            dialog.close()
        user.workspace.switch_to(owner)
        if user.graph.n > MOST_VERTICES or not user.graph.n:
            owner.history.setIndex(random.randrange(owner.history.index()))
        result = shell.solving.answer
        if result is not None and result.status is Status.OPTIMAL and result not in proved:
            proved.add(result)
            assert oracle.is_solution(user.workspace.problem, result.best)
    assert owner.history.count() > 0
    owner.history.setIndex(0)
    assert owner.document == start
