"""Implicit hitting set with many forts a round.

Local search supplies both the good sets and the forts that rule out better ones, so that the
hitting set problem is usually solved once, to confirm. Where its relaxation is far too weak for
that, the exhaustive search takes over.
"""

from collections.abc import Iterator

from solvers.events import Event
from solvers.method import Search
from solvers.power.loading import load_kernels
from solvers.power.rounds import take_turns
from solvers.power.tactics import Tactics, Turn

prepare = load_kernels

#: The search is worth a short try with up to this many sensors, and needs at most this many candidates.
_FEW_SENSORS, _SEARCHABLE = 10, 20_000
_MOST_WORK = 1_000_000_000
_COVERS_A_TURN = 5


def solve(search: Search) -> Iterator[Event]:
    return take_turns(search, _turn)


def _turn(tactics: Tactics, effort: int) -> Turn:
    part = tactics.part
    searchable = len(part.cost) <= _SEARCHABLE
    if effort == 1:
        yield from tactics.start()
        if searchable and len(part.best) <= _FEW_SENSORS:
            yield from tactics.branch(300_000)
    yield from tactics.improve(effort, _MOST_WORK * effort)
    yield from tactics.relax()
    if searchable and (tactics.loose or len(part.best) <= _FEW_SENSORS):
        yield from tactics.branch(effort * (60_000_000 if tactics.loose else 5_000_000))
    for _ in range(0 if tactics.loose else _COVERS_A_TURN):
        if not (yield from tactics.cover(effort)):
            return
        yield from tactics.improve(effort, _MOST_WORK * effort)
