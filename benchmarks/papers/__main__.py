"""Run a paper's tables again, with its own methods and `auto`, beside the published optima.

    python -m benchmarks.papers NAME FOLDER [TABLE ...] [--budget S] [--limit S]

Instances are looked for by name anywhere below FOLDER, and one that is missing is skipped. A method's
cell is its seconds to a proof, or its bounds when time ran out; a heuristic's is its value. The status
is 1 if two results, or a result and the paper, contradict each other without a known explanation.
"""

import sys
import time
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from collections.abc import Sequence
from pathlib import Path

from benchmarks.measuring import print_table
from benchmarks.papers import power, total, weak, weighted, zero_forcing
from benchmarks.papers.rerun import Rerun

PAPERS = {
    "power-dominating-set": power.TABLES,
    "weak-power-domination": weak.TABLES,
    "zero-forcing": zero_forcing.TABLES,
    "weighted-domination": weighted.TABLES,
    "weighted-total-domination": total.TABLES,
}


def main(words: Sequence[str] | None = None) -> int:
    known = "\n".join(f"  {name}: {', '.join(tables)}" for name, tables in PAPERS.items())
    parser = ArgumentParser(
        description=__doc__, epilog=f"tables:\n{known}", formatter_class=RawDescriptionHelpFormatter
    )
    parser.add_argument("name", choices=PAPERS, metavar="NAME")
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("tables", nargs="*", metavar="TABLE", help="by default all")
    parser.add_argument("--budget", type=float, default=600, metavar="S", help="seconds in all (default 600)")
    parser.add_argument("--limit", type=float, default=5, metavar="S", help="seconds a solve (default 5)")
    arguments = parser.parse_args(words)
    tables = PAPERS[arguments.name]
    if unknown := set(arguments.tables) - tables.keys():
        parser.error(f"there is no table {min(unknown)}; choose from {', '.join(tables)}")
    if not arguments.folder.is_dir():
        parser.error(f"there is no folder {arguments.folder}")
    if not (arguments.budget > 0 and arguments.limit > 0):
        parser.error("the budget and the limit must be positive")
    rerun, names, began = (
        Rerun(arguments.folder, arguments.limit),
        arguments.tables or [*tables],
        time.monotonic(),
    )
    print(
        f"Budget: {arguments.budget:g} s, shared among the tables, and {arguments.limit:g} s for one solve. "
        "A dash is a run left out, for the budget or after two that timed out."
    )
    for i, name in enumerate(names):
        now = time.monotonic()
        rerun.deadline = now + (began + arguments.budget - now) / (len(names) - i)
        print(f"\n## {name}: {tables[name].__doc__}")
        print_table(tables[name](rerun))
    for heading, lines in (
        ("Skipped", rerun.skipped),
        ("Explained", rerun.explained),
        ("DISAGREE", rerun.conflicts),
    ):
        print("".join(f"\n{heading}: {line}" for line in dict.fromkeys(lines)), end="")
    print(
        f"\n{rerun.confirmed} published optima confirmed, {len(rerun.conflicts)} unexplained disagreements, "
        f"in {time.monotonic() - began:.0f} s."
    )
    return int(bool(rerun.conflicts))


if __name__ == "__main__":
    sys.exit(main())
