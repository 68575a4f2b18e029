"""Runs methods one after another, and lets nothing out that the trace has not accepted."""

import math
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module

from core.errors import InputError
from core.feasibility import Obstacle, largest_solution
from core.graph import Vertices
from core.problem import Problem
from solvers.events import Bound, Event, Found
from solvers.method import Lane, Method, Search, Solver
from solvers.worker_process import NEWS, announce


class UnsoundMethodError(RuntimeError):
    """A method offered a set that fails, or a bound above a solution. Its bounds are worthless."""


@dataclass(frozen=True)
class Settings:
    """How to run a method, as opposed to what to solve."""

    time_limit: float = math.inf
    seed: int = 0
    explain: bool = False
    repetitions: int | None = None

    def __post_init__(self) -> None:
        if not self.time_limit > 0:
            raise InputError(f"The time limit must be a positive number of seconds, not {self.time_limit}.")
        if not 0 <= self.seed < 2**32:
            raise InputError(f"The seed must be a whole number from 0 to {2**32 - 1}, not {self.seed}.")
        if self.repetitions is not None and (not isinstance(self.repetitions, int) or self.repetitions < 1):
            raise InputError(f"The repetitions must be a whole number of at least 1, not {self.repetitions}.")


@dataclass(frozen=True)
class Improved:
    """A better solution, accepted by the trace."""

    vertices: Vertices
    score: int


@dataclass(frozen=True)
class Began:
    """This method is loaded, and the events that follow are its own."""

    method: str


@dataclass(frozen=True)
class Compiling:
    """A kernel is not in the cache, so this lane will be slow to begin."""


Message = Event | Improved | Began | Obstacle


def run_lane(problem: Problem, lane: Lane, settings: Settings) -> Iterator[Message | None]:
    """The job of a solver worker; it also runs in-process. None is a chance to be cancelled."""
    largest = largest_solution(problem)
    if isinstance(largest, Obstacle):
        yield largest
        return
    search = Search(
        problem, largest, problem.score(largest), 0, settings.seed, settings.explain, settings.repetitions
    )
    yield Improved(search.best, search.best_score)
    if search.best_score == 0:
        return
    solvers = [_load(method) for method in lane]
    search.deadline = time.monotonic() + settings.time_limit
    for method, solver in zip(lane, solvers, strict=True):
        yield Began(method.name)
        for event in solver(search):
            message = _judge(search, event, method.name)
            while NEWS:
                _learn(search, NEWS.popleft())
            if search.bound > search.best_score:
                raise UnsoundMethodError(f"The bound of {method.name} is above a valid set.")
            yield message
            if search.bound == search.best_score:
                return


def _load(method: Method) -> Solver:
    import_module(method.entry.partition(":")[0])
    if "numba" not in sys.modules:
        return method.load()
    from numba.core import event

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            announce(Compiling())

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        return method.load()


def _judge(search: Search, event: Event, method: str) -> Message | None:
    message: Message = event
    if isinstance(event, Found):
        vertices = frozenset(map(int, event.vertices))
        score = search.problem.score(vertices)
        if score >= search.best_score:
            return None
        if not search.problem.accepts(vertices):
            raise UnsoundMethodError(f"The method {method} offered a set that is not a solution.")
        message = Improved(vertices, score)
    elif isinstance(event, Bound):
        if event.score <= search.bound:
            return None
        message = Bound(int(event.score))
    _learn(search, message)
    return message


def _learn(search: Search, news: object) -> None:
    if isinstance(news, Improved) and news.score < search.best_score:
        search.best, search.best_score = news.vertices, news.score
    elif isinstance(news, Bound):
        search.bound = max(search.bound, news.score)
