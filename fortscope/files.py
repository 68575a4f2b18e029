"""Graph files to and from networkx."""

from __future__ import annotations

import os
import warnings
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from core import formats
from core.document import Document
from core.graph import Positions
from core.interop import from_networkx, to_networkx

if TYPE_CHECKING:
    import networkx as nx


def read(path: str | os.PathLike[str], *, format: str | None = None, index: int = 0) -> nx.Graph:
    """The graph in a file of any format that Fortscope opens; of many, number `index` from 0.

    The vertices are the file's labels, as strings, with `weight`, `zero_injection` and, if the file
    has a drawing, `pos`. Edges have `weight`. What was assumed or dropped comes as warnings.
    """
    loaded = formats.load(path, format, index)
    for note in loaded.notes:
        warnings.warn(note, stacklevel=2)
    return to_networkx(loaded.document.graph, loaded.document.positions)


def write(graph: nx.Graph, path: str | os.PathLike[str], *, format: str | None = None) -> None:
    """Save a graph in the format that the extension names. What that cannot hold comes as warnings."""
    document = Document.of(from_networkx(graph).graph)
    for loss in formats.save(replace(document, positions=_positions(graph)), path, format):
        warnings.warn(loss, stacklevel=2)


def _positions(graph: nx.Graph) -> Positions | None:
    """The `pos` of the vertices, if each has a point in the plane."""
    try:
        points = np.array([point for _, point in graph.nodes(data="pos")], dtype=np.float64)
    except (TypeError, ValueError):
        return None
    return points if points.shape == (len(graph), 2) and np.isfinite(points).all() else None
