"""The processor's bit counts, and a vertex set that lives in two registers."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np
from numba import types
from numba.extending import intrinsic, overload
from numpy.typing import NDArray

from solvers.kernels.compiler import kernel

Words = NDArray[np.int64]


def _instruction(emit: Callable[[Any, Any, Any], Any]) -> Callable[[int], int]:
    def typed(_context: Any, _word: Any) -> Any:
        return types.int64(types.int64), lambda context, builder, _, words: emit(context, builder, words[0])

    return cast(Callable[[int], int], intrinsic(typed))


ones = _instruction(lambda _, builder, word: builder.ctpop(word))
lowest_one = _instruction(
    lambda context, builder, word: builder.cttz(word, context.get_constant(types.boolean, 0))
)


class Set128(NamedTuple):
    """Vertices 0 to 127. Like any pair it is always true, so ask `some`."""

    low: int
    high: int

    def __and__(self, other: Set128) -> Set128:
        return Set128(self.low & other.low, self.high & other.high)

    def __or__(self, other: Set128) -> Set128:
        return Set128(self.low | other.low, self.high | other.high)

    def __sub__(self, other: Set128) -> Set128:
        return Set128(self.low & ~other.low, self.high & ~other.high)


def _is_set(kind: Any) -> bool:
    return getattr(kind, "instance_class", None) is Set128


def _compile_binary(symbol: Any, method: Any) -> None:
    overload(symbol, strict=False)(lambda left, right: method if _is_set(left) and _is_set(right) else None)


for _symbol, _method in (
    (operator.and_, Set128.__and__),
    (operator.iand, Set128.__and__),
    (operator.or_, Set128.__or__),
    (operator.ior, Set128.__or__),
    (operator.sub, Set128.__sub__),
    (operator.isub, Set128.__sub__),
):
    _compile_binary(_symbol, _method)


@kernel
def some(vertices: Set128) -> bool:
    return (vertices.low | vertices.high) != 0


@kernel
def only(v: int) -> Set128:
    bit = 1 << (v & 63)
    return Set128(bit if v < 64 else 0, 0 if v < 64 else bit)


@kernel
def first(vertices: Set128) -> int:
    return lowest_one(vertices.low) if vertices.low else 64 + lowest_one(vertices.high)


@kernel
def rest(vertices: Set128) -> Set128:
    """All but the first."""
    low, high = vertices
    return Set128(low & (low - 1), high if low else high & (high - 1))


@kernel
def size(vertices: Set128) -> int:
    return ones(vertices.low) + ones(vertices.high)


@kernel
def load(sets: Words, i: int) -> Set128:
    return Set128(sets[i, 0], sets[i, 1])


@kernel
def store(sets: Words, i: int, vertices: Set128) -> None:
    sets[i, 0], sets[i, 1] = vertices
