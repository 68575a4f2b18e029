"""Text without a font at hand. Widths are a generous sans-serif's, so that any reader's font fits."""

import unicodedata
from functools import cache

from core.figures.shapes import TextStyle

#: As multiples of the font size: from the middle of a line down to its baseline, and its height.
BASELINE, LINE_HEIGHT = 0.35, 1.17

_WIDTHS = {
    "ijl'": 0.28,
    " .,:;I|/\\fJ-()[]!": 0.35,
    "rt": 0.41,
    "cszk": 0.55,
    "w&+<=>#^~": 0.83,
    "mMW%@…": 0.98,
}


def printable(text: str) -> str:
    """`text` on one line, with a replacement for each character that a file cannot hold."""
    if not text.isprintable():
        text = "".join(map(_printable, text))
    return unicodedata.normalize("NFC", text)


def width_of(text: str, size: float, bold: bool = False) -> float:
    return sum(map(_width, text)) * size * (1.12 if bold else 1)


def patch_of(text: str, style: TextStyle) -> tuple[float, float]:
    """The width and height of the backing of a text."""
    height = style.size * LINE_HEIGHT
    return max(width_of(text, style.size, style.bold) + style.size / 3, height), height


def wrapped(text: str, size: float, room: float) -> list[str]:
    """Lines no wider than `room`, broken between words where that is possible."""
    lines, line = [], ""
    for character in text:
        if line and character != " " and width_of(line + character, size) > room:
            head, space, tail = line.rpartition(" ")
            lines.append(head if space else line)
            line = tail if space else ""
        line += character
    return [*lines, line] if line else lines


def _printable(character: str) -> str:
    if character.isspace():
        return " "
    return (
        "\ufffd"
        if unicodedata.category(character) in ("Cc", "Cs") or character in "\ufffe\uffff"
        else character
    )


@cache
def _width(character: str) -> float:
    if unicodedata.east_asian_width(character) in "WF":
        return 1.05
    usual = 0.73 if character.isupper() else 0.63
    return next((width for group, width in _WIDTHS.items() if character in group), usual)
