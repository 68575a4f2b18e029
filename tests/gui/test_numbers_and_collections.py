"""The Numbers panel, and the table of a file of many graphs."""

import csv

import networkx as nx
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from core.figures.scene import State
from core.numbers.table import NUMBERS
from gui.collection.model import FIRST_NUMBER, PICTURE
from gui.features.collections import CollectionDock
from tests.gui.user import LEFT, NONE


def finish(user, panel):
    user.wait(lambda: len(panel.values) == len(NUMBERS) and not panel.task.running)


def test_the_numbers_follow_edits_and_a_click_shows_the_witness_under_its_own_rule(user):
    user.show(nx.path_graph(5), "domination", "circular")
    user.do("numbers")
    panel = user.panel("Numbers")
    finish(user, panel)
    assert (panel.values["zero-forcing"].text, panel.values["propagation-time"].text) == ("1", "4")
    assert "Z<sub>+</sub>&nbsp;=&nbsp;Z" in panel.inequalities.text().partition("Strict")[0]
    user.do("tool-draw")
    user.drag("1", "5")
    finish(user, panel)
    assert (panel.values["zero-forcing"].text, panel.values["fractional-zero-forcing"].text) == ("2", "5/3")
    user.pick_row(panel.table, list(NUMBERS).index("zero-forcing"))
    assert (user.canvas.shown.states == State.CHOSEN).sum() == 2
    assert ("forces" in user.legend, user.caption[:6], user.chosen) == (True, "Z = 2.", [])
    user.push(panel.use)
    assert (user.workspace.problem.rule.name, user.workspace.current.trace.complete) == ("zero-forcing", True)
    user.pick_row(panel.table, list(NUMBERS).index("failed-zero-forcing"))
    assert len(user.marked("fort")) == 3
    user.pick_row(panel.table, list(NUMBERS).index("enhanced-zero-forcing"))
    assert set(user.canvas.shown.graph.loops) == panel.values["enhanced-zero-forcing"].witness.loops
    assert (user.canvas.shown.states != State.UNOBSERVED).all()


def test_the_numbers_stop_when_asked_and_when_the_panel_is_hidden(user):
    user.show(nx.random_regular_graph(5, 150, seed=1), layout="circular")
    panel = user.panel("Numbers")
    user.wait(lambda: panel.values)
    user.panel("Observe")
    assert not panel.task.running
    user.panel("Numbers")
    user.push(panel.stop)
    user.wait(panel.longer.isVisible)
    assert not panel.task.running


GRAPHS = [nx.path_graph(4), nx.star_graph(4), nx.cycle_graph(5), nx.star_graph(5), nx.complete_graph(4)]
CODES = [nx.to_graph6_bytes(graph, header=False).decode().strip() for graph in GRAPHS]


@pytest.fixture
def browser(user, tmp_path):
    (path := tmp_path / "many.g6").write_text("\n".join([*CODES, "D?"]) + "\n")
    user.shell.filing.open(path)
    user.settle()
    found = user.window.findChild(CollectionDock).browsers[path]
    user.wait(found.model.rowCount)
    return found


def column(browser, name):
    place = FIRST_NUMBER + browser.model.names.index(name)
    return [browser.model.index(row, place).data() for row in range(browser.model.rowCount())]


def test_a_collection_is_filtered_sorted_opened_and_exported(user, browser, pick, tmp_path):
    assert column(browser, "m")[:5] == ["3", "4", "5", "5", "6"]
    assert not browser.model.data(browser.model.index(0, PICTURE), 1).isNull()
    user.type("Z > PSD + 1", browser.filter)
    user.press("Return")
    user.wait(lambda: not browser.task.running)
    assert (column(browser, "zero-forcing"), browser.status.text()) == (["3", "4"], "2 of 6 match")
    header = browser.table.horizontalHeader()
    for _ in range(2):
        QTest.mouseClick(
            header.viewport(), LEFT, NONE, QPoint(header.sectionPosition(FIRST_NUMBER + 2) + 12, 8)
        )
    assert column(browser, "zero-forcing") == ["4", "3"]
    user.pick_row(browser.table, 0)
    user.settle()
    assert (user.graph.n, len(user.workspace.documents), browser.isVisible()) == (6, 1, True)
    for name in ("rows.g6", "rows.csv"):
        pick(tmp_path / name)
        user.push(browser.export)
        user.settle()
    assert (tmp_path / "rows.g6").read_text().split() == [CODES[3], CODES[1]]
    assert list(csv.reader((tmp_path / "rows.csv").read_text().splitlines()))[:2] == [
        ["graph", "graph6", "n", "m", "zero-forcing", "psd-forcing"],
        ["4", CODES[3], "6", "5", "4", "1"],
    ]


def test_a_bad_filter_and_a_bad_line_are_explained_and_the_table_goes_with_its_tab(user, browser):
    user.type("Y > 1", browser.filter)
    user.press("Return")
    assert "no number called 'Y'" in browser.error.text()
    assert browser.model.rowCount() == 6
    next(entry for entry in browser.menu.actions() if entry.data() == "domination").trigger()
    user.wait(lambda: not browser.task.running)
    assert column(browser, "domination") == ["2", "1", "2", "1", "1", "none"]
    assert "cannot be read" in browser.collection.value(5, "domination").reason
    dock = user.window.findChild(CollectionDock)
    user.do("close")
    assert (dock.isVisible(), dock.browsers) == (False, {})
