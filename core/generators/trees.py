"""Spiders and caterpillars."""

from collections.abc import Sequence

import numpy as np

from core.document import Document
from core.generators.family import Family, drawn, integers
from core.layouts.plane import ring


def spider(legs: Sequence[int]) -> Document:
    leg = np.arange(len(legs)).repeat(legs)
    vertex = np.arange(len(leg))
    depth = vertex - (np.cumsum(legs) - legs)[leg]
    hips = ring(len(legs), 0.8, 1.0)[leg] * (1j if len(legs) <= 2 else 1)
    edges = np.column_stack((np.where(depth > 0, vertex, 0), vertex + 1))
    return drawn(np.insert(hips + depth * hips / abs(hips), 0, 0), edges)


def caterpillar(leaves: Sequence[int]) -> Document:
    """The spine is level, and each vertex's leaves hang in a row below it."""
    widths = np.maximum(0.7 * np.array(leaves) + 0.2, 1.0)
    spine = np.cumsum(widths) - widths / 2
    owner = np.arange(len(leaves)).repeat(leaves)
    along = np.arange(len(owner)) - (np.cumsum(leaves) - (np.array(leaves) + 1) / 2)[owner]
    feet = spine[owner] + 0.7 * along - 1j * max(1.0, 0.3 * max(leaves))
    parents = np.concatenate((np.arange(len(leaves) - 1), owner))
    return drawn(np.concatenate((spine, feet)), np.column_stack((parents, 1 + np.arange(len(parents)))))


SPIDER = Family(
    "spider",
    "Spider",
    "Paths that meet at one centre.",
    (integers("legs", "Leg lengths", (2, 2, 3, 3, 2)),),
    lambda legs: (sum(legs) + 1, sum(legs)),
    spider,
)
CATERPILLAR = Family(
    "caterpillar",
    "Caterpillar",
    "A path, with the given number of leaves on each of its vertices.",
    (integers("leaves", "Leaf counts", (2, 1, 0, 3, 2), minimum=0),),
    lambda leaves: (len(leaves) + sum(leaves), len(leaves) + sum(leaves) - 1),
    caterpillar,
)
