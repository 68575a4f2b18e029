"""The speed of the domination methods, each figure beside a baseline.

python -m benchmarks.domination FOLDER [TABLE...], where FOLDER holds weighted/*.wtdp and
grids/us_west.graph. Times are wall-clock, as `fortscope solve` reports them, with kernels loaded.
"""

import math
from argparse import ArgumentParser
from collections import deque
from pathlib import Path
from statistics import mean

import networkx as nx
import numpy as np

import solvers
from core import formats
from core.graph import Graph
from core.problem import Problem, make_problem
from solvers import Result, Settings
from solvers.published import CHANCES

PRICED = "weighted-total-domination"
#: The best time in Álvarez-Miranda and Sinnl's tables 1 and 2: CPLEX 12.9 on a 2.5 GHz Xeon E5 v4.
PUBLISHED_SECONDS = {
    "MA-100-0.5-5-5-1": 108,
    "MA-100-0.8-5-5-1": 97,
    "NEW-75-0.2-10-50-1": 15,
    "NEW-75-0.2-25-25-1": 3,
    "NEW-75-0.5-10-50-1": 109,
    "NEW-75-0.5-25-25-1": 23,
    "NEW-75-0.8-10-50-1": 137,
    "NEW-75-0.8-25-25-1": 51,
}
BASELINE_SECONDS = 15


def solve(problem: Problem, method: str = "auto", limit: float = math.inf) -> Result:
    result = deque(solvers.solve(problem, method, Settings(limit)), maxlen=1)[0].result
    if result.failure:
        raise RuntimeError(result.failure)
    return result


def solve_warm(problem: Problem, limit: float = math.inf) -> Result:
    """`auto`, in a worker that has loaded its kernels."""
    solve(make_problem(random_graph(12, 0.5, 0), "domination"), "branch-and-bound")
    return solve(problem, limit=limit)


def outcome(result: Result) -> str:
    if result.settled:
        return f"{result.seconds:.2f} s"
    return f"{result.lower_bound:,} to {result.value:,} after {result.seconds:.0f} s"


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def random_graph(n: int, density: float, seed: int) -> Graph:
    """As in Dijkstra, Gagarin and Zverovich: G(n, p) with weights from 101 to 200."""
    edges = list(nx.fast_gnp_random_graph(n, density, seed=seed).edges)
    return Graph.build(n, edges, weights=np.random.default_rng(seed).integers(101, 201, n))


def read(path: Path, name: str) -> Problem:
    return make_problem(formats.load(path).document.graph, name)


def weighted_total(folder: Path) -> None:
    header("instance", "optimum", "`auto`", "the paper's best", "`genetic`", "its time")
    gaps = []
    for path in sorted(folder.glob("weighted/*.wtdp")):
        problem = read(path, PRICED)
        exact, genetic = solve_warm(problem), solve(problem, "genetic")
        assert genetic.score and exact.score
        gaps.append(genetic.score / exact.score - 1)
        published = f"{PUBLISHED_SECONDS[path.stem]} s" if path.stem in PUBLISHED_SECONDS else ""
        row(path.stem, exact.value, outcome(exact), published, genetic.value, f"{genetic.seconds:.2f} s")
    print(f"\nThe genetic algorithm is {mean(gaps):.2%} above the optimum on average.")


def against_ma1(folder: Path) -> None:
    header("instance", "`auto`", "`ma1`")
    for path in sorted(folder.glob("weighted/MA-50-*.wtdp")):
        problem = read(path, PRICED)
        row(path.stem, outcome(solve_warm(problem)), outcome(solve(problem, "ma1", BASELINE_SECONDS)))


def domination(folder: Path) -> None:
    header("graph", "objective", "`auto`", "`hitting-set` (CBC on the covering program)")
    for objective in ("weight", "size-then-weight"):
        problems = [
            make_problem(random_graph(200, 1 / 3, s), "domination", objective=objective) for s in range(10)
        ]
        times = [solve_warm(problem).seconds for problem in problems]
        baseline = outcome(solve(problems[0], "hitting-set", BASELINE_SECONDS))
        row("ten of G(200, 1/3)", objective, f"mean {mean(times):.2f} s, worst {max(times):.2f} s", baseline)
    problem = read(folder / "grids/us_west.graph", "domination")
    row("us_west", "size", outcome(solve(problem)), outcome(solve(problem, "hitting-set", BASELINE_SECONDS)))


def heuristics(_: Path) -> None:
    header("graph", "method", "weight", "time")
    dense, huge = (
        make_problem(random_graph(n, density, 0), "domination", objective="weight")
        for n, density in ((1000, 1 / 3), (100_000, 6e-5))
    )
    for name in (*(f"random-{chances}" for chances in CHANCES), "greedy", "local-search"):
        result = solve(dense, name)
        row("G(1000, 1/3)", f"`{name}`", f"{result.value:,}", f"{result.seconds:.2f} s")
    for limit in (1, 5, 20):
        result = solve_warm(huge, limit)
        row("G(100000, 0.00006)", "`auto`", f"{result.value:,} (bound {result.lower_bound:,})", f"{limit} s")


def classroom(_: Path) -> None:
    header("problem on 30 vertices", "`auto`, worst of seven graphs", "CBC, worst of the same")
    shapes = [nx.gnp_random_graph(30, density, seed=1) for density in (0.15, 0.3, 0.5, 0.8)]
    shapes += [nx.cycle_graph(30), nx.random_regular_graph(3, 30, seed=1), nx.grid_2d_graph(5, 6)]
    draw = np.random.default_rng(0).integers
    graphs = [
        Graph.build(30, list(g.edges), weights=draw(1, 11, 30), edge_weights=draw(1, 51, len(g.edges)))
        for g in map(nx.convert_node_labels_to_integers, shapes)
    ]
    for name, baseline in (("domination", "covering"), ("total-domination", "covering"), (PRICED, "f2+")):
        problems = [make_problem(graph, name) for graph in graphs]
        runs = ([solve(p, method, BASELINE_SECONDS) for p in problems] for method in ("auto", baseline))
        row(name, *(outcome(max(results, key=lambda result: result.seconds)) for results in runs))


def main() -> None:
    every = (weighted_total, against_ma1, domination, heuristics, classroom)
    tables = {table.__name__: table for table in every}
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("tables", nargs="*", help=f"any of {', '.join(tables)}; by default all")
    arguments = parser.parse_args()
    if unknown := set(arguments.tables) - tables.keys():
        parser.error(f"there is no table called {min(unknown)}")
    for name in arguments.tables or tables:
        tables[name](arguments.folder)


if __name__ == "__main__":
    main()
