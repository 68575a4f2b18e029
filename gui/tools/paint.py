"""Drag over vertices to add them to the painted set, or to rub them out."""

from collections.abc import Callable

import numpy as np

from core.graph import Vertices
from gui.canvas.pointer import Pointer, distances_to_segments
from gui.tools.gesture import Desk, Gesture


class Paint(Gesture):
    def __init__(
        self, desk: Desk, start: Pointer, before: Vertices, paint: Callable[[Vertices], None]
    ) -> None:
        super().__init__(desk, start)
        self._before = self._now = before
        self._paint, self._last = paint, start

    def move(self, pointer: Pointer) -> None:
        # A quick hand skips over vertices between two events, so the whole stroke is looked at.
        distances = distances_to_segments(
            pointer.scene.positions, np.array(self._last.point), np.array(pointer.point)
        )
        touched = frozenset(
            np.flatnonzero(distances * pointer.view.scale <= max(pointer.view.radius * 1.15, 6)).tolist()
        )
        painted = self._now - touched if self.start.vertex in self._before else self._now | touched
        self._last = pointer
        if painted != self._now:
            self._now = painted
            self._paint(painted)

    def end(self, pointer: Pointer) -> None:
        self.move(pointer)

    def cancel(self) -> None:
        if self.desk.workspace.graph is self.start.scene.graph:
            self._paint(self._before)
