"""Zero forcing, power domination and weighted domination on networkx graphs."""

from fortscope import own_packages  # noqa: F401 - must come before anything that imports `core`

# isort: split
from core.errors import InputError
from fortscope.api import Simulation, Solution, simulate, solve
from fortscope.files import read, write
from fortscope.forts import minimal_forts
from fortscope.parameters import NumberResult, numbers
from fortscope.rules import Row, Rule
from solvers import SolverError

__version__ = "0.1.0"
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
