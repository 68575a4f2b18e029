"""A question with an answer: a graph, a rule, an objective and the side conditions."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from core.costs import Costs, Objective, make_costs, paid_edges, plain
from core.errors import InputError
from core.graph import Graph, Vertices
from core.rules import Rule, make_rule
from core.rules.rule import named
from core.trace import run, stalled


@dataclass(frozen=True)
class Problem:
    graph: Graph
    rule: Rule
    #: Not looked at when the rule pays for edges.
    objective: Objective = Objective.SIZE
    include: Vertices = frozenset()
    exclude: Vertices = frozenset()
    connected: bool = False
    rounds: int | None = None

    def __post_init__(self) -> None:
        if self.rule.pays_for_edges:
            self.graph.check_weights(edges_are_costs=True)
        if both := self.include & self.exclude:
            raise InputError(f"A vertex cannot be both included and excluded: {named(self.graph, both)}.")
        if self.rounds is not None and (type(self.rounds) is not int or self.rounds < 0):
            raise InputError(f"The option --rounds needs a whole number of at least 0, not {self.rounds!r}.")

    @cached_property
    def costs(self) -> Costs:
        return make_costs(self.graph, self.objective, self.rule.pays_for_edges)

    @property
    def uses_weights(self) -> bool:
        return self.rule.pays_for_edges or self.objective is not Objective.SIZE

    @property
    def binding_rounds(self) -> int | None:
        """The limit on rounds, unless every run ends within it anyway."""
        if self.rounds is None:
            return None
        longest = self.graph.n + 1 if self.rule.spreads or self.rule.table(self.graph).rows else 1
        return None if self.rounds >= longest else self.rounds

    @property
    def plain(self) -> bool:
        """Whether the solutions are just the allowed sets that break every fort."""
        return not self.connected and self.binding_rounds is None

    def accepts(self, chosen: Collection[int]) -> bool:
        """Whether `chosen` is a solution, side conditions included."""
        chosen = frozenset(chosen)
        return (
            all(0 <= v < self.graph.n for v in chosen)
            and not self.breaches(chosen)
            and not self.unobserved(chosen)
        )

    def unobserved(self, chosen: Collection[int]) -> Vertices:
        """What `chosen` leaves at the end, or at the limit on rounds."""
        if self.binding_rounds is None:
            return frozenset(stalled(self.graph, self.rule, chosen).unobserved)
        return run(self.graph, self.rule, chosen, self.rounds).unobserved

    def breaches(self, chosen: Vertices) -> list[str]:
        """A sentence for each condition on the set itself that `chosen` does not meet."""
        sentences = []
        if missing := self.include - chosen:
            sentences.append(f"The set must include {named(self.graph, missing)}.")
        if barred := self.exclude & chosen:
            sentences.append(f"The set must not include {named(self.graph, barred)}.")
        if self.connected and (parts := len(self.graph.components(chosen))) > 1:
            sentences.append(f"The set must be connected, but is in {parts:,} parts.")
        return sentences

    def score(self, chosen: Collection[int]) -> int:
        """The exact integer that methods minimise."""
        score = sum(self.costs.vertex[v] for v in chosen)
        if self.rule.pays_for_edges:
            score += sum(self.costs.edge[e] for edges in paid_edges(self.graph, chosen) for e in edges)
        return score

    @property
    def least_score(self) -> int:
        """What the included vertices cost by themselves."""
        return sum(self.costs.vertex[v] for v in self.include)

    def weight(self, chosen: Collection[int]) -> int | float:
        """The total weight of the vertices."""
        return plain(sum(self.costs.weight[v] for v in chosen) * self.costs.unit)

    def edge_weight(self, rows: Collection[int]) -> int | float:
        """The total weight of these edges, for a rule that pays for edges."""
        return plain(sum(self.costs.edge[e] for e in rows) * self.costs.unit)

    def value(self, chosen: Collection[int]) -> int | float:
        """The size for the size objective, the full cost where edges are paid for, else the weight."""
        if self.rule.pays_for_edges:
            return plain(self.score(chosen) * self.costs.unit)
        return self.weight(chosen) if self.uses_weights else len(chosen)

    def size_bound(self, bound: int) -> int | None:
        """The least size that a lower bound on the score proves, where size is what comes first."""
        if not self.uses_weights:
            return bound
        if not self.costs.level:
            return None
        level = self.costs.level
        return bound // level if self.objective is Objective.SIZE_THEN_WEIGHT else -(-bound // level)

    def value_bound(self, bound: int, best: Collection[int] | None) -> int | float:
        """The lower bound on the optimal value that a lower bound on the score proves."""
        costs, size = self.costs, self.size_bound(bound)
        if not self.uses_weights:
            return bound
        if size is None:
            return plain(bound * costs.unit)
        if best is not None and self.score(best) == bound:
            return self.weight(best)
        lightest = sum(sorted(costs.weight)[:size])
        if best is not None and len(best) == size and self.objective is Objective.SIZE_THEN_WEIGHT:
            lightest = max(lightest, bound - size * costs.level)
        return plain(lightest * costs.unit)


def make_problem(
    graph: Graph,
    name: str | Rule,
    *,
    objective: str | None = None,
    zero_injection: bool = False,
    directed: bool = False,
    include: Collection[int] = (),
    exclude: Collection[int] = (),
    connected: bool = False,
    rounds: int | None = None,
    k: int | None = None,
) -> Problem:
    """A problem from options as a user gives them, each checked against the rule."""
    rule = make_rule(name, k=k, zero_injection=zero_injection, directed=directed)
    if objective is not None and rule.pays_for_edges:
        raise InputError(f"The option --objective has no meaning for {rule.name}, which has its own cost.")
    if objective is not None and objective not in list(Objective):
        raise InputError(f"There is no objective called '{objective}'; choose one of {', '.join(Objective)}.")
    goal = Objective(objective or Objective.SIZE)
    return Problem(graph, rule, goal, frozenset(include), frozenset(exclude), bool(connected), rounds)
