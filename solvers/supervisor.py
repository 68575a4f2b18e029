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
from solvers.lane import Began, Compiling, Improved, Message, Settings, UnsoundMethodError, run_lane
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
    compiling: set[int] = set()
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
            elif isinstance(received, Compiling):
                compiling.add(i)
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
            if isinstance(received, Began | Done | Failed):
                compiling.discard(i)
            clock.set_charging(not compiling)
            result = replace(result, seconds=clock.seconds, compiling=bool(compiling))
            yield Update(result, message)
        result = replace(result, seconds=clock.seconds)
    yield Update(result)


class _Clock:
    """Time since the first method began. While kernels are being compiled, the limit does not count it."""

    def __init__(self) -> None:
        self._began: float | None = None
        self._paused_at: float | None = None
        self._excused = 0.0

    def begin(self) -> None:
        self._began = self._began or time.monotonic()

    def set_charging(self, charging: bool) -> None:
        if not charging and self._paused_at is None:
            self._paused_at = self.seconds
        elif charging and self._paused_at is not None:
            self._excused += self.seconds - self._paused_at
            self._paused_at = None

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began if self._began else 0.0

    @property
    def charged(self) -> float:
        return (self.seconds if self._paused_at is None else self._paused_at) - self._excused
