"""Packages whose names are imported at first use, so that a command can start its worker first."""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec


def names_from(package: str, module: str) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """The `__getattr__` and `__dir__` of a package that offers the `__all__` of `module`."""
    own = vars(sys.modules[package])

    def load() -> None:
        source = import_module(module)
        # While the module is itself being imported, it has no `__all__` yet.
        if names := getattr(source, "__all__", None):
            own.update({name: getattr(source, name) for name in names}, __all__=names)

    def attribute(name: str) -> object:
        # `from package import submodule` asks here first, perhaps on behalf of a module that `module` needs.
        if not (name.isidentifier() and find_spec(f"{package}.{name}")):
            load()
        if name not in own:
            raise AttributeError(f"module '{package}' has no attribute '{name}'")
        return own[name]

    def names() -> list[str]:
        load()
        return sorted(own)

    return attribute, names
