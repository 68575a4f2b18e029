"""An independent part of a reduced instance, in the arrays that the kernels work on."""

from collections.abc import Iterable
from itertools import chain
from math import gcd

import numpy as np

from core.graph import Vertices
from solvers.kernels.observation import Ints, Network, new_trail, place
from solvers.kernels.sensor_greedy import prune, repair
from solvers.power.reductions.instance import Instance

#: Kernels see costs divided by a scale and rounded down, so that their total stays below this.
_LARGEST_TOTAL = 2**50


class Part:
    """Holds the best set and the best bound known for the part, in exact costs and its own numbering."""

    def __init__(self, instance: Instance, vertices: Iterable[int]) -> None:
        around, candidate, cost = instance.around, instance.candidate, instance.cost
        #: The user's vertex for each of ours.
        self.vertices = sorted(vertices, key=lambda v: (not candidate[v], cost[v], v))
        self.number = {v: i for i, v in enumerate(self.vertices)}
        self.cost = [cost[v] for v in self.vertices if candidate[v]]
        self.uniform = self.cost[0] == self.cost[-1]
        common = gcd(*self.cost) or 1
        #: A lower bound in the kernels' costs, times this, is one in exact costs.
        self.scale = common * (sum(self.cost) // common // _LARGEST_TOTAL + 1)
        self.network = Network(
            np.cumsum([0, *(len(around[v]) for v in self.vertices)]),
            np.array([self.number[u] for u in chain(*(around[v] for v in self.vertices))], np.int64),
            np.array([instance.capacity[v] for v in self.vertices], np.int64),
            np.array([instance.surrounds[v] for v in self.vertices]),
            np.array([c // self.scale for c in self.cost], np.int64),
        )
        self.trail = new_trail(self.network, ~np.array([instance.observed[v] for v in self.vertices]))
        self.best = np.arange(len(self.cost))
        self.best_score = sum(self.cost)
        self.bound = self.cost[0]
        self.offer(self.completed(self.best[:0]))

    @property
    def solved(self) -> bool:
        return self.bound >= self.best_score

    @property
    def solution(self) -> Vertices:
        """The best set, in the user's vertices."""
        return frozenset(self.vertices[v] for v in self.best.tolist())

    def score(self, sensors: Ints) -> int:
        return sum(self.cost[v] for v in sensors.tolist())

    def observes_all(self, sensors: Ints) -> bool:
        """Leaves the trail at what these sensors observe."""
        return not place(self.network, self.trail, sensors)

    def completed(self, sensors: Ints) -> Ints:
        """A minimal solution near these sensors."""
        repaired = repair(self.network, self.trail, sensors, np.zeros(len(self.cost), np.bool_), 0.0)
        dearest_first = repaired[np.argsort(-self.network.cost[repaired], kind="stable")]
        return prune(self.network, self.trail, dearest_first)

    def offer(self, solution: Ints) -> None:
        if (score := self.score(solution)) < self.best_score:
            self.best, self.best_score = solution.copy(), score

    def raise_bound(self, bound: int) -> None:
        self.bound = max(self.bound, min(bound, self.best_score))
