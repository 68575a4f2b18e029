"""A rule that is given as data, for one graph: a user's own rule, or what reductions leave of another."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from core.graph import Graph
from core.rules.rows import Row, holders
from core.rules.rule import Kind, Reach, Rule, Words, named


class ExplicitRule(Rule):
    """Holds no code, so it can be sent to a worker. Two of them are equal only if they are the same."""

    symbol = "opt"
    words = Words("chosen vertex", "observed", "unobserved", "observes", "solution")

    _rows: Sequence[Row]
    _dominated: Sequence[Sequence[int]] | None

    def __init__(
        self,
        name: str,
        rows: Sequence[Row],
        reach: Reach,
        dominated: Sequence[Sequence[int]] | None = None,
    ) -> None:
        """`dominated` takes the place of the graph's neighbours in what a chosen vertex reaches."""
        super().__init__()
        # A row that waits for nothing only marks vertices that need no observing.
        spreads = any(row.guards or len(row.members) > row.k for row in rows)
        vars(self).update(
            name=name, title=name, reach=reach, spreads=spreads, _rows=rows, _dominated=dominated
        )

    def __eq__(self, other: object) -> bool:
        return self is other

    def __hash__(self) -> int:
        return id(self)

    def rows(self, graph: Graph) -> Iterator[Row]:
        return iter(self._rows)

    def dominated(self, graph: Graph) -> Sequence[Sequence[int]]:
        return graph.neighbours if self._dominated is None else self._dominated

    def dominators(self, graph: Graph) -> Sequence[Sequence[int]]:
        return graph.neighbours if self._dominated is None else self._dominators

    @cached_property
    def _dominators(self) -> Sequence[Sequence[int]]:
        assert self._dominated is not None
        return holders(len(self._dominated), self._dominated)

    def induced(self, graph: Graph, vertices: Sequence[int]) -> Rule:
        number, table = {v: i for i, v in enumerate(vertices)}, self.table(graph)
        own = sorted({r for v in vertices for r in table.member_of[v]})
        dominated = self._dominated and [[number[w] for w in self._dominated[v]] for v in vertices]
        return ExplicitRule(self.name, [table.rows[r].renumbered(number) for r in own], self.reach, dominated)

    def summary(self) -> str:
        return f"The rule {self.name}, given by its rows."

    def say_step(self, graph: Graph, source: int, targets: Sequence[int], kind: Kind) -> str:
        return f"A row of {self.name} observes {named(graph, targets)}."

    def say_blockage(self) -> str:
        return "no row can enter it"
