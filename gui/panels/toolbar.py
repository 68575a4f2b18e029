"""The row under the menus: tools, the rule and its options, and Solve."""

from dataclasses import replace

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QSizePolicy, QSpinBox, QToolBar, QToolButton, QWidget

from core import editing
from core.rules import RULES
from gui.shell import Shell
from gui.widgets import button, configured, label, tooltip


class Toolbar(QToolBar):
    def __init__(self, shell: Shell) -> None:
        super().__init__("Tools", movable=False, iconSize=QSize(18, 18))
        self._shell = shell
        self.toggleViewAction().setVisible(False)
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for name in shell.toolbox.tools:
            self.addAction(shell.actions[f"tool-{name}"])
        self.addSeparator()
        self.rule = configured(QComboBox(), accessibleName="Rule")
        for name, rule in RULES.items():
            self.rule.addItem(rule.title, name)
            self.rule.setItemData(
                self.rule.count() - 1, tooltip(rule().summary()), Qt.ItemDataRole.ToolTipRole
            )
        self.rule.activated.connect(lambda _: shell.actions[f"rule-{self.rule.currentData()}"].trigger())
        self.k = configured(
            QSpinBox(minimum=1, maximum=999, prefix="k = "), keyboardTracking=False, accessibleName="k"
        )
        self.k.setToolTip(tooltip("A vertex with at most k unobserved neighbours observes them all"))
        self.k.valueChanged.connect(self._set_k)
        self.zero_injection = configured(
            QCheckBox("Zero injection"), toolTip=shell.actions["zero-injection"].toolTip()
        )
        self.zero_injection.clicked.connect(shell.actions["zero-injection"].trigger)
        self.zero_injection.setStyleSheet("margin-left: 6px")
        self.addWidget(label("Rule ", wrap=False))
        self.addWidget(self.rule)
        self._options = {"k": self.addWidget(self.k), "zero_injection": self.addWidget(self.zero_injection)}
        self.addSeparator()
        layouts = configured(
            QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup), text="Layout"
        )
        layouts.setToolTip(tooltip("Rearrange the vertices"))
        layouts.setMenu(shell.actions.menu("Graph/Layout"))
        self.addWidget(layouts)
        for name in ("fit", "undo", "redo"):
            made = configured(QToolButton(), focusPolicy=Qt.FocusPolicy.NoFocus, iconSize=self.iconSize())
            made.setDefaultAction(shell.actions[name])
            self.addWidget(made)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(gap)
        self.solve = button("Solve", "", self._solve_or_stop, primary=True)
        self.solve.setMinimumWidth(96)
        self.addWidget(self.solve)
        #: With every option showing, so that the tools do not change their look with the rule.
        self._full_width = self.sizeHint().width()
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        if layout := self.layout():
            layout.invalidate()
        self._least_width = self.sizeHint().width()
        shell.solving.changed.connect(self._refresh)
        self._refresh()

    def minimumSizeHint(self) -> QSize:
        return QSize(self._least_width, super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow window the tools show only icons, so that the Solve button stays visible."""
        styles = Qt.ToolButtonStyle
        narrow = self.width() < self._full_width
        self.setToolButtonStyle(styles.ToolButtonIconOnly if narrow else styles.ToolButtonTextBesideIcon)
        super().resizeEvent(event)

    def _refresh(self) -> None:
        rule, running = self._shell.workspace.problem.rule, self._shell.solving.running
        self.rule.setCurrentIndex(self.rule.findData(rule.name))
        self.rule.setToolTip(tooltip(rule.summary()))
        if self.k.value() != rule.k:
            self.k.blockSignals(True)
            self.k.setValue(rule.k)
            self.k.blockSignals(False)
        self.zero_injection.setChecked(rule.zero_injection)
        for option, holder in self._options.items():
            holder.setVisible(option in rule.options)
        self.solve.setText("Stop" if running else "Solve")
        self.solve.setToolTip(self._shell.actions["stop" if running else "solve"].toolTip())

    def _solve_or_stop(self) -> None:
        self._shell.actions["stop" if self._shell.solving.running else "solve"].trigger()

    def _set_k(self, k: int) -> None:
        workspace = self._shell.workspace
        rule = replace(workspace.problem.rule, k=k)
        workspace.edit("Change k", editing.with_problem(workspace.document, rule=rule), merge=True)
