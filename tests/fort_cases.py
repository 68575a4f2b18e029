"""Rules and graphs for the tests of forts, and every fort of each by brute force."""

from functools import cache
from random import Random

from core.graph import Graph
from core.rules import RULES, make_rule
from tests import oracle

EVERY_RULE = [
    *(make_rule(name) for name in RULES),
    make_rule("zero-forcing", k=2),
    make_rule("zero-forcing", directed=True),
    make_rule("power-domination", directed=True),
    make_rule("power-domination", zero_injection=True),
    make_rule("power-domination", zero_injection=True, k=2),
    make_rule("weak-power-domination", zero_injection=True),
]


def rule_id(rule):
    return (
        f"{type(rule).__name__}-k{rule.k}{'-zi' if rule.zero_injection else ''}{'-directed' * rule.directed}"
    )


@cache
def small_graphs():
    """Every graph on at most 6 vertices, with seeded zero-injection marks and links."""
    random, linking = Random(0), Random(1)
    return [
        oracle.with_random_links(
            linking,
            Graph.build(graph.n, graph.edges, zero_injection=[random.random() < 0.6 for _ in range(graph.n)]),
        )
        for graph in oracle.all_graphs(6)
    ]


def seeded_graphs(count, most_vertices=9):
    return [
        oracle.with_random_links(Random(seed), oracle.random_graph(Random(seed), most_vertices))
        for seed in range(count)
    ]


@cache
def all_forts(graph, rule):
    around, everything = oracle.adjacency(graph), set(range(graph.n))
    return [
        vertices
        for vertices in oracle.subsets(everything)
        if vertices and not oracle.later_step(graph, rule, everything - vertices, around)
    ]


def minimal(family):
    return {member for member in family if not any(other < member for other in family)}


def some(graph, random, chance=0.25):
    return frozenset(v for v in range(graph.n) if random.random() < chance)


def border_size(graph, fort):
    around = oracle.adjacency(graph)
    return sum(bool(around[v] - fort) for v in fort)


def neighbourhood_size(graph, rule, fort):
    around = oracle.relation(graph, rule) if rule.directed else oracle.adjacency(graph)
    return len(
        set().union(
            (u for u in range(graph.n) if around[u] & fort),
            fort if oracle.BEHAVIOUR[rule.name].itself else (),
        )
    )
