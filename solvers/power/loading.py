"""Runs every kernel once, so that compiling or loading it counts against no time limit."""

from functools import cache

from core.graph import Graph
from core.problem import make_problem
from solvers.kernels.observation import seed
from solvers.kernels.sensor_greedy import iterate_greedy
from solvers.power.branching import Branching
from solvers.power.family import Family
from solvers.power.half_cuts import CuttingPlanes
from solvers.power.part import Part
from solvers.power.reductions.instance import Instance


@cache
def load_kernels() -> None:
    seed(0)
    two_edges = make_problem(Graph.build(4, [(0, 1), (2, 3)]), "power-domination")
    part = Part(Instance(two_edges), range(4))
    iterate_greedy(part.network, part.trail, part.best, 1)
    family = Family(part)
    family.add_missed_by(part.best[:0], 1, overlap=True)
    family.walk(1)
    family.drop_implied()
    family.relaxation(1)
    CuttingPlanes([frozenset({0, 1})], part.cost, 0).tighten()
    Branching(part, family.members()).advance(1)
