"""All that `import solvers` offers."""

from collections.abc import Callable, Iterator

from core.problem import Problem
from solvers.auto import plan
from solvers.runtime.method import AUTO, Method, Parameter, Settings
from solvers.runtime.result import Result, Status
from solvers.runtime.supervisor import Update, supervise
from solvers.runtime.worker import SolverError, stream
from solvers.runtime.worker_process import Job

__all__ = [
    "AUTO",
    "Job",
    "Method",
    "Parameter",
    "Result",
    "Settings",
    "SolverError",
    "Status",
    "Update",
    "plan",
    "solve",
    "stream",
]


def solve(
    problem: Problem,
    method: str = AUTO,
    settings: Settings | None = None,
    stopped: Callable[[], bool] = lambda: False,
) -> Iterator[Update]:
    """Solve in worker processes. The last update holds the final result, however the run ends."""
    settings = settings or Settings()
    return supervise(problem, plan(problem, method, settings.params), settings, stopped)
