"""The legend, in rows along the bottom of a picture."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from core.figures.marks import Heat, Mark, Region, Rings
from core.figures.scene import Flag, Scene, State
from core.figures.style import Palette
from gui.canvas.brush import Brush, Points, font
from gui.canvas.glyphs import Glyphs
from gui.canvas.viewport import Viewport

ROW_HEIGHT = 26
_MARGIN, _SYMBOL, _GAP = 10, 28, 12


def paint_legend(
    painter: QPainter, scene: Scene, view: Viewport, palette: Palette, exact: bool = False
) -> None:
    if not scene.legend:
        return
    text_font = font(12)
    metrics, room = QFontMetricsF(text_font), view.width / view.emphasis - 2 * _MARGIN
    places, x, row, widest = [], 0.0, 0, 0.0
    for _, name in scene.legend:
        width = _SYMBOL + metrics.horizontalAdvance(name) + _GAP
        if x and x + width > room:
            x, row = 0.0, row + 1
        places.append((x, row))
        x += width
        widest = max(widest, x)
    painter.save()
    painter.scale(view.emphasis, view.emphasis)
    top = view.height / view.emphasis - _MARGIN / 2 - (row + 1) * ROW_HEIGHT
    brush = Brush(painter, view.width, view.height, exact)
    backing = QColor(palette.background)
    backing.setAlphaF(0.88)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(backing)
    painter.drawRoundedRect(QRectF(_MARGIN - 4, top, widest + 4, (row + 1) * ROW_HEIGHT), 6, 6)
    for (thing, name), (x, row) in zip(scene.legend, places, strict=True):
        middle = top + (row + 0.5) * ROW_HEIGHT
        _symbol(brush, palette, thing, np.array([[_MARGIN + x + _SYMBOL / 2 - 2, middle]]))
        painter.setFont(text_font)
        painter.setPen(QColor(palette.text))
        painter.drawText(QPointF(_MARGIN + x + _SYMBOL, middle + metrics.capHeight() / 2), name)
    painter.restore()


def _symbol(brush: Brush, palette: Palette, thing: State | Flag | Mark, at: Points) -> None:
    sideways = np.array((1.0, 0.0))
    if isinstance(thing, State):
        Glyphs(brush, palette, 7).vertices(at, thing)
    elif isinstance(thing, Flag):
        Glyphs(brush, palette, 7).flags(at, thing, 6)
    elif isinstance(thing, Region):
        Glyphs(brush, palette, 4.2).region(at, at[:0], at[:0], thing.tone)
    elif isinstance(thing, Rings):
        Glyphs(brush, palette, 5).rings(at, thing)
    elif isinstance(thing, Heat):
        for offset, value in ((-7, 0.15), (0, 0.55), (7, 1.0)):
            Glyphs(brush, palette, 5).discs(at + offset * sideways, palette.heat(value), 5)
    else:
        Glyphs(brush, palette, 13).strokes(
            at - (22 if thing.arrows else 9) * sideways, at + 10 * sideways, thing, 0
        )
