"""The greedy rule in whole-array rounds: a first set on a huge graph, before any list is built."""

import numpy as np

from core.graph import Vertices
from core.problem import Problem
from core.rules import Reach


def elected_set(problem: Problem) -> Vertices:
    """A dominating set, total where the rule says so. Connectedness and rounds are ignored.

    Each undominated vertex votes for the dominator that costs least for each vertex that it would
    newly dominate. A candidate is chosen if most of those vote for it; later rounds ask for fewer.
    """
    graph, everyone = problem.graph, np.arange(problem.graph.n)
    voter, candidate = np.repeat(everyone, graph.degrees), graph.arcs.head.astype(np.intp)
    if problem.rule.directed:
        leading_in = graph.arc_directions <= 0
        voter, candidate = voter[leading_in], candidate[leading_in]
    if problem.rule.reach is Reach.CLOSED:
        voter, candidate = np.concatenate((voter, everyone)), np.concatenate((candidate, everyone))
    dearest = max(*problem.costs.vertex, 1)
    cost = np.array([own / dearest for own in problem.costs.vertex]) + 1e-9
    cost *= 1 + 1e-6 * np.random.default_rng(0).random(graph.n)  # no ties, so no split votes
    chosen, allowed = np.isin(everyone, list(problem.include)), ~np.isin(everyone, list(problem.exclude))
    quorum = 1.0
    while True:
        dominated = np.zeros(graph.n, dtype=bool)
        dominated[voter[chosen[candidate]]] = True
        kept = ~dominated[voter] & allowed[candidate]
        voter, candidate = voter[kept], candidate[kept]
        if not len(voter):
            return frozenset(np.flatnonzero(chosen).tolist())
        gain = np.bincount(candidate, minlength=graph.n)
        ratio, best = (cost / np.maximum(gain, 1))[candidate], np.full(graph.n, np.inf)
        np.minimum.at(best, voter, ratio)
        votes = np.bincount(candidate[ratio == best[voter]], minlength=graph.n)
        chosen |= votes > (quorum * gain - 0.5).clip(0)
        quorum *= 0.97
