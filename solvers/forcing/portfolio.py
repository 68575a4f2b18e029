"""The compiled methods take turns on each part: none is best everywhere, and turns cost a small factor."""

import time
from collections.abc import Iterator
from heapq import heappop, heappush

from solvers.events import Event
from solvers.forcing import annealing, decomposition, wavefront
from solvers.forcing.parts import Part, Progress, by_parts
from solvers.method import Search

#: Wavefront settles almost any part up to this size before another method has been set up.
_TINY = 24
#: Up to this size it is the favourite, and runs alone at first.
_MEDIUM, _HEAD_START_SECONDS = 64, 0.25
#: Above this size it settles only the nearly complete graphs.
_LARGE = 200
_COOLINGS = 30


def prepare() -> None:
    for module in (wavefront, decomposition, annealing):
        module.prepare()


def solve(search: Search) -> Iterator[Event]:
    return by_parts(search, portfolio)


def portfolio(part: Part) -> Iterator[Progress]:
    pattern = part.pattern
    methods = []
    if pattern.n <= wavefront.USEFUL_COLUMNS:
        methods.append((wavefront.wavefront(part), 1.0 if pattern.n <= _LARGE else 0.25))
    if pattern.k == 1 and pattern.n > _TINY:
        methods.append((decomposition.decomposition(part), 1.0))
        methods.append((annealing.annealing(part, coolings=_COOLINGS), 0.2 if pattern.n <= _LARGE else 1.0))
    # The method that has had the least time for its share goes next.
    head_start = _HEAD_START_SECONDS if pattern.n <= _MEDIUM else 0.0
    turns = [(head_start * bool(i), i, steps, share) for i, (steps, share) in enumerate(methods)]
    while turns:
        used, i, steps, share = heappop(turns)
        began = time.monotonic()
        if (news := next(steps, None)) is not None:
            heappush(turns, (used + (time.monotonic() - began) / share, i, steps, share))
            yield news
