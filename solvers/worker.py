"""The dotted path by which the first release's manual names `stream`. Scripts that use it keep working."""

from solvers.runtime.worker import SolverError, stream

__all__ = ["SolverError", "stream"]
