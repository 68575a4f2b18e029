"""Jobs that get a worker ready before anyone is waiting for it."""

import os
from collections.abc import Iterator

from solvers import registry
from solvers.hitting_set import HITTING_SET


def load_generic_method() -> Iterator[None]:
    """Import python-mip and load CBC, which is all that a classroom-sized solve needs."""
    HITTING_SET.load()
    from solvers.cbc import new_model

    new_model()
    yield None


def compile_kernels() -> Iterator[None]:
    """Fill the disk cache, at low priority. The worker that ran this should not be used again."""
    if hasattr(os, "nice"):
        os.nice(15)
    for method in registry.METHODS:
        method.load()
        yield None
