"""The one way in which a function is compiled."""

import hashlib
import os
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeVar, cast

import numba
from platformdirs import user_cache_path

F = TypeVar("F", bound=Callable[..., object])

_ROOT = Path(__file__).resolve().parents[2]
_IMPORT = re.compile(r"^from (solvers[\w.]*) import \(?([\w\s,]*?)\)?$", re.MULTILINE)
_CACHE = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("fortscope", False) / "kernels")


def kernel(function: F) -> F:
    """Compile on first use and cache on disk.

    Kernels release the GIL, so that a worker still notices when its program has gone. numba only
    watches a kernel's own file, and would keep running old code after a change to a kernel that it
    calls; so the cache folder is named after the sources of all that the file imports.
    """
    numba.config.CACHE_DIR = str(_CACHE / _digest(Path(function.__code__.co_filename).resolve()))
    return cast(F, numba.njit(cache=True, nogil=True)(function))


@cache
def _digest(path: Path) -> str:
    sources, digest = [path], hashlib.sha256()
    for source in sources:
        text = source.read_text(encoding="utf-8")
        digest.update(text.encode())
        for package, names in _IMPORT.findall(text):
            folder = _ROOT.joinpath(*package.split("."))
            imported = [
                folder.with_suffix(".py"),
                *(folder / f"{name}.py" for name in re.findall(r"\w+", names)),
            ]
            sources.extend(file for file in imported if file not in sources and file.is_file())
    return digest.hexdigest()[:16]
