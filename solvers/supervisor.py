"""Runs a plan in worker processes, keeps the clock, and merges what the lanes report."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import partial
from queue import Empty, SimpleQueue
from typing import cast

from core.errors import InputError
from core.problem import Problem
from solvers import registry
from solvers.events import Bound
from solvers.lane import Began, Improved, Message, Settings, UnsoundMethodError, run_lane
from solvers.method import Plan
from solvers.result import Result
from solvers.worker import POLL_SECONDS, POOL
from solvers.worker_process import Done, Failed

_TICK_SECONDS = 0.1


@dataclass(frozen=True)
class Update:
    """The result so far, and the message that led to it; None when only the clock has moved."""

    result: Result
    message: Message | None = None


def solve(
    problem: Problem,
    method: str = registry.AUTO,
    settings: Settings | None = None,
    stopped: Callable[[], bool] = lambda: False,
) -> Iterator[Update]:
    """Solve in the background. The last update holds the final result, however the run ends."""
    settings = settings or Settings()
    plan = registry.plan(problem, method)
    if settings.repetitions and not any(step.repeats for lane in plan for step in lane):
        raise InputError(f"The option --repetitions has no meaning for the method {method}.")
    return supervise(problem, plan, settings, stopped)


def supervise(
    problem: Problem, plan: Plan, settings: Settings, stopped: Callable[[], bool]
) -> Iterator[Update]:
    inbox: SimpleQueue[tuple[int, object]] = SimpleQueue()

    def deliver(lane: int, message: object) -> None:
        inbox.put((lane, message))

    running = {i: lane[0].name for i, lane in enumerate(plan)}
    loading = set(running)
    result = Result(problem, running[0])
    clock = _Clock()
    last_update = time.monotonic()
    with ExitStack() as leases:
        workers = [leases.enter_context(POOL.lease()) for _ in plan]
        for i, lane in enumerate(plan):
            workers[i].start(partial(run_lane, problem, lane, settings), partial(deliver, i))
        while running and not result.settled and not stopped() and clock.charged < settings.time_limit:
            try:
                i, received = inbox.get(timeout=POLL_SECONDS)
            except Empty:
                if time.monotonic() - last_update > _TICK_SECONDS:
                    last_update = time.monotonic()
                    yield Update(replace(result, seconds=clock.seconds))
                continue
            if i not in running:
                continue
            message = None
            if isinstance(received, Done | Failed):
                del running[i]
                if isinstance(received, Failed):
                    if received.bad_input:
                        raise InputError(received.message)
                    result = replace(result, failure=received.message, failure_details=received.details)
                    if received.message.startswith(UnsoundMethodError.__name__):
                        result = replace(result, bound=0)
                        break
            else:
                message = cast(Message, received)
                if isinstance(message, Began):
                    running[i] = message.method
                    clock.begin()
                result = result.after(message, running[i])
                if result.score is not None and result.bound > result.score:
                    result = replace(result, bound=0, failure="Two methods contradict each other.")
                    break
                if isinstance(message, Improved | Bound):
                    for other in running.keys() - {i}:
                        workers[other].tell(message)
            if i in loading and isinstance(received, Began | Done | Failed):
                loading.remove(i)
                if not loading:
                    clock.charge()
            result = replace(result, seconds=clock.seconds, started=not loading)
            yield Update(result, message)
        result = replace(result, seconds=clock.seconds)
    yield Update(result)


class _Clock:
    """Time spent solving. Starting a worker and compiling its kernels count against no limit."""

    def __init__(self) -> None:
        self._began: float | None = None
        self._charged_from: float | None = None

    def begin(self) -> None:
        """The first method is at work."""
        self._began = self._began or time.monotonic()

    def charge(self) -> None:
        """Every lane is at work: from now on the time limit counts."""
        self._charged_from = time.monotonic()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began if self._began else 0.0

    @property
    def charged(self) -> float:
        return time.monotonic() - self._charged_from if self._charged_from else 0.0
