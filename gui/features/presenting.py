"""Presentation mode."""

from typing import TYPE_CHECKING, cast

from gui.actions import Action
from gui.shell import Shell
from gui.teaching.presentation import Presentation

if TYPE_CHECKING:
    from gui.main_window import MainWindow


def install(shell: Shell) -> None:
    presentation = Presentation(cast("MainWindow", shell.window))
    present = Action(
        "present",
        "&Present",
        "Full screen and high contrast; the arrow keys step, and Esc leaves",
        lambda: presentation.leave() if presentation.active else presentation.enter(),
        "F5",
        checked=lambda: presentation.active,
    )
    shell.actions.add("Learn", 40, [present])
