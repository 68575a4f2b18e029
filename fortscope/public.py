"""All that `import fortscope` offers."""

from core.errors import InputError
from fortscope.api import Simulation, Solution, simulate, solve
from fortscope.files import read, write
from fortscope.forts import minimal_forts
from fortscope.parameters import NumberResult, numbers
from fortscope.rules import Row, Rule
from solvers import SolverError

__all__ = [
    "InputError",
    "NumberResult",
    "Row",
    "Rule",
    "Simulation",
    "Solution",
    "SolverError",
    "minimal_forts",
    "numbers",
    "read",
    "simulate",
    "solve",
    "write",
]
