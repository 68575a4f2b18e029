"""Binds `core`, `solvers` and `resources` to our own packages, or says that the user's are in the way.

A command runs none of the user's code, so it takes the names whatever is on the path. A script could
mean its own module by one of them, so `import fortscope` refuses rather than hand it ours.
"""

import sys
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
_COMMANDS = ("fortscope", "fortscope-window")


def claim(name: str) -> None:
    """Import the package beside this one. Its modules are then found through it, not through `sys.path`."""
    if (present := sys.modules.get(name)) is not None:
        file = getattr(present, "__file__", None)
        if file is None or Path(file).resolve().parent != ROOT / name:
            raise _clash(name, file or next(iter(getattr(present, "__path__", ())), repr(present)))
        return
    spec = PathFinder.find_spec(name, [str(ROOT)])
    assert spec is not None and spec.loader is not None
    sys.modules[name] = module = module_from_spec(spec)
    spec.loader.exec_module(module)


def _rival(name: str) -> str | None:
    """Where the path has a module of this name that no copy of Fortscope owns. A folder of data is none."""
    for entry in sys.path:
        spec = PathFinder.find_spec(name, [entry])
        if spec is None or Path(entry, "fortscope", "own_packages.py").exists():
            continue
        folder = Path(entry, name).resolve()
        if spec.origin or any(folder.glob("*.py")):
            return spec.origin or str(folder)
    return None


def _clash(name: str, place: str) -> ImportError:
    return ImportError(
        f"Fortscope has a package called '{name}', and so do you: {place}. Python can hold only one. "
        f"Rename yours (to 'my_{name}', say), or move it into a package of your own."
    )


def _is_our_program() -> bool:
    """Whether this process is a command, or a worker or window that we started."""
    program, *words = sys.argv or [""]
    if program == "-m":  # while Python looks for the module, its name is only in the original arguments
        return sys.orig_argv[-len(sys.argv)] in ("fortscope", "-mfortscope")
    if program == "-c":
        return words[:1] == [str(ROOT)]
    return Path(program).name.removesuffix(".exe") in _COMMANDS or Path(program).resolve() == ROOT / "main.py"


for _name in ("resources", "core", "solvers"):
    if not _is_our_program() and (_place := _rival(_name)):
        raise _clash(_name, _place)
    claim(_name)
