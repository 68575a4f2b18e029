"""What every rule says: what a chosen vertex observes, how that spreads, and the words for both."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import ClassVar, NamedTuple

from core.frontier import Frontier
from core.graph import Graph, Vertices
from core.phrases import counted, listed


class Reach(Enum):
    """What a chosen vertex observes with no help from any other."""

    SELF = auto()
    CLOSED = auto()  # itself, and its neighbours in round 1
    OPEN = auto()  # its neighbours in round 1, but not itself


class Kind(Enum):
    """How a vertex came to be observed."""

    CHOSEN = auto()
    DOMINATED = auto()  # by a chosen neighbour
    FORCED = auto()
    SURROUNDED = auto()  # the weak step; its source is the vertex itself


class Step(NamedTuple):
    source: int
    target: int
    kind: Kind


class Condition(NamedTuple):
    """A fort that holds a vertex of `when` holds `least` vertices of `among`, or else holds `unless`."""

    when: Sequence[int]
    among: Sequence[int]
    least: int
    unless: int | None = None


@dataclass(frozen=True)
class Words:
    """A rule's vocabulary, for sentences, legends and panels."""

    chosen: str  # "sensor": one chosen vertex
    observed: str
    unobserved: str
    observes: str
    solution: str  # "power dominating set"
    fort: str = "fort"


@dataclass(frozen=True)
class Rule:
    """The base of all rules. A rule must be monotone: observing more never delays a step."""

    k: int = 1
    zero_injection: bool = False

    name: ClassVar[str]
    title: ClassVar[str]
    words: ClassVar[Words]
    reach: ClassVar[Reach]
    #: Which of the fields above mean something for this rule.
    options: ClassVar[frozenset[str]] = frozenset()
    #: Whether anything happens after the reach of the chosen vertices.
    spreads: ClassVar[bool] = True
    #: Whether it works in each component of the unobserved part, so that pictures should show those.
    by_components: ClassVar[bool] = False
    #: Whether a set also pays for edges, in place of the usual objectives.
    pays_for_edges: ClassVar[bool] = False

    #: Whether every non-empty set that meets all `fort_conditions` is a fort.
    conditions_suffice: ClassVar[bool] = False

    def __init_subclass__(cls) -> None:
        # Conditions restate one definition of `steps`, so a rule with steps of its own inherits none.
        if "steps" in vars(cls):
            for name in ("fort_conditions", "conditions_suffice"):
                if name not in vars(cls):
                    setattr(cls, name, vars(Rule)[name])

    def summary(self) -> str:
        """The whole rule, in a sentence or two."""
        raise NotImplementedError

    def steps(self, frontier: Frontier) -> Iterator[Step]:
        """Every spreading step that is possible now. Several may share a target."""
        return iter(())

    def fort_conditions(self, graph: Graph, v: int) -> Iterator[Condition]:
        """What every fort must meet so that `v` has no step into it.

        Optional: the searches for forts are faster with it, and fall back on `steps` without it.
        """
        return iter(())

    def say_step(self, graph: Graph, source: int, targets: Sequence[int], kind: Kind) -> str:
        """One sentence on why `source` observes `targets`."""
        raise NotImplementedError

    def say_blockage(self) -> str:
        """Why nothing spreads into a fort, as a clause about "it"."""
        raise NotImplementedError

    def say_violation(self, graph: Graph, source: int, targets: Sequence[int], kind: Kind) -> str:
        """One sentence on why a step from `source` keeps a set from being a fort."""
        u, them, words = graph.labels[source], named(graph, targets), self.words
        if kind is Kind.SURROUNDED:
            return f"{u} has no neighbour in the set, so it is {words.observed} once its neighbours are."
        what = "its only neighbour" if len(targets) == 1 else "its only neighbours"
        return f"{u} {words.observes} {them}, {what} in the set."

    def say_blocked(self, graph: Graph, source: int, waiting: Sequence[int]) -> str:
        """One sentence on why the observed `source` has no step to its unobserved neighbours."""
        u, them, words = graph.labels[source], named(graph, waiting), self.words
        if not self.propagates(graph, source):
            return f"{u} is not a zero-injection vertex, so it passes nothing on to {them}."
        count = counted(len(waiting), f"{words.unobserved} neighbour")
        return f"{u} has {count}, {them}, so it {words.observes} none of them."

    def propagates(self, graph: Graph, v: int) -> bool:
        return not self.zero_injection or bool(graph.zero_injection[v])

    def reached(self, graph: Graph, vertices: Iterable[int]) -> Vertices:
        """What choosing these vertices observes before anything spreads.

        The relation is symmetric, so for a fort this is also the set that must hold a chosen
        vertex: the fort itself, N[F] or N(F).
        """
        own = frozenset(vertices)
        if self.reach is Reach.SELF:
            return own
        around = frozenset().union(*[graph.neighbours[v] for v in own])
        return around | own if self.reach is Reach.CLOSED else around


def named(graph: Graph, vertices: Collection[int], most: int = 8) -> str:
    """ "1, 3 and 4", for use inside a sentence."""
    return listed(graph.labelled(vertices), most)


def braced(graph: Graph, vertices: Collection[int], most: int = 8) -> str:
    """ "{1, 3, 4}", or the first few and how many more."""
    labels = graph.labelled(vertices)
    return "{" + (", ".join(labels) if len(labels) <= most else listed(labels, most)) + "}"
