"""All that `import fortscope` offers."""

from core.errors import InputError
from fortscope.api import Simulation, Solution, simulate, solve
from fortscope.certificates import Certificate, Matrix, certify
from fortscope.families import generate
from fortscope.files import read, write
from fortscope.forts import is_fort, minimal_forts
from fortscope.optima import Representative, Throttling, optimal_sets, throttle
from fortscope.parameters import NumberResult, numbers
from fortscope.pictures import Drawing, draw, show
from fortscope.rules import Row, Rule
from solvers import SolverError

__all__ = [
    "Certificate",
    "Drawing",
    "InputError",
    "Matrix",
    "NumberResult",
    "Representative",
    "Row",
    "Rule",
    "Simulation",
    "Solution",
    "SolverError",
    "Throttling",
    "certify",
    "draw",
    "generate",
    "is_fort",
    "minimal_forts",
    "numbers",
    "optimal_sets",
    "read",
    "show",
    "simulate",
    "solve",
    "throttle",
    "write",
]
