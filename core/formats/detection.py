"""Which format a text is in. Content decides; the extension only settles what content leaves open."""

import re

from core.formats import graph6, registry
from core.formats.fields import Unreadable
from core.formats.registry import Detection

_COMMENTS = r"(?:\s++|\#.*+|//.*+|/\*(?s:.*?)\*/)*+"
_SIGNATURES = (
    ("graphml", r"\A\s*+<(?s:.*?)(?<=<)(\w+:)?graphml\b"),
    ("gexf", r"\A\s*+<(?s:.*?)(?<=<)(\w+:)?gexf\b"),
    ("dot", rf'\A{_COMMENTS}(strict\s++)?(di)?graph\b{_COMMENTS}("[^"]*+"|[\w.]++)?{_COMMENTS}\{{'),
    ("gml", rf'\A({_COMMENTS}\w++[ \t]++("[^"]*+"|[\w.]++))*?{_COMMENTS}graph\s*+\[(?!\s*+\{{)'),
    ("matrix-market", r"^[ \t]*+%{1,2} ?MatrixMarket"),
    ("pajek", r"^[ \t]*+\*vertices\b"),
    ("ieee-cdf", r"^[ \t]*+BUS DATA FOLLOW"),
    ("matpower", r"^[ \t]*+(function\b.*=|\w++\.(bus|baseMVA)[ \t]*+=)"),
    ("dimacs", r"\A(\s*+[c#%].*+)*+\s*+p[ \t]++[a-z_-]++[ \t]++\d++[ \t]++\d"),
    ("graph6", r"\A\s*+>>(di)?graph6<<"),
    ("sparse6", r"\A\s*+>>sparse6<<"),
)
#: Formats that always show their signature, so that a file named for one but without it is damaged.
_MARKED = (registry.NATIVE, "graphml", "gexf", "gml", "dot", "matpower", "ieee-cdf", "graph6", "sparse6")


def detect(text: str, name: str) -> Detection:
    if not text or text.isspace():
        raise Unreadable("it is empty")
    head, by_name = text[: 1 << 18], registry.by_extension(name)
    hint = by_name.name if by_name else None
    if re.match(r'\s*+\{\s*+"', head):
        if hint == registry.NATIVE or re.search(r'"format"\s*+:\s*+"fortscope"', text):
            return Detection(registry.NATIVE)
        if re.search(r'"(nodes|links|edges|directed)"\s*+:', text):
            return Detection("node-link")
    for format, pattern in _SIGNATURES:
        if re.search(pattern, head, re.IGNORECASE | re.MULTILINE):
            bare = format == "dimacs" and re.search(r"^\d", head, re.MULTILINE)
            return Detection("pace" if bare else format)
    if re.match(r"\s*+<(\?xml|!|html|svg)", head, re.IGNORECASE) and hint not in ("graphml", "gexf"):
        raise Unreadable("this is XML or HTML, but neither GraphML nor GEXF")
    if code := graph6.first_code(text):
        return Detection("sparse6" if code.startswith(":") else "graph6")
    from core.formats.tables.inference import infer

    if hint in _MARKED and not re.search(r"(?m)\A([#%].*+\n|\n)*+[^\n]*+\n\d++[ \t,;]++\d", head):
        return Detection(hint)
    return infer(text, hint)
