"""GRASP and the genetic algorithm (Algorithm 3) of Álvarez-Miranda and Sinnl."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import combinations, islice, repeat
from random import Random

import numpy as np

from solvers.domination.greedy import greedy_set
from solvers.domination.packed import PRICED_TRIANGLE, Packed, marked, network_of
from solvers.domination.part import Part
from solvers.domination.parts import solve_in_parts
from solvers.events import Event
from solvers.kernels.domination_arrays import Flags
from solvers.kernels.total_heuristics import breed
from solvers.kernels.total_selection import empty_table
from solvers.method import Search

#: About how many entries are read between two yields.
_STEP_WORK = 2_000_000


@dataclass(frozen=True)
class Parameters:
    """The defaults are the paper's."""

    initial_population_size: int = 100
    population_size: int = 40
    cutoff: int = 30
    #: The least and the most vertices that a mutation removes.
    mutation: tuple[int, int] = (1, 4)
    iterations: int = 20


def prepare() -> None:
    next(evolve(Part(PRICED_TRIANGLE), Parameters(), Random(0)))


def solve_grasp(search: Search) -> Iterator[Event]:
    runs = search.repetitions or Parameters.initial_population_size
    return solve_in_parts(search, partial(_search_part, Parameters(runs, iterations=0), 1))


def solve_genetic(search: Search) -> Iterator[Event]:
    return solve_in_parts(search, partial(_search_part, Parameters(), search.repetitions or 1))


def _search_part(parameters: Parameters, runs: int, part: Part, search: Search) -> Iterator[None]:
    part.offer(greedy_set(part.instance))
    yield
    random = Random(search.seed)
    for _ in range(runs):
        yield from evolve(part, parameters, random)


def evolve(part: Part, parameters: Parameters, random: Random) -> Iterator[None]:
    """One run. Offers its best sets to `part` as it goes."""
    instance = part.instance
    packed = Packed(instance, part.score)
    network = network_of(packed)
    table = empty_table(network)
    by_degree = np.array(sorted(instance.allowed, key=lambda v: (-len(instance.rows[v]), v)), np.int64)
    # One solution for each cost and size, which keeps the population diverse.
    population: dict[tuple[int, int], Flags] = {}

    def generation(starts: Iterator[Flags], mutation: tuple[int, int]) -> Iterator[None]:
        while batch := list(islice(starts, 1 + _STEP_WORK // instance.entries)):
            sets, costs = np.array(batch), np.empty(len(batch), np.int64)
            breed(
                network, table, sets, costs, by_degree, parameters.cutoff, *mutation, random.getrandbits(31)
            )
            for cost, size, members in zip(costs.tolist(), sets.sum(axis=1).tolist(), sets, strict=True):
                population.setdefault((cost, size), members)
            for unfit in sorted(population)[parameters.population_size :]:
                del population[unfit]
            if costs.min() <= packed.cutoff(part.score):
                part.offer(marked(sets[costs.argmin()]))
            yield

    yield from generation(repeat(packed.marks(instance.allowed), parameters.initial_population_size), (0, 0))
    for _ in range(parameters.iterations):
        yield from generation((a | b for a, b in combinations(population.values(), 2)), parameters.mutation)
