"""Draw a figure, with no need for a display.

The extension of OUT picks the format: .png, .svg, .pdf, .tex (TikZ) or .gif (the whole run, animated).
Without --problem, a Fortscope document is drawn with its own rule and set, and other files as bare graphs.
"""

import os
import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace

from core.document import Document
from core.errors import InputError
from core.figures.crowding import uncrowded
from core.figures.figure import STYLES, Figure, Format, Moment, Rounds
from core.figures.scene import bare_scene
from core.formats.writing import write_atomically
from core.layouts import positions_for
from core.phrases import number
from fortscope.commands import options, solve, source
from gui.figures.exporting import Exported, export
from solvers.result import Status

_OF_THE_PROBLEM = ("objective", "zero_injection", "include", "exclude", "connected", "rounds", "k")
_OF_A_RUN = ("set", "solve", "round", "strip", "beamer", "caption", "round_numbers")
_OF_THE_SOLVER = ("method", "time_limit", "seed", "repetitions")


def configure(parser: ArgumentParser) -> None:
    source.add_file(parser)
    parser.add_argument("out", metavar="OUT", help="the figure to write")
    options.add_problem(parser, required=False)
    chosen = parser.add_argument_group("the set").add_mutually_exclusive_group()
    chosen.add_argument("--set", metavar="a,b", help="the chosen vertices; '' for none")
    chosen.add_argument("--solve", action="store_true", help="find an optimal set and draw that")
    figure = parser.add_argument_group("the figure")
    shown = figure.add_mutually_exclusive_group()
    shown.add_argument(
        "--round", type=int, metavar="R", help="the end of round R, from 0 (default: the last)"
    )
    shown.add_argument("--strip", action="store_true", help="all rounds side by side")
    shown.add_argument("--beamer", action="store_true", help="a .tex frame with one overlay a round")
    figure.add_argument("--style", choices=STYLES, default="colour", help="print is black and white")
    figure.add_argument("--legend", action="store_true", help="say what each shape and colour means")
    figure.add_argument("--caption", action="store_true", help="say in a sentence what happens")
    figure.add_argument("--round-numbers", action="store_true", help="show when each vertex was observed")
    figure.add_argument("--no-labels", action="store_true", help="leave the vertices blank")
    figure.add_argument("--width", type=int, metavar="PIXELS", help="of a .png or a .gif")
    options.add_solving(parser)
    # Unset until `_solved`, so that one that was given can be told from its default.
    defaults = {name: parser.get_default(name) for name in _OF_THE_SOLVER}
    parser.set_defaults(solver_defaults=defaults, **dict.fromkeys(defaults))


def run(arguments: Namespace) -> int:
    format = _format(arguments)
    if not arguments.solve:
        options.refuse(arguments, "render without --solve", "connected", "rounds", *_OF_THE_SOLVER)
    if arguments.problem is None:
        options.refuse(arguments, "render without --problem", *_OF_THE_PROBLEM)
    loaded = source.first_of(arguments)
    _check_target(arguments)
    document, bare = loaded.document, arguments.problem is None and not loaded.native
    if bare:
        options.refuse(arguments, "a bare graph; give --problem as well", *_OF_A_RUN)
    elif arguments.problem is not None:
        document = replace(document, problem=options.problem_of(arguments, document.graph))
    if arguments.set is not None:
        document = replace(document, chosen=options.vertices_of(arguments.set, document.graph))
    palette, labels = STYLES[arguments.style], not arguments.no_labels
    figure = Figure(
        Rounds(document, 0), format, palette, arguments.legend, arguments.caption, labels, arguments.width
    )
    figure.check()  # what can be refused already, before the slow steps
    if arguments.solve:
        document = _solved(document, arguments)
    if document.positions is None:
        document = replace(document, positions=positions_for(document))
    elif not loaded.native:
        document = replace(document, positions=uncrowded(document.positions))
    subject = Moment(bare_scene(document)) if bare else _rounds(document, format, arguments)
    _write(replace(figure, subject=subject), arguments.out)
    return 0


def _format(arguments: Namespace) -> Format:
    extension = os.path.splitext(arguments.out)[1].lower()
    format = next((format for format in Format if format.extension == extension), None)
    if format is None:
        endings = ", ".join(dict.fromkeys(format.extension for format in Format))
        raise InputError(
            f"The name '{arguments.out}' does not say which figure to draw; end it in one of {endings}."
        )
    if not format.raster:
        options.refuse(arguments, f"a {extension} file, which has no pixels", "width")
    if not format.tex:
        options.refuse(arguments, f"a {extension} file; end OUT in .tex", "beamer")
    if format.plays:
        options.refuse(arguments, f"a {extension} file, which plays every round", "round", "strip")
    return Format.BEAMER if arguments.beamer else format


def _check_target(arguments: Namespace) -> None:
    file, out = arguments.file, arguments.out
    if not os.path.isdir(os.path.dirname(out) or "."):
        raise InputError(f"Could not save {out}: its folder does not exist.")
    if file != "-" and os.path.isfile(out) and os.path.samefile(file, out):
        raise InputError(f"FILE and OUT are both {out}; give OUT another name, so that nothing is lost.")


def _solved(document: Document, arguments: Namespace) -> Document:
    for name, default in arguments.solver_defaults.items():
        if getattr(arguments, name) is None:
            setattr(arguments, name, default)
    result = solve.solve(document.problem, arguments)
    if result.best is None or result.value is None:
        why = result.obstacle.reason if result.obstacle else "The search stopped before it found one."
        raise InputError(f"There is no set to draw. {why}")
    proof = "proved" if result.status is Status.OPTIMAL else "best so far, not proved optimal"
    print(f"{result.status}: {number(result.value)} ({proof})")
    print(f"set: {', '.join(document.graph.labelled(result.best))}")
    return replace(document, chosen=result.best)


def _rounds(document: Document, format: Format, arguments: Namespace) -> Rounds:
    rounds = Rounds(document, arguments.round, round_numbers=arguments.round_numbers)
    if format.plays or arguments.strip or arguments.round is not None:
        return rounds
    return replace(rounds, only=rounds.timeline.last)


def _write(figure: Figure, path: str) -> None:
    terminal = sys.stderr.isatty()
    for item in export(figure):
        if terminal:
            progress = "" if isinstance(item, Exported) else f"drawing: {item:.0%}"
            print(f"\r{progress:14}\r", end="", file=sys.stderr, flush=True)
        if isinstance(item, Exported):
            write_atomically(path, item.data)
            source.tell(item.notes)
