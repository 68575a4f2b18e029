"""Rows of a matrix or a list of edges, pasted in the brackets of MATLAB, Python, Sage or Mathematica."""

import re
from collections.abc import Iterator

from core.formats.fields import Row, Unreadable, line_at, shown

#: What may stand before the data: `A =`, then calls such as `np.array(` or `AdjacencyGraph[`.
OPENING = re.compile(r"\s*+(?:[\w.]++\s*+:?=\s*+)?(?:[A-Za-z][\w.]*+ ?[(\[]\s*+(?:\w++,\s*+)?)*(?=[\[{(])")
ARROW = re.compile(r"\s*(<->|-->|->|--|\\\[(?:Und|D)irectedEdge\]|[→↔—\uf3d4\uf3d5])\s*")
DIRECTED = ("->", "-->", "→", "\uf3d5", r"\[DirectedEdge]")
_QUOTED = r""""[^"\n]*+"|'[^'\n]*+'"""
_GROUP = re.compile(rf"""[\[{{(]((?:{_QUOTED}|\\\[\w++\]|[^\[\]{{}}()"'])*+)[\]}})]""")
_CELL = re.compile(rf"""{_QUOTED}|[^\s,;"']+""")
_KEY = re.compile(rf"""({_QUOTED}|[\w.-]++)\s*+:\s*+""")
_ATTRIBUTES = re.compile(r"""(,? ?)\{(['"]\w+['"]: [^{}\n]*+)?\}(?= *(?:\)|$))""", re.MULTILINE)
_WEIGHT = re.compile(r"""['"]weight['"]: *(?:np\.\w+\()?([^,)}\s]+)""")
_TRUTH = {"True": "1", "true": "1", "False": "0", "false": "0"}


def without_attributes(text: str) -> str:
    """networkx writes `0 1 {'weight': 2}` and `(0, 1, {})`; only the weight is kept."""

    def weight(attributes: re.Match[str]) -> str:
        found = _WEIGHT.search(attributes[0])
        return attributes[1] + found[1] if found else ""

    return _ATTRIBUTES.sub(weight, text) if re.search(r"[\w'\")][, ] ?\{['\"}]", text[:4096]) else text


def is_bracketed(text: str) -> bool:
    """Whether the text opens a bracket that is more than part of a label, as in `(0, 1) (0, 2)`."""
    opening = OPENING.match(text)
    if not opening:
        return False
    first = _GROUP.match(text, opening.end())
    if not first or opening[0].strip():
        return True
    after = text[first.end() :].partition("\n")[0][:1000]
    return (
        not after.strip(" \t,;")
        or (after.count(first[0][0]) > 1 and after.startswith(","))
        or (after.startswith(", (") and "\n" not in text.strip())
    )


def is_keyed(text: str) -> bool:
    """Whether this is a dictionary from each vertex to its neighbours."""
    first = _GROUP.search(text, _start(text))
    return bool(first and text[max(first.start() - 100, 0) : first.start()].rstrip().endswith(":"))


def _start(text: str) -> int:
    opening = OPENING.match(text)
    return opening.end() if opening else 0


def rows(text: str) -> Iterator[Row]:
    """A row for each innermost pair of brackets or, if there is just one pair, for each line of it."""
    at = counted = _start(text)
    line, keyed, first = line_at(text, at), is_keyed(text), True
    depth = 0
    for group in _GROUP.finditer(text, at):
        gap = text[at : group.start()]
        if not first and not gap.lstrip().startswith((",", ";")) and gap.strip() and not keyed:
            break
        line, counted = line + text.count("\n", counted, group.start()), group.start()
        between = gap.lstrip("[{( \t\n") if first else gap.lstrip(",; \t\n")
        key = _KEY.fullmatch(between) if keyed else None
        if bool(key) != keyed or (between and not key):
            raise Unreadable(f"{shown(between or group[0])} does not belong in these brackets", line)
        if first:
            depth = sum(map(gap[: len(gap) - len(between)].count, "[{("))
        if key:
            yield line, _cells(key[1]) + _cells(group[1])
        elif first and (not depth or ARROW.search(group[1])):
            yield from _lines(group[1], line)
        elif cells := _cells(group[1]):
            yield line, cells
        at, first = group.end(), False
    _check_ending(text[at:], depth, first, line)


def _check_ending(rest: str, depth: int, nothing_found: bool, line: int) -> None:
    if nothing_found or sum(map(rest.count, "]})")) < depth:
        raise Unreadable("a bracket is never closed", line)
    options = re.sub(r"\w+ ?(=|->) ?(\([^()]*\)|[\w.'\"]+)|// ?\w+", "", rest[:1000])
    if stray := options.strip("]}),;' \t\n"):
        raise Unreadable(f"{shown(stray)} does not belong with these brackets", line)


def _lines(inside: str, first: int) -> Iterator[Row]:
    arrows, carried = bool(ARROW.search(inside[:4096])), []
    for line, content in enumerate(inside.split("\n"), first):
        content = content.partition("%")[0].rstrip()
        carried.append(content.removesuffix("..."))
        if not content.endswith("..."):
            for piece in re.split("[,;]" if arrows else ";", " ".join(carried)):
                if cells := _cells(ARROW.sub(" ", piece) if arrows else piece):
                    yield line, cells
            carried.clear()


def _cells(inside: str) -> list[str]:
    return [cell[1:-1] if cell[0] in "\"'" else _TRUTH.get(cell, cell) for cell in _CELL.findall(inside)]
