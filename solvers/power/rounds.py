"""What the compiled methods have in common: reduce, split, and give each open part a turn, ever longer."""

from collections.abc import Callable, Iterator
from itertools import count

from solvers.events import Bound, Event, FortsFound, Found
from solvers.kernels.observation import seed
from solvers.method import Search
from solvers.power.part import Part
from solvers.power.preprocessing import reduced, without_free_riders
from solvers.power.progress import Pause, Progress
from solvers.power.reductions.instance import Instance
from solvers.power.reductions.schedule import side_conditions
from solvers.power.tactics import FortReport, Tactics, Turn

#: With more vertices than this, the reductions take so long that a first set should not wait for them.
_LARGE = 30_000
_HIGHEST_EFFORT = 4**8


def take_turns(
    search: Search, turn: Callable[[Tactics, int], Turn], rounds: int | None = None
) -> Iterator[Event]:
    """Call `turn` with each unsolved part and an effort of 1, then of 4, 16 and so on."""
    seed(search.seed)
    if search.problem.graph.n > _LARGE:
        yield from _first_set(search)
    instance = yield from reduced(search)
    parts = []
    for vertices in sorted(instance.parts(), key=len):
        parts.append(Part(instance, vertices))
        if parts[-1].solved:  # by its cheapest sensor; that it needs one at all is this fort's doing
            yield FortsFound((instance.lift(v for v in vertices if not instance.observed[v]),))
        yield Bound(0)
    progress, report = Progress(search, instance, parts), FortReport(instance)
    unsolved = [Tactics(part, search, report) for part in parts if not part.solved]
    for number in count() if rounds is None else range(rounds):
        for tactics in unsolved:
            for message in turn(tactics, min(4**number, _HIGHEST_EFFORT)):
                if isinstance(message, Pause):
                    yield from progress.report(message)
                else:
                    yield message
                if tactics.part.solved:
                    break
        if not (unsolved := [tactics for tactics in unsolved if not tactics.part.solved]):
            break
    yield from progress.report(Pause.LONG)


def _first_set(search: Search) -> Iterator[Event]:
    instance = Instance(search.problem)
    list(side_conditions(instance))
    yield Bound(0)
    if not all(instance.observed):
        part = Part(instance, range(search.problem.graph.n))
        yield Found(without_free_riders(search.problem, part.solution.union(instance.chosen)))
