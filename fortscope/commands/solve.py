"""Find an optimal set. Ctrl-C prints the best so far."""

import json
import signal
import sys
import threading
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager

import solvers
from core.phrases import number
from core.problem import Problem
from core.trace import run as play
from fortscope.commands import options, source
from solvers import Result, Status


def configure(parser: ArgumentParser) -> None:
    source.add_file(parser)
    options.add_problem(parser)
    options.add_solving(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(arguments: Namespace) -> int:
    result = solve(options.problem_of(arguments, source.document_of(arguments).graph), arguments)
    print(json.dumps(record(result)) if arguments.json else _text(result))
    return 1 if result.failure and not result.settled else 0


def solve(problem: Problem, arguments: Namespace) -> Result:
    """Solve with a progress line on a terminal, until done, out of time or interrupted."""
    shown, terminal = 0.0, sys.stderr.isatty()
    with interruptible() as interrupted:
        updates = solvers.solve(problem, arguments.method, options.settings_of(arguments), interrupted.is_set)
        for update in updates:
            result = update.result
            if terminal and time.monotonic() - shown > 0.1:
                shown = time.monotonic()
                print(f"\r{_progress(result):78}", end="", file=sys.stderr, flush=True)
    if terminal:
        print(f"\r{'':78}\r", end="", file=sys.stderr, flush=True)
    if result.failure:
        print(f"{result.failure_details}fortscope: {result.failure}", file=sys.stderr)
    return result


@contextmanager
def interruptible() -> Iterator[threading.Event]:
    """Inside, Ctrl-C sets the event instead of raising."""
    interrupted = threading.Event()
    before = signal.signal(signal.SIGINT, lambda *_: interrupted.set())
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, before)


def record(result: Result) -> dict[str, object]:
    """The JSON form of a result. Keys may be added, but never removed or changed."""
    problem, best = result.problem, result.best
    graph = problem.graph
    return {
        "status": result.status.value,
        "value": result.value,
        "lower_bound": result.lower_bound,
        "set": None if best is None else graph.labelled(best),
        "size": None if best is None else len(best),
        "weight": None if best is None else problem.weight(best),
        "propagation_time": None if best is None else play(graph, problem.rule, best).last_round,
        "method": result.method,
        "seconds": round(result.seconds, 3),
        "forts": [graph.labelled(fort) for fort in result.forts],
        "reason": result.obstacle.reason if result.obstacle else None,
    }


def _progress(result: Result) -> str:
    if result.value is None or result.lower_bound is None:
        return "starting"
    state = "compiling the fast methods (first use only)" if result.compiling else result.method
    return (
        f"{result.seconds:6.1f} s  best {number(result.value)}  bound {number(result.lower_bound)}  {state}"
    )


def _text(result: Result) -> str:
    if result.obstacle:
        return f"infeasible: {result.obstacle.reason}"
    if result.best is None or result.value is None or result.lower_bound is None:
        return "unknown: stopped before any set was found"
    problem, best = result.problem, result.best
    proof = (
        "proved"
        if result.status is Status.OPTIMAL
        else f"best so far; lower bound {number(result.lower_bound)}"
    )
    lines = [
        f"{result.status}: {number(result.value)} ({proof})",
        f"set: {', '.join(problem.graph.labelled(best))}",
        *([f"size: {len(best)}"] if problem.uses_weights else []),
        f"rounds: {play(problem.graph, problem.rule, best).last_round}",
        f"method: {result.method}, {result.seconds:.2f} s",
    ]
    return "\n".join(lines)
