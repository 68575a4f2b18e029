"""Presentation mode."""

from gui.actions import Action
from gui.shell import Shell
from gui.teaching.presentation import Presentation
from gui.teaching.slide_buttons import SlideButtons
from gui.teaching.slide_heading import SlideHeading
from gui.window_frame import WindowFrame


def install(shell: Shell) -> None:
    frame = WindowFrame.of(shell)
    presentation = Presentation(frame)
    frame.over_canvas.addWidget(SlideHeading(shell, presentation))
    SlideButtons(shell, presentation)
    present = Action(
        "present",
        "&Present",
        "Full screen and high contrast; the arrow keys step through rounds and slides, and Esc leaves",
        lambda: presentation.leave() if presentation.active else presentation.enter(),
        "F5",
        checked=lambda: presentation.active,
    )
    shell.actions.add("Learn", 40, [present])
