"""Proposes matrices of high nullity for a small graph with no symmetry, by mutation and selection."""

from collections.abc import Iterator, Sequence

import numpy as np

from core.rules.shapes import Role
from solvers.runtime.arrays import Ints, Table

MOST_VERTICES = 30
_POPULATION, _GENERATIONS = 200, 25
#: Each further null vector makes a matrix this many times as likely to have offspring.
_ADVANTAGE = 20.0
#: An offspring has so many diagonal entries drawn anew, and the sign of one edge.
_MUTATIONS = 3
_REAL_DIAGONAL = (-2, -1, -1, 0, 0, 0, 1, 1, 2)


def evolve(
    adjacency: Table, role: Sequence[Role], prime: int, semidefinite: bool = False
) -> Iterator[tuple[Table, int]]:
    """The best matrix of each generation, and its nullity, which nothing here proves.

    `prime` is 2, 3, or 0 for the reals. With `semidefinite`, it is the nullity at the least eigenvalue.
    """
    n, random, each = len(adjacency), np.random.default_rng(0), np.arange(_POPULATION)
    tails, heads = np.nonzero(np.triu(adjacency))
    is_member = np.array([own is Role.MEMBER for own in role])
    has_entry = np.array([own is not Role.ABSENT for own in role])

    def diagonal(vertices: Ints) -> Ints:
        drawn = random.choice(range(prime) if prime else _REAL_DIAGONAL, len(vertices))
        return np.where(is_member[vertices] & (drawn == 0), 1, drawn * has_entry[vertices])

    population = np.repeat(adjacency[None], _POPULATION, axis=0)
    for v in range(n):
        population[:, v, v] = diagonal(np.full(_POPULATION, v))
    for _ in range(_GENERATIONS):
        nullities = _nullities_modulo(population, prime) if prime else _nullities(population, semidefinite)
        yield population[nullities.argmax()].copy(), int(nullities.max())
        chances = _ADVANTAGE**nullities
        population = population[random.choice(_POPULATION, _POPULATION, p=chances / chances.sum())]
        for vertices in random.integers(n, size=(_MUTATIONS, _POPULATION)):
            population[each, vertices, vertices] = diagonal(vertices)
        edges = random.integers(len(tails), size=_POPULATION)
        signs = random.choice((-1, 1), _POPULATION)
        population[each, tails[edges], heads[edges]] = population[each, heads[edges], tails[edges]] = signs


def _nullities(matrices: Table, at_least_eigenvalue: bool) -> Ints:
    values = np.linalg.eigvalsh(matrices)
    return np.asarray((np.abs(values - values[:, :1] * at_least_eigenvalue) < 1e-8).sum(axis=1))


def _nullities_modulo(matrices: Table, prime: int) -> Ints:
    """Elimination in all the matrices at once. Modulo 2 and 3, each pivot is its own inverse."""
    left, each = (matrices % prime).astype(np.int8), np.arange(len(matrices))
    nullities = np.zeros(len(matrices), np.int64)
    while left.shape[2]:
        column = left[:, :, 0]
        row = column.argmax(axis=1)
        nullities += (pivot := column[each, row]) == 0
        left = (left[:, :, 1:] - (column * pivot[:, None])[:, :, None] * left[each, row, None, 1:]) % prime
    return nullities
