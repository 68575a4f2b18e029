"""Seeded graphs that are too large for brute force, of the kinds that each reduction and method meets."""

from itertools import combinations
from random import Random

from core.graph import Graph
from solvers.runtime.method import Option
from tests.oracle import WEIGHT_POOLS, random_problem

PLAIN = frozenset({Option.WEIGHTS, Option.INCLUDE, Option.EXCLUDE, Option.K})


def lumpy_graph(random, n):
    """A random core, grown by twins, leaves, pendant paths, triangles and isolated vertices."""
    core = random.randint(1, n)
    degree = random.choice([1.5, 2.5, 3.5, 6])
    edges = [pair for pair in combinations(range(core), 2) if random.random() < degree / core]
    for v in range(core, n):
        u, kind = random.randrange(v), random.random()
        around = [a + b - u for a, b in edges if u in (a, b)]
        if kind < 0.3:
            edges += [(w, v) for w in around + [u] * (kind < 0.15)]
        elif kind < 0.5:
            edges += [(w, v) for w in [u, *around[:1]]]
        elif kind < 0.95:
            edges.append((u if kind < 0.8 else v - 1, v))
    return Graph.build(
        n,
        edges,
        weights=random.choices(random.choice(WEIGHT_POOLS), k=n),
        zero_injection=[random.random() < 0.6 for _ in range(n)],
    )


def lumpy_problem(seed, name, options, least, most):
    random = Random(seed)
    return random_problem(seed, name, options, graph=lumpy_graph(random, random.randint(least, most)))
