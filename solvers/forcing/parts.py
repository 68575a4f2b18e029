"""Runs a method on each part that the reductions leave, and puts the answers together."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from solvers.events import Bound, Event, Found
from solvers.forcing.pattern import Columns, Pattern, greedy, least_fee
from solvers.forcing.reductions import REDUCTIONS, Draft
from solvers.method import Search

_FIRST_TURN_SECONDS = 0.25

Progress = Found | Bound
"""About one part: a `Found` holds its columns."""


@dataclass
class Part:
    """A method's view of one part, brought up to date at every yield."""

    pattern: Pattern
    best: Columns
    #: Only a score below this is of use. It is below that of `best` when another lane knows better.
    ceiling: int
    bound: int = 0
    seed: int = 0

    @classmethod
    def of(cls, pattern: Pattern, seed: int = 0) -> "Part":
        best = greedy(pattern)
        return cls(pattern, best, pattern.score(best), least_fee(pattern), seed)

    @property
    def settled(self) -> bool:
        return self.bound >= self.ceiling

    def learn(self, news: Progress) -> None:
        if isinstance(news, Bound):
            self.bound = max(self.bound, news.score)
        elif (score := self.pattern.score(news.vertices)) < self.pattern.score(self.best):
            self.best, self.ceiling = news.vertices, min(self.ceiling, score)


PartSolver = Callable[[Part], Iterator[Progress]]


def by_parts(search: Search, solver: PartSolver) -> Iterator[Event]:
    """Reduce, then let the open parts take turns, so that a hard one does not keep the others waiting."""
    draft = Draft(search.problem)
    for reduction in REDUCTIONS:
        for reduced in reduction(draft):
            if search.explain:
                yield reduced
    parts = [Part.of(pattern, search.seed) for pattern in draft.patterns()]
    fixed = search.problem.score(draft.chosen)
    bound = fixed + sum(part.bound for part in parts)
    score = fixed + sum(part.ceiling for part in parts)

    def whole() -> Iterator[Found]:
        if score < search.best_score:
            yield Found(frozenset(draft.chosen).union(p.pattern.vertex[v] for p in parts for v in p.best))

    yield from whole()
    yield Bound(bound)
    waiting, turn, next_report = parts, _FIRST_TURN_SECONDS, 0.0
    while waiting:
        unfinished: list[Part] = []
        for part in waiting:
            # Only one part's tables are in memory at a time, so a part starts afresh at each turn.
            steps = solver(part)
            end = math.inf if part is waiting[-1] and not unfinished else time.monotonic() + turn
            while True:
                part.ceiling = min(part.ceiling, search.best_score - (bound - part.bound))
                if part.settled or (news := next(steps, None)) is None:
                    break
                best_before, bound_before = part.best, part.bound
                part.learn(news)
                bound += part.bound - bound_before
                if part.best is not best_before:
                    score += part.pattern.score(part.best) - part.pattern.score(best_before)
                # Checking a set takes a run over the whole graph: keep that to a fifth of the time.
                if (now := time.monotonic()) >= next_report and score < search.best_score:
                    yield from whole()
                    next_report = now + 5 * (time.monotonic() - now)
                yield Bound(bound)
                if now > end:
                    unfinished.append(part)
                    break
        yield from whole()
        waiting, turn = unfinished, 4 * turn
