"""The papers' baselines, which are kept so that their experiments can be run again."""

from functools import partial

from core.domination_bounds import failed_condition
from core.problem import Problem
from solvers.domination.published.randomised import THEOREMS, weighted_for
from solvers.runtime import offers
from solvers.runtime.method import Method, Option, Parameter, Variant

IN_PARTS = "solvers.parts:solve_in_parts"
MARKS = frozenset({Option.WEIGHTS, Option.INCLUDE, Option.EXCLUDE})
_UNCONNECTED = frozenset(Option) - {Option.CONNECTED}
_UNTIMED = frozenset(Option) - {Option.ROUNDS}
_PRICED = offers.covering, offers.edge_costs
#: CBC is trusted with coefficients of rows up to this.
_MOST_PRICE_STEPS = 10_000

FORMULATIONS = ("f1", "f1+", "f2", "f2+", "ma1", "ma2", "ma3")
CHANCES = tuple(THEOREMS)


def reductions(default: str) -> Parameter:
    sentence = "Apply every safe reduction and split what is left, only split into components, or neither."
    return Parameter("reductions", default, sentence, ("all", "components", "none"))


def _prices_fit_rows(problem: Problem) -> str | None:
    if max(problem.costs.edge, default=0) <= _MOST_PRICE_STEPS:
        return None
    return "is exact only for weights of up to four significant digits; f1+ takes any"


def _conditions_hold(chances: str, problem: Problem) -> str | None:
    return failed_condition(weighted_for(problem), THEOREMS[chances])


BRUTE_FORCE = Method(
    "brute-force",
    "Tries sets one by one; for up to about 25 vertices (Brimkov, Fast and Hicks).",
    (
        Variant(
            "solvers.forcing.published.enumeration:brute_force",
            (offers.vertex_costs,),
            when={"order": "rising"},
        ),
        Variant(
            "solvers.forcing.published.enumeration:connected_sets",
            (offers.vertex_costs,),
            objections=(offers.unless_connected,),
            when={"order": "connected"},
        ),
    ),
    (
        Parameter(
            "order",
            "rising",
            "Smallest first, or by growing connected sets (Algorithm 3).",
            ("rising", "connected"),
        ),
    ),
)
INFECTION = Method(
    "infection",
    "Model 1 of Brimkov, Fast and Hicks: an integer program with a time for each vertex.",
    (
        Variant(
            "solvers.forcing.published.infection:solve",
            (offers.forcing, offers.standard_step),
            MARKS | {Option.ROUNDS},
            (offers.unless_single_forces,),
        ),
    ),
)
FORT_MODEL = Method(
    "fort-model",
    "Models 2, 7 and 8 of Brimkov, Fast and Hicks: cover the forts, and add those that the answer misses.",
    (Variant("solvers.forcing.published.fort_cover:solve", (offers.forcing,), _UNTIMED),),
    (
        Parameter(
            "forts",
            "minimum",
            "All that a candidate leaves white, a minimal fort by maximal closure, or a smallest by Model 3.",
            ("complement", "minimal", "minimum"),
        ),
        Parameter("facets", False, "Add the cuts of Model 4."),
        Parameter(
            "connectivity",
            "separators",
            "Under --connected, a,b-separators (Model 8) or a spanning tree (Model 7).",
            ("separators", "mtz"),
        ),
    ),
)
EXTENDED_COVER = Method(
    "extended-cover",
    "Models 5 and 6 of Brimkov, Fast and Hicks: forts of least border, and a variable for each first force.",
    (
        Variant(
            "solvers.forcing.published.extended_cover:solve",
            (offers.forcing, offers.standard_step),
            frozenset(),
            (offers.unless_single_forces,),
        ),
    ),
)
MINIMUM_FORTS = Method(
    "minimum-forts",
    "Smith and Hicks's hitting set of minimum fort neighbourhoods, each found by an integer program.",
    (Variant("solvers.power.published.minimum_forts:solve", (offers.power_step,), _UNCONNECTED & _UNTIMED),),
    (reductions("all"),),
    frame=IN_PARTS,
)
MILP = Method(
    "milp",
    "The Jovanovic–Voss integer program for power domination, with a step number for each vertex.",
    (
        Variant(
            "solvers.power.published.milp:solve",
            (offers.power_step,),
            _UNCONNECTED & _UNTIMED,
            (offers.unless_single_forces,),
        ),
    ),
)
FORMULATION = Method(
    "formulation",
    "The integer programs of Álvarez-Miranda and Sinnl for weighted total domination.",
    tuple(
        Variant(
            "solvers.domination.integer_programs:solve_priced",
            _PRICED,
            objections=(_prices_fit_rows,) if model in ("f2", "f2+", "ma3") else (),
            when={"model": model},
        )
        for model in FORMULATIONS
    ),
    (
        Parameter(
            "model",
            "f1+",
            "F1 has arcs and F2 has none; + adds inequalities and heuristics; MA is by Ma, Cai and Yao.",
            FORMULATIONS,
        ),
        reductions("all"),
    ),
    frame=IN_PARTS,
)
GRASP = Method(
    "grasp",
    "The best of many randomised greedy runs (Álvarez-Miranda and Sinnl).",
    (Variant("solvers.domination.published.genetic:solve_grasp", _PRICED, _UNCONNECTED),),
    (Parameter("repetitions", 100, "How many runs.", least=1), reductions("all")),
    exact=False,
    frame=IN_PARTS,
)
GENETIC = Method(
    "genetic",
    "The genetic algorithm of Álvarez-Miranda and Sinnl: GRASP sets are crossed, mutated and improved.",
    (Variant("solvers.domination.published.genetic:solve_genetic", _PRICED, _UNCONNECTED),),
    (Parameter("repetitions", 1, "How many runs.", least=1), reductions("all")),
    exact=False,
    frame=IN_PARTS,
)
RANDOMISED = Method(
    "randomised",
    "The algorithms of Dijkstra, Gagarin and Zverovich: a random set, completed and pruned.",
    tuple(
        Variant(
            "solvers.domination.published.randomised:solve",
            (offers.covering, offers.closed_reach),
            frozenset({Option.WEIGHTS}),
            (partial(_conditions_hold, chances),),
            {"chances": chances},
        )
        for chances in CHANCES
    ),
    (
        Parameter(
            "chances",
            "uniform",
            "Equal (Theorem 3), inverse to weight (5), or falling linearly with it (6).",
            CHANCES,
        ),
        Parameter("repetitions", 10, "How many runs.", least=1),
    ),
    exact=False,
)

METHODS = (
    BRUTE_FORCE,
    INFECTION,
    FORT_MODEL,
    EXTENDED_COVER,
    MINIMUM_FORTS,
    MILP,
    FORMULATION,
    GRASP,
    GENETIC,
    RANDOMISED,
)
