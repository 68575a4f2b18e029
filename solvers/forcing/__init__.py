"""Zero forcing and its variants. "Model" numbers are those of Brimkov, Fast and Hicks."""

from typing import Any

from core.problem import Problem
from solvers.hitting_set import (
    BRANCHING,
    CLASSROOM,
    HITTING_SET,
    MOST_BRANCHING_VERTICES,
    TIMED,
    branching_plan,
    integer_program,
)
from solvers.method import Method, Option, Plan

_ZERO = frozenset({"zero-forcing"})
#: The rules that a `Pattern` describes.
_LOCAL = _ZERO | {"skew-forcing"}
FORCING_RULES = _LOCAL | {"psd-forcing"}

_MARKS = frozenset({Option.WEIGHTS, Option.INCLUDE, Option.EXCLUDE})
_MARKS_AND_K = _MARKS | {Option.K}

#: Up to this size Wavefront in plain Python is always quick, and no second process is started.
_SMALL = 24


def fits_kernels(problem: Problem) -> bool:
    """Whether a pattern's costs add up within 64 bits. An excluded vertex costs more than all others."""
    return (sum(problem.costs.vertex) + 1) * (len(problem.exclude) + 1) < 2**61


def _long_weights(problem: Problem) -> str | None:
    return None if fits_kernels(problem) else "needs weights with fewer digits"


def _unless_connected(problem: Problem) -> str | None:
    return None if problem.connected else "needs --connected"


def _unless_searchable(problem: Problem) -> str | None:
    if problem.rounds is not None and (problem.rule.k > 1 or problem.rule.name not in _LOCAL):
        return "supports --rounds only for zero and skew forcing, with k = 1"
    return None


def _method(
    name: str, entry: str, problems: frozenset[str], options: frozenset[Option], description: str, **more: Any
) -> Method:
    return Method(name, description, f"solvers.forcing.{entry}", problems, options, **more)


def _fort_cover(name: str, entry: str, how: str) -> Method:
    return _method(name, f"fort_cover:{entry}", FORCING_RULES, _MARKS_AND_K, f"Model 2: covers forts, {how}.")


PORTFOLIO = _method(
    "portfolio",
    "portfolio:solve",
    _LOCAL,
    _MARKS_AND_K,
    "Wavefront, decomposition and local search take turns on each part that the reductions leave.",
    objection=_long_weights,
)
WAVEFRONT = _method(
    "wavefront",
    "wavefront:solve",
    _LOCAL,
    _MARKS_AND_K,
    "Compiled shortest-path search over closed sets; best up to about 100 vertices.",
    objection=_long_weights,
)
SMALL_WAVEFRONT = _method(
    "small-wavefront",
    "small_wavefront:solve",
    _LOCAL,
    _MARKS_AND_K,
    "Wavefront in plain Python, which starts at once; for small graphs.",
)
DECOMPOSITION = _method(
    "decomposition",
    "decomposition:solve",
    _LOCAL,
    _MARKS,
    "Dynamic programming over small separators; best on power grids and other tree-like graphs.",
    objection=_long_weights,
)
ARCS = _method(
    "arcs",
    "arcs:solve",
    _LOCAL,
    _MARKS,
    "An integer program over who forces whom, with entry cuts; good bounds on large sparse graphs.",
)
LOCAL_SEARCH = _method(
    "local-search",
    "local_search:solve",
    FORCING_RULES,
    _MARKS_AND_K | {Option.ROUNDS},
    "Beam search and annealing: a good set quickly, with no proof.",
    exact=False,
    repeats=True,
    objection=_unless_searchable,
)
RELAXATION = _method(
    "relaxation",
    "relaxation:solve",
    _LOCAL,
    _MARKS_AND_K | {Option.CONNECTED, Option.ROUNDS},
    "Solves without --connected and --rounds for a bound, and mends the set; may end with no proof.",
    exact=False,
    objection=_long_weights,
)
BRUTE_FORCE = _method(
    "brute-force",
    "enumeration:brute_force",
    FORCING_RULES,
    frozenset(Option) - {Option.ZERO_INJECTION},
    "Tries every set, smallest first; a baseline for up to about 25 vertices.",
)
INFECTION = _method(
    "infection",
    "infection:solve",
    _ZERO,
    _MARKS | {Option.ROUNDS},
    "Model 1: an integer program with a time for each vertex; a slow baseline.",
)
FORT_COVERS = (
    _fort_cover("forts-complement", "by_closure_complement", "each all that a candidate leaves white"),
    _fort_cover("forts-minimal", "by_maximal_closure", "made minimal by maximal closure"),
    _fort_cover(
        "forts-minimal-facets", "by_maximal_closure_with_facets", "made minimal, with the cuts of Model 4"
    ),
    _fort_cover("forts-minimum", "by_minimum_forts", "each a smallest one by Model 3"),
    _fort_cover(
        "forts-minimum-facets", "by_minimum_forts_with_facets", "by Model 3, with the cuts of Model 4"
    ),
)
EXTENDED_COVER = _method(
    "extended-cover",
    "extended_cover:solve",
    _ZERO,
    frozenset(),
    "Models 5 and 6: covers forts of least border, with a variable for each first force.",
)
CONNECTED = tuple(
    _method(
        name,
        entry,
        FORCING_RULES,
        _MARKS_AND_K | {Option.CONNECTED},
        description,
        objection=_unless_connected,
    )
    for name, entry, description in (
        (
            "connected-sets",
            "enumeration:connected_sets",
            "Branch and bound over connected sets; needs --connected.",
        ),
        (
            "mtz",
            "fort_cover:with_spanning_tree",
            "Model 7: covers forts with a spanning tree; needs --connected.",
        ),
        (
            "ab-separators",
            "fort_cover:by_minimum_forts",
            "Model 8: covers forts and a,b-separators; needs --connected.",
        ),
    )
)

METHODS: tuple[Method, ...] = (
    PORTFOLIO,
    WAVEFRONT,
    SMALL_WAVEFRONT,
    DECOMPOSITION,
    ARCS,
    LOCAL_SEARCH,
    RELAXATION,
    BRUTE_FORCE,
    INFECTION,
    *FORT_COVERS,
    EXTENDED_COVER,
    *CONNECTED,
)


def plan(problem: Problem) -> Plan:
    """What `auto` runs. On a large graph one lane loads no kernel, so that a good set comes at once."""
    n = problem.graph.n

    def lane(*methods: Method) -> tuple[Method, ...]:
        return tuple(method for method in methods if not method.refusal(problem))

    if problem.rule.name not in FORCING_RULES:
        return ()
    if n <= _SMALL and lane(SMALL_WAVEFRONT):
        return ((SMALL_WAVEFRONT,),)
    if lane(PORTFOLIO):
        if n <= CLASSROOM:
            return ((SMALL_WAVEFRONT,), (PORTFOLIO,))
        if n <= MOST_BRANCHING_VERTICES:
            return ((PORTFOLIO,), (LOCAL_SEARCH, BRANCHING))
        return ((PORTFOLIO,), lane(ARCS) or (HITTING_SET,))
    if n <= CLASSROOM:
        return ((SMALL_WAVEFRONT,), (BRANCHING,)) if lane(SMALL_WAVEFRONT) else branching_plan(problem)
    program = ARCS if lane(ARCS) else integer_program(problem)
    support = lane(LOCAL_SEARCH) if program is TIMED else lane(LOCAL_SEARCH, RELAXATION)
    if n <= MOST_BRANCHING_VERTICES:
        return ((BRANCHING,), (*support, program))
    return ((program,), support) if support else ((program,),)
