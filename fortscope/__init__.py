"""Zero forcing, power domination and weighted domination on networkx graphs."""

from typing import TYPE_CHECKING

from fortscope import own_packages  # noqa: F401 - must come before anything that imports `core`

# isort: split
from core.lazy import names_from

__version__ = "0.1.0"

if TYPE_CHECKING:
    from fortscope.public import *  # noqa: F403
else:
    __getattr__, __dir__ = names_from(__name__, "fortscope.public")
