"""Presentation mode."""

from gui.actions import Action
from gui.shell import Shell
from gui.teaching.presentation import Presentation
from gui.window_frame import WindowFrame


def install(shell: Shell) -> None:
    presentation = Presentation(WindowFrame.of(shell))
    present = Action(
        "present",
        "&Present",
        "Full screen and high contrast; the arrow keys step, and Esc leaves",
        lambda: presentation.leave() if presentation.active else presentation.enter(),
        "F5",
        checked=lambda: presentation.active,
    )
    shell.actions.add("Learn", 40, [present])
