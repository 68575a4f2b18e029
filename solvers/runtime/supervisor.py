"""Runs a plan in worker processes, keeps their clocks, and merges what they report."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import partial
from queue import Empty, SimpleQueue
from typing import cast

from core.errors import InputError
from core.problem import Problem
from solvers.runtime.clock import Paused, Stopwatch
from solvers.runtime.compiler import fill_cache
from solvers.runtime.events import Bound
from solvers.runtime.method import Plan, Settings
from solvers.runtime.result import Result
from solvers.runtime.runner import Began, Improved, Message, run_methods
from solvers.runtime.worker import POLL_SECONDS, POOL, Worker
from solvers.runtime.worker_process import Done, Failed

_TICK_SECONDS = 0.1


@dataclass(frozen=True)
class Update:
    """The result so far, and the message that led to it; None when only the clock has moved."""

    result: Result
    message: Message = None


@dataclass(eq=False)
class _Running:
    """A worker and what it is doing. Its clock starts with its first method, and stops while it loads."""

    worker: Worker
    method: str
    began: bool = False
    compiling: bool = False
    clock: Stopwatch = field(default_factory=Stopwatch)


def supervise(
    problem: Problem, plan: Plan, settings: Settings, stopped: Callable[[], bool]
) -> Iterator[Update]:
    """The last update holds the final result, however the run ends."""
    inbox: SimpleQueue[tuple[_Running, object]] = SimpleQueue()

    def deliver(sender: _Running, message: object) -> None:
        inbox.put((sender, message))

    def timed(result: Result) -> Result:
        """The time is that of the worker that has had least: the limit is reached when all have had it."""
        seconds = min((own.clock.seconds for own in running), default=0.0)
        compiling = any(own.compiling for own in running)
        return replace(result, seconds=max(result.seconds, seconds), compiling=compiling)

    result, last_update = Result(problem, plan[0][0].name), time.monotonic()
    helped = False
    with ExitStack() as leases:
        running = [_Running(leases.enter_context(POOL.lease()), methods[0].name) for methods in plan]
        for own, methods in zip(running, plan, strict=True):
            own.worker.start(partial(run_methods, problem, methods, settings), partial(deliver, own))
        while running and not result.settled and not stopped():
            for own in [own for own in running if own.clock.seconds >= settings.time_limit]:
                result = timed(result)
                running.remove(own)
                own.worker.stop()
            try:
                sender, received = inbox.get(timeout=POLL_SECONDS)
            except Empty:
                if time.monotonic() - last_update > _TICK_SECONDS:
                    last_update = time.monotonic()
                    yield Update(result := timed(result))
                continue
            if sender not in running:
                continue
            result, message = timed(result), None
            if isinstance(received, Done | Failed):
                running.remove(sender)
                if isinstance(received, Failed):
                    if received.bad_input:
                        raise InputError(received.message)
                    result = replace(result, failure=received.message, failure_details=received.details)
                    if received.unsound:
                        result = replace(result, bound=0)
                        break
            elif isinstance(received, Paused):
                sender.compiling = bool(received.compiling)
                if received.compiling and not helped:  # another core compiles what it will need next
                    helped = True
                    leases.enter_context(POOL.lease()).start(
                        partial(fill_cache, received.compiling), lambda _: None
                    )
                sender.clock.set_running(sender.began and not received.paused)
            else:
                message = cast(Message, received)
                if isinstance(message, Began):
                    sender.method, sender.began = message.method, True
                    sender.clock.set_running(True)
                result = result.after(message, sender.method)
                if result.score is not None and (result.bound > result.score or result.obstacle):
                    result = replace(
                        result, bound=0, obstacle=None, failure="Two methods contradict each other."
                    )
                    break
                if result.settled:
                    result = replace(result, seconds=max(result.seconds, sender.clock.seconds))
                elif isinstance(message, Improved | Bound):
                    for other in running:
                        if other is not sender:
                            other.worker.tell(message)
            yield Update(result, message)
        result = replace(result if result.settled else timed(result), compiling=False)
    yield Update(result)
