"""What is known about one independent part of a problem."""

from collections.abc import Iterable
from fractions import Fraction

from solvers.domination.instance import Instance


class Part:
    """`best` is always a solution of `instance`, `score` its exact cost, and no solution is below `bound`."""

    def __init__(self, instance: Instance) -> None:
        score = instance.score(instance.allowed)
        assert score is not None, "the problem is feasible"
        self.instance, self.best, self.score = instance, instance.allowed, score
        self.bound = 0
        #: The optimum of an integer program's linear relaxation.
        self.relaxation: Fraction | None = None

    @property
    def solved(self) -> bool:
        return self.bound >= self.score

    def offer(self, columns: Iterable[int]) -> bool:
        """Keep the set if it is a better solution, and say so."""
        chosen = frozenset(columns)
        score = self.instance.score(chosen)
        if score is None or score >= self.score:
            return False
        self.best, self.score = chosen, score
        return True

    def raise_bound(self, bound: int) -> None:
        """Record that no solution better than `best` costs less than `bound`."""
        self.bound = max(self.bound, min(bound, self.score))
