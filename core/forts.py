"""Forts: non-empty sets into which a rule cannot spread, even when all else is observed.

A set succeeds exactly when it meets `rule.reached(graph, fort)` for every fort. A union of forts
is a fort, so every set has one largest fort inside it. Each function here costs about the degrees
of the set it is given, whatever the size of the graph.
"""

from collections.abc import Collection, Iterable, Iterator

from core.front import Front
from core.graph import Graph, Vertices
from core.rules import Reach, Rule, Step
from core.trace import spread


def violations(graph: Graph, rule: Rule, vertices: Iterable[int]) -> list[Step]:
    """The steps that enter `vertices` when all else is observed; their sources are the violators."""
    return sorted(rule.steps(Front(graph, vertices)))


def is_fort(graph: Graph, rule: Rule, vertices: Collection[int]) -> bool:
    return bool(vertices) and next(rule.steps(Front(graph, vertices)), None) is None


def largest_fort(graph: Graph, rule: Rule, within: Iterable[int]) -> Vertices:
    """The union of all forts inside `within`; empty if there is none."""
    front = Front(graph, within)
    for _ in spread(front, rule):
        pass
    return frozenset(front.unobserved)


def shrink(graph: Graph, rule: Rule, fort: Collection[int], order: Iterable[int] | None = None) -> Vertices:
    """A minimal fort inside `fort`. Vertices early in `order` are the first to be given up."""
    current = frozenset(fort)
    pending = list(sorted(current) if order is None else order)
    batch = max(1, len(pending) // 2)
    needed: set[int] = set()  # every fort inside `current` holds these
    # Giving vertices up in batches, halved on failure, takes few passes when the result is small.
    while pending and len(current) > 1:
        smaller = _fort_holding(graph, rule, current.difference(pending[:batch]), needed)
        if smaller:
            current = smaller
            pending = [v for v in pending if v in current]
            batch = max(1, min(batch, len(pending) // 2))
        elif batch > 1:
            batch //= 2
        else:
            needed.add(pending.pop(0))
    return current


def _fort_holding(graph: Graph, rule: Rule, within: Iterable[int], needed: Collection[int]) -> Vertices:
    """The largest fort inside `within`; empty as soon as it is seen to lack a vertex of `needed`."""
    front = Front(graph, within)
    for steps in spread(front, rule):
        if any(step.target in needed for step in steps):
            return frozenset()
    return frozenset(front.unobserved)


def nearby_fort(graph: Graph, rule: Rule, within: Collection[int], centre: int) -> Vertices:
    """A minimal fort inside `within`, as near to `centre` as one exists; empty if none is near.

    Grows a ball around `centre` until a fort survives peeling, then gives up its far end first.
    Two vertices count as near when they are adjacent or share a neighbour.
    """
    neighbours = graph.neighbours
    ball, seen, expanded = [centre], {centre}, set[int]()
    size = 1
    for count, v in enumerate(ball, 1):
        if count == size:
            if fort := largest_fort(graph, rule, ball[:count]):
                break
            size *= 2
        for u in (v, *neighbours[v]):
            if u not in expanded:
                expanded.add(u)
                fresh = [w for w in neighbours[u] if w in within and w not in seen]
                seen.update(fresh)
                ball.extend(fresh)
    else:
        fort = largest_fort(graph, rule, ball)
    return shrink(graph, rule, fort, [v for v in reversed(ball) if v in fort])


def disjoint_minimal_forts(graph: Graph, rule: Rule, within: Iterable[int]) -> Iterator[Vertices]:
    """Disjoint minimal forts inside `within`, until what is left holds none."""
    front = Front(graph, largest_fort(graph, rule, within))
    for centre in sorted(front.unobserved):
        while centre in front.unobserved:
            fort = nearby_fort(graph, rule, front.unobserved, centre)
            yield fort
            front.observe(fort)
            for _ in spread(front, rule):
                pass


def border(graph: Graph, vertices: Vertices) -> Vertices:
    """The vertices of the set that have a neighbour outside it."""
    return frozenset(v for v in vertices if not vertices.issuperset(graph.neighbours[v]))


def neighbourhood(graph: Graph, rule: Rule, vertices: Iterable[int]) -> Vertices:
    """N[F]; or N(F), under a rule whose chosen vertices do not observe themselves."""
    own = frozenset(vertices)
    around = frozenset().union(*[graph.neighbours[v] for v in own])
    return around if rule.reach is Reach.OPEN else around | own


def needed_additions(graph: Graph, rule: Rule, vertex: int, held: Vertices, within: Vertices) -> Vertices:
    """A minimal part of `within - held` that every fort inside `within` meets if it holds `vertex`.

    `vertex` is in `held`, but in no fort inside `held`. Needs only the rule's steps, and costs
    several runs over `within`.
    """
    nearest_first = [v for v in graph.take_component(vertex, set(range(graph.n))) if v in within]
    pending = [v for v in (*sorted(within.difference(nearest_first)), *nearest_first[::-1]) if v not in held]
    harmless, needed, batch = set(held), set(), len(pending)
    while pending:
        if not _fort_holding(graph, rule, harmless.union(pending[:batch]), (vertex,)):
            harmless.update(pending[:batch])
            del pending[:batch]
        elif batch > 1:
            batch = (min(batch, len(pending)) + 1) // 2
        else:
            needed.add(pending.pop(0))
    return frozenset(needed)
