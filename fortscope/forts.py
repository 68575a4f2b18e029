"""`minimal_forts` for networkx graphs."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from typing import TYPE_CHECKING

from fortscope.api import pose
from fortscope.rules import Rule
from solvers.forts import listing

if TYPE_CHECKING:
    import networkx as nx


def minimal_forts(
    graph: nx.Graph,
    problem: str | Rule,
    *,
    avoiding: Iterable[Hashable] = (),
    zero_injection: bool = False,
    directed: bool = False,
    k: int | None = None,
) -> Iterator[frozenset[Hashable]]:
    """Each minimal fort of the problem's rule, once; with `avoiding`, those which that set misses.

    The search runs in this process, and only as far as the iterator is read: there can be
    exponentially many. Bad input raises `InputError` (a `ValueError`) at the call.
    """
    converted, posed = pose(graph, problem, zero_injection=zero_injection, directed=directed, k=k)
    within = listing.missed_by(posed.graph, posed.rule, converted.vertices(avoiding))
    return (converted.own(fort) for fort in listing.minimal_forts(posed.graph, posed.rule, within) if fort)
