"""MATPOWER cases. The tables of buses, generators and branches are parsed; nothing is ever run."""

import re
from collections.abc import Iterator

from core.formats import fields
from core.formats.builder import GraphBuilder
from core.formats.fields import Unreadable, shown
from core.phrases import counted

# Columns, from 0, as MATPOWER's case format numbers them.
_PD, _QD, _BR_STATUS = 2, 3, 10
_CHANGE = re.compile(r"^[ \t]*(?:\w+\.)?(bus|gen|branch)[ \t]*\(([^=\n]{0,200})\)[ \t]*=(.*)", re.MULTILINE)
_MATTERS = re.compile(r"\b(BUS_I|PD|QD|GEN_BUS|F_BUS|T_BUS|BR_STATUS|\d+)\b|:")
_RESCALING = re.compile(r"\s*[\w.]+\(:,[\w\s,\[\]]+\)\s*[*/]\s*(?![0.]+\s*(;|$))[^-+]+")


def read(text: str) -> list[GraphBuilder]:
    code, builder = _without_comments(text), GraphBuilder()
    for line, row in _table(code, "bus", _QD + 1):
        bus = _bus(row[0], line)
        if bus in builder.ids:
            raise Unreadable(f"bus {bus} is listed twice", line)
        builder.marks[builder.vertex(bus)] = _is_zero(row[_PD], line) and _is_zero(row[_QD], line)

    def listed_bus(cell: str, line: int) -> int:
        v = builder.ids.get(cell)
        if v is None and (v := builder.ids.get(_bus(cell, line))) is None:
            raise Unreadable(f"there is no bus {shown(cell)} in the table of buses", line)
        return v

    for line, row in _table(code, "gen", 1):
        builder.marks[listed_bus(row[0], line)] = False
    idle = 0
    for line, row in _table(code, "branch", _BR_STATUS + 1):
        if _is_zero(row[_BR_STATUS], line):
            idle += 1
        else:
            builder.edge(listed_bus(row[0], line), listed_bus(row[1], line))
    if idle:
        builder.notes.append(f"Left out {counted(idle, 'branch', 'branches')} out of service.")
    if _openings(code, "dcline") and (links := sum(1 for _ in _table(code, "dcline", 1))):
        builder.notes.append(f"Left out {counted(links, 'DC line')}; only branches are edges.")
    if change := next((m for m in _CHANGE.finditer(code) if _may_matter(m)), None):
        builder.notes.append(
            f"Line {fields.line_at(code, change.start())} changes the {change[1]} table by code, which is "
            "not run; to take it in, write the case anew with MATPOWER's savecase."
        )
    return [builder]


def _without_comments(text: str) -> str:
    """The code, with every line still at its number."""
    if "%{" in text:
        kept, depth = [], 0
        for line in fields.all_lines(text):
            depth += line.strip() == "%{"
            kept.append("" if depth else line)
            depth -= depth and line.strip() == "%}"
        text = "\n".join(kept)
    return re.sub(r"[%#].*", "", text)


def _openings(code: str, name: str) -> list[int]:
    found = re.finditer(rf"{name}[ \t]*=[ \t]*(?:\.\.\.\s*)?\[", code)
    return [m.end() for m in found if not re.match(r"\w", code[m.start() - 1 : m.start()])]


def _table(code: str, name: str, width: int) -> Iterator[tuple[int, list[str]]]:
    """The rows of a table, each with its line. As in MATLAB, the last assignment is the one that holds."""
    if not (openings := _openings(code, name)):
        raise Unreadable(f"this is not a MATPOWER case: it has no table mpc.{name}")
    start, end = openings[-1], code.find("]", openings[-1])
    first = fields.line_at(code, start)
    if end < 0:
        raise Unreadable(f"the table mpc.{name} is never closed; the file may be cut short", first)
    carried: list[str] = []
    columns = 0
    for line, content in enumerate(fields.all_lines(code[start:end]), first):
        content, continued, _ = content.partition("...")
        carried.append(content)
        if continued:
            continue
        for row in filter(None, map(str.split, " ".join(carried).replace(",", " ").split(";"))):
            columns = columns or max(len(row), width)
            if len(row) != columns:
                raise Unreadable(f"this row of mpc.{name} has {len(row)} columns, not {columns}", line)
            yield line, row
        carried.clear()


def _bus(cell: str, line: int) -> str:
    value = fields.number(cell, "a bus number", line)
    if value != int(value):
        raise Unreadable(f"a bus number should be whole, not {shown(cell)}", line)
    return str(int(value))


def _is_zero(cell: str, line: int) -> bool:
    """Also for a quotient such as 50/3."""
    return fields.number(cell.partition("/")[0], "this entry", line) == 0


def _may_matter(change: re.Match[str]) -> bool:
    """Whether an assignment could change the graph. Converting whole columns to other units cannot."""
    rows, _, columns = change[2].partition(",")
    if rows.strip() == ":" and _RESCALING.fullmatch(change[3]):
        return False
    return not columns or bool(_MATTERS.search(columns))
