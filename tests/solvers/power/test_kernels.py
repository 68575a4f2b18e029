"""The compiled kernels against the trace and the definition of a fort."""

from random import Random

import numpy as np

from core.forts import largest_fort
from core.trace import run
from solvers.kernels.last_sensor import keep_completing, neighbour_words
from solvers.kernels.observation import AS_SENSOR, TOP, observe, seed, undo
from solvers.method import Option
from solvers.power.branching import Branching
from solvers.power.family import Family
from solvers.power.part import Part
from solvers.power.reductions.instance import Instance
from tests.oracle import is_fort, is_solution, optimal_sets, random_problem

NAMES = ("power-domination", "weak-power-domination")


def unreduced(seeds, most_vertices):
    seed(0)
    for number in seeds:
        options = {Option.WEIGHTS, Option.ZERO_INJECTION, Option.K}
        problem = random_problem(number, NAMES[number % 2], options, most_vertices)
        yield problem, Part(Instance(problem), range(problem.graph.n))


def in_graph(part, vertices):
    return frozenset(part.vertices[v] for v in vertices)


def test_choosing_and_undoing_follow_the_trace():
    random = Random(0)
    for problem, part in unreduced(range(100), 30):
        part.observes_all(part.best[:0])
        stack = []
        for _ in range(15):
            if stack and random.random() < 0.4:
                undo(part.network, part.trail, stack.pop()[1])
            else:
                stack.append((random.randrange(problem.graph.n), part.trail.tally[TOP]))
                observe(part.network, part.trail, stack[-1][0], AS_SENSOR)
            expected = run(problem.graph, problem.rule, in_graph(part, [v for v, _ in stack])).unobserved
            assert in_graph(part, np.flatnonzero(part.trail.hidden)) == expected


def test_the_greedy_set_is_a_minimal_solution():
    for problem, part in unreduced(range(100), 25):
        solution = in_graph(part, part.completed(part.best[:0]))
        assert is_solution(problem, solution)
        assert not any(is_solution(problem, solution - {v}) for v in solution)


def test_rows_are_minimal_fort_neighbourhoods():
    for problem, part in unreduced(range(80), 20):
        family, graph, rule = Family(part), problem.graph, problem.rule
        assert family.add_missed_by(part.best[:0], 10**6, overlap=True)
        assert len(family)
        for members, fort in zip(family.members(), family.forts(), strict=True):
            row, fort = in_graph(part, members), in_graph(part, fort)
            assert is_fort(graph, rule, fort)
            assert row == rule.reached(graph, fort)
            assert not any(largest_fort(graph, rule, fort - rule.reached(graph, {v})) for v in row)


def test_exactly_the_implied_rows_are_dropped():
    for _, part in unreduced(range(60), 20):
        family = Family(part)
        family.add_missed_by(part.best[:0], 10**6, overlap=True)
        rows = set(map(frozenset, family.members()))
        minimal = [row for row in rows if not any(other < row for other in rows)]
        family.drop_implied()
        assert sorted(map(sorted, family.members())) == sorted(map(sorted, minimal))


def test_from_the_worst_set_the_walk_and_the_search_each_reach_the_optimum():
    for problem, part in unreduced(range(100), 9):
        optimum = problem.score(optimal_sets(problem)[0])
        worst = np.arange(problem.graph.n)
        part.best, part.best_score = worst, part.score(worst)
        family = Family(part)
        family.walk(200_000)
        assert family.relaxation(120) <= optimum
        assert part.best_score == optimum
        part.best, part.best_score = worst, part.score(worst)
        branching = Branching(part, ())
        while not part.solved:
            branching.advance(50)
        assert part.bound == part.best_score == optimum
        assert is_solution(problem, part.solution)


def test_exactly_the_sensors_that_complete_a_set_are_kept():
    for _, part in unreduced(range(40), 128):
        n, others = len(part.cost), part.best[1:]
        expected = sum(part.observes_all(np.append(others, v)) << v for v in range(n))
        choices = np.array([(1 << n) - 1 >> shift & 2**64 - 1 for shift in range(0, n, 64)], np.uint64)
        part.observes_all(others)
        keep_completing(
            part.network, neighbour_words(part.network), part.trail.hidden, choices.view(np.int64)
        )
        assert sum(word << 64 * i for i, word in enumerate(choices.tolist())) == expected > 0
