"""The one table of formats. File filters, `--format` and the choice of a writer all come from it."""

from dataclasses import dataclass
from enum import Flag, auto
from importlib import import_module
from types import ModuleType

from core.errors import InputError


class Holds(Flag):
    """What a written file keeps, besides the edges."""

    LABELS = auto()
    ISOLATED = auto()
    WEIGHTS = auto()
    EDGE_WEIGHTS = auto()
    MARKS = auto()
    POSITIONS = auto()
    DESCRIPTION = auto()
    PROBLEM = auto()  # the rule and its options, the chosen set and the pinned forts


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    #: With the dot; the first is the one to suggest when saving.
    extensions: tuple[str, ...]
    #: None for a format that is only read.
    holds: Holds | None = None
    can_read: bool = True
    #: The subpackage of `core.formats` that holds its module, if any.
    package: str = ""

    @property
    def can_write(self) -> bool:
        return self.holds is not None

    @property
    def module(self) -> ModuleType:
        """Has `read(text) -> Sequence[GraphBuilder]` and `write(document) -> str`, as far as they apply."""
        return import_module(
            ".".join(filter(None, ("core.formats", self.package, self.name.replace("-", "_"))))
        )


NATIVE = "fortscope"

_LIST = Holds.LABELS | Holds.EDGE_WEIGHTS

FORMATS = (
    Format(NATIVE, "Fortscope document", (".fortscope",), ~Holds(0)),
    Format("graphml", "GraphML", (".graphml", ".xml"), ~Holds.PROBLEM),
    Format("gml", "GML", (".gml",), ~Holds.PROBLEM),
    Format("gexf", "GEXF", (".gexf",), ~Holds.PROBLEM),
    Format("dot", "DOT", (".dot", ".gv"), ~Holds.PROBLEM),
    Format("graph6", "graph6", (".g6", ".graph6"), Holds.ISOLATED),
    Format("sparse6", "sparse6", (".s6", ".sparse6"), Holds.ISOLATED),
    Format("edge-list", "Edge list", (".edges", ".edgelist", ".txt", ".tsv", ".el"), _LIST, package="tables"),
    Format("csv", "CSV edge list", (".csv",), _LIST, package="tables"),
    Format(
        "adjacency-matrix",
        "Adjacency matrix",
        (".matrix", ".adjmat"),
        Holds.ISOLATED | Holds.EDGE_WEIGHTS,
        package="tables",
    ),
    Format("dimacs", "DIMACS", (".col", ".dimacs", ".clq"), Holds.ISOLATED | Holds.WEIGHTS),
    Format("adjacency-list", "Adjacency list", (".adjlist",), package="tables"),
    Format("pajek", "Pajek", (".net", ".paj")),
    Format("pace", "PACE", (".gr",)),
    Format("metis", "METIS", (".graph", ".metis")),
    Format("matrix-market", "Matrix Market", (".mtx",)),
    Format("node-link", "Node-link JSON", (".json",)),
    Format("matpower", "MATPOWER case", (".m",), package="grids"),
    Format("ieee-cdf", "IEEE Common Data Format", (".cdf",), package="grids"),
    Format("edg", "Edge list with counts", (".edg",)),
    Format("wtdp", "Weighted total domination instance", (".wtdp",)),
)


@dataclass(frozen=True)
class Detection:
    """The format that a text is judged to be in and, where that was close, why and what else."""

    format: str
    notes: tuple[str, ...] = ()
    alternatives: tuple[str, ...] = ()


def named(name: str) -> Format:
    """The format of that name. An extension will do for a name."""
    wanted = str(name).lower()
    found = next((f for f in FORMATS if f.name == wanted), None) or by_extension("." + wanted.lstrip("."))
    if found is None:
        raise InputError(
            f"There is no format called '{name}'; choose one of {', '.join(f.name for f in FORMATS)}."
        )
    return found


def by_extension(file_name: str) -> Format | None:
    plain = file_name.lower().removesuffix(".gz")
    return next((f for f in FORMATS if plain.endswith(f.extensions)), None)
