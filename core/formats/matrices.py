"""What the entries of a matrix mean as edges."""

import numpy as np

from core.formats.builder import GraphBuilder
from core.phrases import counted


def interpret_entries(builder: GraphBuilder, triangular: bool = False) -> None:
    """Say what is assumed about a builder that has an edge for each entry that is not zero."""
    builder.mirrored = True
    u, v = np.frombuffer(builder.ends, dtype=np.intc).reshape(-1, 2).T.astype(np.int64)
    values, n = np.frombuffer(builder.edge_weights), len(builder.labels)
    values[u == v] = 1
    if negative := int((values < 0).sum()):
        values[:] = 1
        builder.notes.append(
            f"Took the pattern of the matrix and no weights, as it has "
            f"{counted(negative, 'negative or complex entry', 'negative or complex entries')}."
        )
    if not triangular:
        builder.arcs = int((~np.isin(u * n + v, v * n + u)).sum())
