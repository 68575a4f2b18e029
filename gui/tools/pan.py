"""Drag the whole view."""

from gui.canvas.pointer import Pointer
from gui.tools.gesture import Gesture


class Pan(Gesture):
    def move(self, pointer: Pointer) -> None:
        self.context.canvas.set_view(
            self.start.view.panned(pointer.x - self.start.x, pointer.y - self.start.y)
        )
