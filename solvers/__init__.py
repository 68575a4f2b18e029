"""The solver engine. The window and the commands call it through the names of `solvers.public`."""

from typing import TYPE_CHECKING

from core.lazy import names_from

if TYPE_CHECKING:
    from solvers.public import *  # noqa: F403
else:
    __getattr__, __dir__ = names_from(__name__, "solvers.public")
