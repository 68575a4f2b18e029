"""A drawing with straight edges and no crossings."""

import numpy as np

from core.errors import InputError
from core.layouts.components import Component, Drawing
from core.layouts.plane import as_points


def draw_planar(component: Component, rng: np.random.Generator) -> Drawing:
    import networkx as nx

    yield 0.0
    planar, embedding = nx.check_planarity(nx.Graph(component.edges.tolist()))
    if not planar:
        raise InputError("This graph is not planar, so every drawing has a crossing; try the stress layout.")
    yield 0.3
    grid = nx.combinatorial_embedding_to_pos(embedding)
    return as_points([grid[v] for v in range(component.n)])
