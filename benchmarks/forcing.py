"""Zero forcing: the speed targets, each beside its baseline. Prints a Markdown table.

    python -m benchmarks.forcing GRAPHS [SECTION ...] [--graphcalc PYTHON]

GRAPHS is the folder with the graphs of Brimkov, Fast and Hicks. PYTHON is an interpreter that has
graphcalc; without one that baseline is skipped, and so is `batch` without nauty's geng.
Times are wall-clock seconds of solving. Exits with 1 if a target is missed.
"""

import argparse
import json
import shutil
import subprocess
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random
from typing import Any

import networkx as nx
import numpy as np

import solvers
from core import formats
from core.graph import Graph
from core.problem import make_problem
from solvers import Result, Settings

_GRAPHCALC = """
import json, sys, time, networkx
from graphcalc.graphs.invariants.zero_forcing import zero_forcing_number
graph = networkx.Graph(json.load(sys.stdin))
began = time.perf_counter()
print(zero_forcing_number(graph), time.perf_counter() - began)
"""
_BASELINE_SECONDS = 30
_CUBIC_SEEDS = range(5)


@dataclass(frozen=True)
class Line:
    case: str
    measured: str
    target: str = ""
    met: bool = True


@dataclass(frozen=True)
class Bench:
    folder: Path
    graphcalc: str

    def graph(self, name: str) -> Graph:
        return formats.load(next(self.folder.glob(f"{name}.*"))).document.graph


def solve(
    graph: Graph, limit: float, name: str = "zero-forcing", method: str = "auto", **options: Any
) -> Result:
    updates = solvers.solve(make_problem(graph, name, **options), method, Settings(limit))
    return deque(updates, maxlen=1)[0].result


def outcome(result: Result) -> str:
    value = result.value if result.settled else f"{result.lower_bound} to {result.value}"
    return f"{value} in {result.seconds:.3f} s"


def proofs(bench: Bench) -> Iterator[Line]:
    for name, limit in {
        "cubic60_1": 0.3,
        "cubic80_1": 5,
        "dolphins": 5,
        "ieee118": 10,
        "ieee300": 100,
    }.items():
        result = solve(bench.graph(name), 2 * limit + 5)
        yield Line(name, outcome(result), f"{limit} s", result.settled and result.seconds <= limit)
    for name in ("chesapeake", "lesmis", "rts96", "WS_60_10_0.3_1"):
        yield Line(name, outcome(solve(bench.graph(name), 20)))


def connected(bench: Bench) -> Iterator[Line]:
    for name in ("ieee57", "rts96", "chesapeake", "dolphins", "lesmis"):
        yield Line(f"{name}, connected", outcome(solve(bench.graph(name), 20, connected=True)))


def open_cases(bench: Bench) -> Iterator[Line]:
    for name, published in {"polbooks": 26, "adjnoun": 30, "football": 38}.items():
        result = solve(bench.graph(name), 60)
        yield Line(name, outcome(result), f"at most {published}", len(result.best or ()) <= published)


def against_model_1(bench: Bench) -> Iterator[Line]:
    for name in ("ieee57", "ieee118"):
        ours, theirs = (solve(bench.graph(name), _BASELINE_SECONDS, method=m) for m in ("auto", "infection"))
        ratio = (theirs.seconds if theirs.settled else _BASELINE_SECONDS) / ours.seconds
        measured = f"{outcome(ours)}; Model 1: {outcome(theirs)}; {ratio:,.0f}×"
        yield Line(name, measured, "20×", ours.settled and ratio >= 20)


def against_graphcalc(bench: Bench) -> Iterator[Line]:
    if subprocess.run([bench.graphcalc, "-c", "import graphcalc"], capture_output=True).returncode:
        yield Line("graphcalc", "skipped: not installed")
        return
    for name in ("ieee24", "ieee30"):
        graph = bench.graph(name)
        ours = solve(graph, _BASELINE_SECONDS)
        edges = json.dumps(graph.edges.tolist())
        value, seconds = subprocess.check_output(
            [bench.graphcalc, "-c", _GRAPHCALC], input=edges, text=True
        ).split()
        ratio = float(seconds) / ours.seconds
        measured = f"{outcome(ours)}; graphcalc: {value} in {float(seconds):.1f} s; {ratio:,.0f}×"
        yield Line(name, measured, "100×", ours.settled and ours.value == int(value) and ratio >= 100)


def _cubic(seed: int) -> Graph:
    graph, random = Graph.build(30, list(nx.random_regular_graph(3, 30, seed).edges)), Random(seed)
    return replace(graph, weights=np.array([random.randint(1, 20) for _ in range(30)], float))


def _slowest_cubic(case: str, limit: float, **options: Any) -> Line:
    results = [solve(_cubic(seed), limit, **options) for seed in _CUBIC_SEEDS]
    measured = f"slowest of {len(results)}: {max(result.seconds for result in results):.3f} s"
    return Line(
        f"cubic, 30 vertices, {case}", measured, f"{limit} s", all(result.settled for result in results)
    )


def variants(bench: Bench) -> Iterator[Line]:
    for rounds in (1, 2, 4, 8):
        yield _slowest_cubic(f"--rounds {rounds}", 60, rounds=rounds)
    yield _slowest_cubic("--k 2", 10, k=2)
    yield _slowest_cubic("PSD", 10, name="psd-forcing")
    yield _slowest_cubic("skew", 10, name="skew-forcing")
    yield _slowest_cubic("weights 1 to 20", 10, objective="weight")
    yield _slowest_cubic("2 included, 4 excluded", 10, include={0, 1}, exclude={2, 3, 4, 5})


def batch(bench: Bench) -> Iterator[Line]:
    if not (geng := shutil.which("geng") or shutil.which("nauty-geng")):
        yield Line("batch", "skipped: nauty is not installed")
        return
    graphs = subprocess.check_output([geng, "-qc", "8"])
    command = [sys.executable, "-m", "fortscope", "batch", "-", "--problem", "zero-forcing"]
    began = time.perf_counter()
    proved = subprocess.check_output(command, input=graphs).count(b",optimal,")
    seconds = time.perf_counter() - began
    measured = f"{proved:,} proved in {seconds:.1f} s, with start-up"
    yield Line("batch, geng -c 8", measured, "15 s", proved == len(graphs.split()) and seconds <= 15)


SECTIONS: dict[str, Callable[[Bench], Iterator[Line]]] = {
    "proofs": proofs,
    "connected": connected,
    "variants": variants,
    "batch": batch,
    "model-1": against_model_1,
    "graphcalc": against_graphcalc,
    "open": open_cases,
}


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path, metavar="GRAPHS")
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(SECTIONS))
    parser.add_argument("--graphcalc", default=sys.executable, metavar="PYTHON")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - SECTIONS.keys():
        parser.error(f"there is no section {min(unknown)}")
    bench, missed = Bench(arguments.folder, arguments.graphcalc), False
    print("| case | measured | target |\n|---|---|---|")
    for section in arguments.sections or SECTIONS:
        for line in SECTIONS[section](bench):
            missed |= not line.met
            print(
                f"| {line.case} | {line.measured} | {line.target}{'' if line.met else ' (missed)'} |",
                flush=True,
            )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
