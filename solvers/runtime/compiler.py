"""The one way in which a function is compiled.

A `kernel` is called from Python. It is loaded from the cache, or compiled, at its first call, so a solve
pays only for the kernels that it reaches, and numba is not even imported before that. A `routine` is
called only from compiled code. The types of both come from their annotations.
"""

import contextlib
import gc
import hashlib
import os
import pickle
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from functools import cache, cached_property
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar, cast, get_type_hints

from solvers.runtime import clock

F = TypeVar("F", bound=Callable[..., object])

#: A cached kernel that has had a successor for this long is removed.
_STALE_SECONDS = 30 * 24 * 3600
_CHECKSUM_BYTES = 32
_ALLOCATING = frozenset({"empty", "zeros", "full"})


class Routine:
    """numba finds the compiled function through `_numba_type_` when it meets this object in another."""

    def __init__(self, function: Callable[..., object]) -> None:
        self.function = function

    def __call__(self, *arguments: object) -> object:
        return self.function(*arguments)

    @cached_property
    def _numba_type_(self) -> Any:
        import numba

        dispatcher = self._dispatcher(no_cpython_wrapper=True)
        dispatcher.compile(self._signature)
        dispatcher.disable_compile()
        self._keep_alive = dispatcher  # numba's type holds it only weakly
        return numba.types.Dispatcher(dispatcher)

    def _dispatcher(self, **options: bool) -> Any:
        import numba

        # Without the GIL, a worker still notices when its program has gone.
        options |= {"nogil": True, "no_cfunc_wrapper": True, "_nrt": self._allocates}
        return numba.njit(error_model="numpy", **options)(self.function)

    @cached_property
    def _allocates(self) -> bool:
        """Code that makes no array needs no reference counts, and is then quicker to compile and to run."""
        names = self.function.__code__.co_names
        callees = (own for own in map(self.function.__globals__.get, names) if isinstance(own, Routine))
        return not _ALLOCATING.isdisjoint(names) or any(own._allocates for own in callees)

    @cached_property
    def _signature(self) -> tuple[Any, ...]:
        hints = get_type_hints(self.function, include_extras=True)
        return tuple(_numba_type(hint) for name, hint in hints.items() if name != "return")

    @cached_property
    def fingerprint(self) -> bytes:
        """Changes with the function's code and types, and with every constant and function that it uses."""
        code, names = self.function.__code__, self.function.__globals__
        used = [names.get(name) for name in code.co_names]
        parts = [
            own.fingerprint if isinstance(own, Routine) else own
            for own in used
            if isinstance(own, Routine | int | float)
        ]
        described = code.co_code, code.co_consts, code.co_names, parts, list(map(_layout, self._signature))
        return hashlib.sha256(repr(described).encode()).digest()


class Kernel(Routine):
    def __init__(self, function: Callable[..., object]) -> None:
        super().__init__(function)
        self._compiled: Callable[..., object] | None = None
        KERNELS.append(self)

    def __call__(self, *arguments: object) -> object:
        if self._compiled is None:
            with clock.paused():
                self._compiled = self._load() or self._compile_or_wait()
        return self._compiled(*arguments)

    def fill_cache(self) -> bool:
        """Compile it, unless it is cached or another process is compiling it. Says whether it did."""
        with self._claim() as claimed:
            if wanted := claimed and self._compiled is None and self._read() is None:
                self._compiled = self._compile()
        return wanted

    def _compile_or_wait(self) -> Callable[..., object]:
        """If another process is compiling this kernel, its result is loaded."""
        with clock.paused(compiling=tuple(dict.fromkeys(own.function.__module__ for own in KERNELS))):
            while True:
                with self._claim() as claimed:
                    if claimed:
                        return self._load() or self._compile()
                time.sleep(0.02)

    @contextlib.contextmanager
    def _claim(self) -> Iterator[bool]:
        from filelock import FileLock, Timeout

        with contextlib.ExitStack() as locks:
            claimed = True
            try:
                locks.enter_context(FileLock(self._file.with_suffix(".lock"), timeout=0))
            except Timeout:
                claimed = False
            except (OSError, NotImplementedError):
                pass  # without locks, two processes may compile the same kernel, which does no harm
            yield claimed

    @cached_property
    def _file(self) -> Path:
        import numba
        from numba.core.registry import cpu_target

        machine = sys.version, numba.__version__, cpu_target.target_context.codegen().magic_tuple()
        digest = hashlib.sha256(self.fingerprint + repr(machine).encode()).hexdigest()[:16]
        return _folder() / f"{self.function.__module__}.{self.function.__name__}-{digest}.kernel"

    def _read(self) -> bytes | None:
        """The cached code, unless it is missing or damaged."""
        try:
            data = self._file.read_bytes()
        except OSError:
            return None
        checksum, payload = data[:_CHECKSUM_BYTES], data[_CHECKSUM_BYTES:]
        return payload if hashlib.sha256(payload).digest() == checksum else None

    def _load(self) -> Callable[..., object] | None:
        """numba's own cache would first import its whole compiler, which takes most of a second."""
        if (payload := self._read()) is None:
            return None
        from numba.core.compiler import CompileResult
        from numba.core.runtime import rtsys

        dispatcher = self._dispatcher()
        try:
            rtsys.initialize(dispatcher.targetctx)
            dispatcher.add_overload(CompileResult._rebuild(dispatcher.targetctx, *pickle.loads(payload)))
        except Exception:  # whatever is wrong with the cache, compiling again mends it
            return None
        dispatcher.disable_compile()
        return cast(Callable[..., object], dispatcher)

    def _compile(self) -> Callable[..., object]:
        from numba.core.serialize import dumps

        dispatcher = self._dispatcher()
        with _without_blas(), _without_collecting():
            dispatcher.compile(self._signature)
        dispatcher.disable_compile()
        with contextlib.suppress(Exception):  # a kernel that cannot be cached still runs
            self._write(dumps(dispatcher.overloads[self._signature]._reduce()))
        return cast(Callable[..., object], dispatcher)

    def _write(self, payload: bytes) -> None:
        unfinished = self._file.with_suffix(f".{os.getpid()}")
        unfinished.write_bytes(hashlib.sha256(payload).digest() + payload)
        unfinished.replace(self._file)
        for other in self._file.parent.glob(self._file.name.rpartition("-")[0] + "-*"):
            if time.time() - other.stat().st_mtime > _STALE_SECONDS:
                other.unlink()


#: Every kernel of the modules imported so far.
KERNELS: list[Kernel] = []


def fill_cache(modules: Iterable[str]) -> Iterator[None]:
    """A job that compiles the kernels of these modules, but for those that are cached or being compiled."""
    for module in modules:
        import_module(module)
    for own in KERNELS:
        own.fill_cache()
        yield None


def is_cached(module: str) -> bool:
    """Whether the kernels of a module have been compiled at some time. It is a hint, and imports nothing."""
    return any(_folder().glob(f"{module}.*.kernel"))


def kernel(function: F) -> F:
    return cast(F, Kernel(function))


def routine(function: F) -> F:
    return cast(F, Routine(function))


class Instruction(Routine):
    """A function of one 64-bit word, which compiled code replaces by an instruction of the processor."""

    def __init__(self, function: Callable[..., object], emit: Callable[[Any, Any], Any]) -> None:
        super().__init__(function)
        self._emit = emit

    @cached_property
    def _numba_type_(self) -> Any:
        from numba import extending, types
        from numba.core.registry import cpu_target

        def typed(_context: Any, _word: Any) -> Any:
            return types.int64(types.int64), lambda _, builder, __, words: self._emit(builder, words[0])

        self._keep_alive = extending.intrinsic(typed)
        cpu_target.typing_context.refresh()
        return cpu_target.typing_context.resolve_value_type(self._keep_alive)


def instruction(emit: Callable[[Any, Any], Any]) -> Callable[[F], F]:
    """`emit` takes LLVM's builder and the word."""

    def declare(function: F) -> F:
        return cast(F, Instruction(function, emit))

    return declare


def _numba_type(hint: Any) -> Any:
    """For a number, an array of `solvers.runtime.arrays`, or a named tuple of these."""
    from numba import types

    if hint in (int, float, bool):
        return {int: types.int64, float: types.float64, bool: types.boolean}[hint]
    if hasattr(hint, "__metadata__"):
        element, dimensions = hint.__metadata__
        return types.Array(getattr(types, element), dimensions, "C")
    fields = get_type_hints(hint, include_extras=True).values()
    return types.BaseTuple.from_types([_numba_type(field) for field in fields], hint)


def _layout(kind: Any) -> object:
    """A description of a numba type that also names the fields of a tuple, and the module of its class."""
    if not hasattr(kind, "fields"):
        return str(kind)
    return str(kind.instance_class), kind.fields, [_layout(own) for own in kind]


@contextlib.contextmanager
def _without_blas() -> Iterator[None]:
    """numba imports scipy's linear algebra just to see whether it is there. No kernel uses it."""
    name = "scipy.linalg.cython_blas"
    hidden = name not in sys.modules
    if hidden:
        sys.modules[name] = cast(Any, None)
    try:
        yield
    finally:
        if hidden:
            del sys.modules[name]


@contextlib.contextmanager
def _without_collecting() -> Iterator[None]:
    """Compiling makes millions of objects, and looking for garbage among them takes a sixth of its time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


@cache
def _folder() -> Path:
    """The cache: the first of these folders that can be written, or else the one that was asked for."""
    from platformdirs import user_cache_path

    usual = user_cache_path("fortscope", False) / "kernels"
    wanted = Path(os.environ.get("NUMBA_CACHE_DIR") or usual)
    for folder in (wanted, usual):
        with contextlib.suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    return wanted
