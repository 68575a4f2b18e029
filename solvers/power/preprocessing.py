"""The reductions as the first stage of a method."""

from collections.abc import Generator, Iterator, Sequence

from core.graph import Vertices
from core.problem import Problem
from solvers.events import Bound, Event, FortsFound
from solvers.method import Search
from solvers.power.reductions.instance import Instance
from solvers.power.reductions.schedule import reduce
from solvers.power.reductions.sentences import explain

_TICK = 500


def reduced(search: Search) -> Generator[Event, None, Instance]:
    """Reduce the problem, and report the forts behind the choices made. Use it with `yield from`."""
    instance = Instance(search.problem)
    for count, step in enumerate(reduce(instance)):
        if step and search.explain:
            yield explain(instance, step)
        elif not count % _TICK:
            yield Bound(0)
    if instance.forts:
        yield FortsFound(tuple(instance.forts))
    return instance


def without_free_riders(problem: Problem, solution: Vertices) -> Vertices:
    """The reductions take every sensor that costs nothing; this drops the needless ones again."""
    free = [v for v in sorted(solution - problem.include) if not problem.costs.vertex[v]]
    if not free:
        return solution
    instance, others = Instance(problem), solution.difference(free)
    left = problem.graph.n - len(instance.observe(instance.reach(others)))
    return others.union(indispensable(instance, free, left))


def indispensable(instance: Instance, sensors: Sequence[int], left: int) -> Iterator[int]:
    """Drop each sensor in turn that the others make needless, and yield those that stay.

    Together they must observe the `left` vertices that are unobserved. At each yield the instance
    shows what all the others observe. Halving lets the tests share their work.
    """
    if len(sensors) == 1 and left:
        yield sensors[0]
    elif left:
        others, middle = sensors[len(sensors) // 2 :], len(sensors) // 2
        for half in (sensors[:middle], sensors[middle:]):
            trail, kept = instance.observe(instance.reach(others)), []
            for v in indispensable(instance, half, left - len(trail)):
                kept.append(v)
                yield v
            instance.undo(trail)
            others = kept
