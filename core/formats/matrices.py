"""What the entries of a matrix mean as edges."""

import numpy as np

from core.formats.draft import Draft
from core.phrases import counted


def settle_matrix(draft: Draft, triangular: bool = False) -> None:
    """Say what is assumed about a draft that has an edge for each entry that is not zero."""
    draft.mirrored = True
    u, v = np.frombuffer(draft.ends, dtype=np.intc).reshape(-1, 2).T.astype(np.int64)
    values, n = np.frombuffer(draft.edge_weights), len(draft.labels)
    values[u == v] = 1
    if negative := int((values < 0).sum()):
        values[:] = 1
        draft.notes.append(
            f"Took the pattern of the matrix and no weights, as it has "
            f"{counted(negative, 'negative or complex entry', 'negative or complex entries')}."
        )
    if not triangular:
        draft.arcs = int((~np.isin(u * n + v, v * n + u)).sum())
