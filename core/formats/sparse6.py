"""sparse6: a list of steps (b, x), where b moves to the next vertex and x is a neighbour or a jump."""

import numpy as np
from numpy.typing import NDArray

from core.document import Document
from core.formats import graph6
from core.formats.builder import GraphBuilder
from core.graph import Graph

read = graph6.read


def add_edges(builder: GraphBuilder, sixes: NDArray[np.uint8]) -> None:
    n = len(builder.labels)
    k, v = _width(n), 0
    piece = (k + 1) << 14  # characters that hold a whole number of steps
    for at in range(0, len(sixes), piece):
        bits = graph6.bits(sixes[at : at + piece]).ravel()
        steps = bits[: len(bits) - len(bits) % (k + 1)].reshape(-1, k + 1)
        moves = np.cumsum(steps[:, 0], dtype=np.int64)
        x = steps[:, 1:] @ (1 << np.arange(k - 1, -1, -1))
        # After a step, v = max(v + b, x); less the moves so far, that is a running maximum.
        lead = np.maximum.accumulate(np.concatenate(([v], x - moves)))
        current = lead[:-1] + moves
        builder.edges(np.column_stack((x, current))[(x <= current) & (current < n)])
        v = int(lead[-1] + steps[:, 0].sum())


def encode(graph: Graph) -> str:
    n, k = graph.n, _width(graph.n)
    steps, current = [], 0
    for u, v in graph.edges[np.lexsort(graph.edges.T)].tolist():
        if v > current + 1:
            steps.append(1 << k | v)
        steps.append((v == current + 1) << k | u)
        current = v
    bits = np.unpackbits(np.array(steps, dtype=">u4").view(np.uint8)).reshape(-1, 32)[:, 31 - k :].ravel()
    padding = np.ones(-len(bits) % 6, dtype=np.uint8)
    if n == 1 << k and current == n - 2 and len(padding) > k:
        padding[0] = 0  # all ones would read as a loop at the last vertex
    sixes = np.packbits(np.concatenate((bits, padding)).reshape(-1, 6), axis=1) >> 2
    return ":" + graph6.encode_order(n) + (sixes + np.uint8(63)).tobytes().decode()


def write(document: Document) -> str:
    return encode(document.graph) + "\n"


def _width(n: int) -> int:
    return max(n - 1, 1).bit_length()
