"""Good sets without a proof: a greedy set at once, then row weighting and iterated greedy in turn."""

from collections.abc import Iterator

from solvers.events import Event
from solvers.method import Search
from solvers.power.loading import load_kernels
from solvers.power.rounds import take_turns
from solvers.power.tactics import Tactics, Turn

prepare = load_kernels

#: The work that one turn at the first effort may take: a few seconds.
_MOST_WORK = 400_000_000


def solve(search: Search) -> Iterator[Event]:
    return take_turns(search, _turn, rounds=1)


def keep_improving(search: Search) -> Iterator[Event]:
    """Beside an exact method: go on until stopped, and not along the path that it takes itself."""
    # The lane keeps this very object up to date, so it cannot be swapped for a copy.
    search.seed = (search.seed + 1) % 2**32
    return take_turns(search, _turn)


def _turn(tactics: Tactics, effort: int) -> Turn:
    if effort == 1:
        yield from tactics.start()
    yield from tactics.improve(effort, _MOST_WORK * effort)
    yield from tactics.relax()
