"""Exhaustive search, for graphs on which a few sensors are enough but no bound shows it."""

from collections.abc import Iterator

from solvers.events import Event
from solvers.method import Search
from solvers.power.loading import load_kernels
from solvers.power.rounds import take_turns
from solvers.power.tactics import Tactics, Turn

prepare = load_kernels


def solve(search: Search) -> Iterator[Event]:
    return take_turns(search, _turn)


def _turn(tactics: Tactics, effort: int) -> Turn:
    if effort == 1:
        yield from tactics.start()
        yield from tactics.branch(300_000)
    # A good set spares the search its last and longest pass.
    yield from tactics.iterate_greedy(effort * 3_000_000)
    yield from tactics.branch(effort * 120_000_000)
