"""Binds `core`, `solvers` and the rest to our own packages, whatever the user's folder holds."""

import sys
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path

_ROOT = Path(__file__).resolve().parents[1]


def _claim(name: str) -> None:
    """Import the package beside this one. Its modules are then found through it, not through `sys.path`."""
    if (present := sys.modules.get(name)) is not None:
        file = getattr(present, "__file__", None)
        if file is None or Path(file).resolve().parent != _ROOT / name:
            raise ImportError(
                f"Fortscope needs the name '{name}', which {present!r} has taken; rename that module."
            )
        return
    spec = PathFinder.find_spec(name, [str(_ROOT)])
    assert spec is not None and spec.loader is not None
    sys.modules[name] = module = module_from_spec(spec)
    spec.loader.exec_module(module)


for _name in ("resources", "core", "solvers"):
    _claim(_name)
