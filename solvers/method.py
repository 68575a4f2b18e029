"""How a method declares itself, and what it is given when it runs."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from enum import Enum
from importlib import import_module

from core.graph import Vertices
from core.problem import Problem
from solvers.events import Event


class Option(Enum):
    """A departure from the plain problem. The value names it to the user."""

    WEIGHTS = "--objective with unequal weights"
    ZERO_INJECTION = "--zero-injection"
    INCLUDE = "--include"
    EXCLUDE = "--exclude"
    CONNECTED = "--connected"
    ROUNDS = "--rounds"
    K = "--k"


def options_of(problem: Problem) -> set[Option]:
    in_use = {
        Option.WEIGHTS: not problem.rule.pays_for_edges and problem.graph.n and not problem.costs.uniform,
        Option.ZERO_INJECTION: problem.rule.zero_injection,
        Option.INCLUDE: problem.include,
        Option.EXCLUDE: problem.exclude,
        Option.CONNECTED: problem.connected,
        Option.ROUNDS: problem.rounds is not None,
        Option.K: problem.rule.k != 1,
    }
    return {option for option, used in in_use.items() if used}


@dataclass
class Search:
    """A method's view of a run. The problem is feasible, and its graph is not empty.

    `best` and `bound` are brought up to date at every yield, with what earlier methods and a
    racing one have found. They are the only way in which methods share anything.
    """

    problem: Problem
    #: The best solution so far; at first, every allowed vertex.
    best: Vertices
    best_score: int
    bound: int = 0
    seed: int = 0
    #: Whether someone wants to watch: yield `Reduced` and `Tried` events.
    explain: bool = False
    #: How many independent runs a randomised method makes; None leaves it to the method.
    repetitions: int | None = None
    deadline: float = math.inf

    @property
    def seconds_left(self) -> float:
        """Until the worker is stopped. A heuristic can pace itself by it; nothing has to."""
        return self.deadline - time.monotonic()


Solver = Callable[[Search], Iterator[Event]]


@dataclass(frozen=True)
class Method:
    """A declaration, light enough for a menu: the code is imported only in the worker."""

    name: str
    description: str
    #: "module:function" of a `Solver`. If the module has `prepare()`, it is called before the clock
    #: starts, and must run each compiled kernel once.
    entry: str
    problems: frozenset[str]
    options: frozenset[Option] = frozenset()
    #: False for a heuristic, which may end without a proof.
    exact: bool = True
    #: Whether it reads `Search.repetitions`.
    repeats: bool = False
    #: Any further condition: returns what is wrong ("needs a tree"), or None.
    objection: Callable[[Problem], str | None] | None = field(default=None, compare=False)

    def refusal(self, problem: Problem) -> str | None:
        """Why this method cannot take `problem`, as a sentence; None if it can."""
        if problem.rule.name not in self.problems:
            return f"The method {self.name} does not solve {problem.rule.name}."
        if unsupported := sorted(option.value for option in options_of(problem) - self.options):
            return f"The method {self.name} does not support {' or '.join(unsupported)}."
        objection = self.objection and self.objection(problem)
        return f"The method {self.name} {objection}." if objection else None

    def load(self) -> Solver:
        module_name, function = self.entry.split(":")
        module = import_module(module_name)
        if hasattr(module, "prepare"):
            module.prepare()
        solver: Solver = getattr(module, function)
        return solver


Lane = tuple[Method, ...]
"""Methods that run one after another in one worker."""

Plan = tuple[Lane, ...]
"""One lane, or two that race and share their sets and bounds."""
