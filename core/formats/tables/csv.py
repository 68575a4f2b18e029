"""An edge list for spreadsheets and Gephi, with a header."""

import re

from core.document import Document
from core.formats.attributes import weighted_edges
from core.formats.tables.edge_list import quoted, read

__all__ = ["read", "write"]


def write(document: Document) -> str:
    labels = [_cell(label) for label in document.graph.labels]
    lines = ["Source,Target" + ",Weight" * bool((document.graph.edge_weights != 1).any())]
    lines += (
        f"{labels[u]},{labels[v]}{weight and ','}{weight}" for u, v, weight in weighted_edges(document.graph)
    )
    text = "\n".join(lines) + "\n"
    return text if text.isascii() else "\ufeff" + text  # without the mark, Excel garbles accents


def _cell(label: str) -> str:
    if re.fullmatch(r"\w[\w ]*|-[0-9]+", label):
        return label
    return quoted("'" + label if re.match(r"'*[-=+@]", label) else label)  # never a formula
