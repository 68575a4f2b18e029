"""Which format a text is in. Content decides; the extension only settles what content leaves open."""

import re
from dataclasses import dataclass

from core.formats import table
from core.formats.fields import Unreadable


@dataclass(frozen=True)
class Verdict:
    format: str
    notes: tuple[str, ...] = ()
    alternatives: tuple[str, ...] = ()


_SIGNATURES = (
    (table.NATIVE, r"\A\s*\{"),
    ("graphml", r"\A\s*<"),
    ("matrix-market", r"\A\s*%+MatrixMarket"),
    ("graph6", r"\A\s*(>>(graph|sparse)6<<|:?[?-~]+$)"),
)


def detect(text: str, name: str) -> Verdict:
    if not text.strip():
        raise Unreadable("it is empty")
    for format, pattern in _SIGNATURES:
        if re.search(pattern, text[:65536], re.MULTILINE):
            return Verdict(format)
    hint = table.by_extension(name)
    return Verdict(hint.name if hint else "edge-list")
