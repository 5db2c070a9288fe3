"""32 bytes that compiled code works on at once. Sums and differences stop at 255 and at 0.

These are LLVM's portable vectors, which become whatever instructions the processor has.
Comparisons give 255 in the lanes where they hold, and 0 in the others.
"""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

from .intrinsics import element_address
from .records import Array

NUM_LANES, FULL = 32, 255
ONE = 32
"""The factor with which `scaled` changes nothing."""

Lanes = Any
_ODD = 0x1FB21C651E98DF25


def _vector(bits: int, count: int = NUM_LANES) -> Any:
    return ir.VectorType(ir.IntType(bits), count)


class _LanesType(types.Type):  # type: ignore[misc]
    """The type of `Lanes` in compiled code."""


class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _vector(8))


register_model(_LanesType)(_LanesModel)
_LANES, _INTEGER = _LanesType("Lanes"), types.int64


def _operation(signature: Any, build: Callable[..., Any]) -> Any:
    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        return build(builder, *arguments)

    if len(signature.args) == 1:
        return intrinsic(lambda _, a: (signature, generate))
    return intrinsic(lambda _, a, b: (signature, generate))


def _call(builder: Any, name: str, result: Any, *values: Any) -> Any:
    vector, kind = values[0].type, ir.FunctionType(result, [value.type for value in values])
    name = f"llvm.{name}.v{vector.count}{vector.element}"
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), values)


def _pairwise(build: Callable[..., Any]) -> Callable[[Lanes, Lanes], Lanes]:
    return cast(Callable[[Lanes, Lanes], Lanes], _operation(_LANES(_LANES, _LANES), build))


def _by_name(name: str) -> Callable[[Lanes, Lanes], Lanes]:
    return _pairwise(lambda builder, a, b: _call(builder, name, a.type, a, b))


def _comparison(operator: str) -> Callable[[Lanes, Lanes], Lanes]:
    return _pairwise(
        lambda builder, a, b: builder.sext(builder.icmp_unsigned(operator, a, b), a.type)
    )


def _spread(builder: Any, value: Any, bits: int = 8) -> Any:
    value, first = builder.trunc(value, ir.IntType(bits)), ir.IntType(32)(0)
    single = builder.insert_element(_vector(bits)(None), value, first)
    return builder.shuffle_vector(single, single, _vector(32)(None))


def _span(builder: Any, start: Any, count: Any) -> Any:
    numbers = builder.sub(_vector(8)(list(range(NUM_LANES))), _spread(builder, start))
    return builder.sext(builder.icmp_unsigned("<", numbers, _spread(builder, count)), _vector(8))


def _scaled(builder: Any, lanes: Any, factor: Any) -> Any:
    wide = _vector(16)
    product = builder.mul(builder.zext(lanes, wide), _spread(builder, factor, 16))
    product = builder.udiv(product, wide([ONE] * NUM_LANES))
    capped = _call(builder, "umin", wide, product, wide([FULL] * NUM_LANES))
    return builder.trunc(capped, lanes.type)


def _total(builder: Any, lanes: Any) -> Any:
    whole = _call(builder, "vector.reduce.add", ir.IntType(32), builder.zext(lanes, _vector(32)))
    return builder.zext(whole, ir.IntType(64))


def _bits(builder: Any, lanes: Any) -> Any:
    signs = builder.icmp_signed("<", lanes, lanes.type(None))
    return builder.zext(builder.bitcast(signs, ir.IntType(NUM_LANES)), ir.IntType(64))


def _count(builder: Any, lanes: Any) -> Any:
    return builder.ctpop(_bits(builder, lanes))


def _digest(builder: Any, lanes: Any, seed: Any) -> Any:
    words, word = builder.bitcast(lanes, _vector(64, NUM_LANES // 8)), ir.IntType(64)
    key = seed
    for k in range(words.type.count):
        key = builder.mul(key, word(_ODD))
        key = builder.xor(builder.bswap(key), builder.extract_element(words, word(k)))
    return builder.mul(key, word(_ODD))


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    first = element_address(context, builder, signature, arguments)
    return builder.bitcast(first, _vector(8).as_pointer())


def _read(_: Any, array: Any, start: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=1)

    return _LANES(array, _INTEGER), generate


def _write(_: Any, array: Any, start: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=1)
        return context.get_dummy_value()

    return types.none(array, _INTEGER, _LANES), generate


def new_rows(count: int) -> Array:
    """Bytes for that many rows of lanes, none of which straddles a line of the core's cache."""
    memory = np.zeros((count + 1) * NUM_LANES, np.uint8)
    return memory[-memory.ctypes.data % NUM_LANES :][: count * NUM_LANES]


read = cast(Callable[[Array, int], Lanes], intrinsic(_read))
"""The bytes of an array from an index on. Its bounds are not checked."""

write = cast(Callable[[Array, int, Lanes], None], intrinsic(_write))

plus, minus = _by_name("uadd.sat"), _by_name("usub.sat")
larger, smaller = _by_name("umax"), _by_name("umin")
both, either = _pairwise(ir.IRBuilder.and_), _pairwise(ir.IRBuilder.or_)
equal, unequal, at_most = map(_comparison, ("==", "!=", "<="))

spread = cast(Callable[[int], Lanes], _operation(_LANES(_INTEGER), _spread))
"""The same byte in every lane."""

span = cast(Callable[[int, int], Lanes], _operation(_LANES(_INTEGER, _INTEGER), _span))
"""Holds in so many lanes from the first one named."""

scaled = cast(Callable[[Lanes, int], Lanes], _operation(_LANES(_LANES, _INTEGER), _scaled))
"""Times a factor of up to 255, over `ONE`."""

total = cast(Callable[[Lanes], int], _operation(_INTEGER(_LANES), _total))
"""The sum of all lanes."""

bits = cast(Callable[[Lanes], int], _operation(_INTEGER(_LANES), _bits))
"""Bit k is set if a comparison holds in lane k."""

count = cast(Callable[[Lanes], int], _operation(_INTEGER(_LANES), _count))
"""In how many lanes a comparison holds."""


digest = cast(
    Callable[[Lanes, np.uint64], np.uint64], _operation(types.uint64(_LANES, types.uint64), _digest)
)
"""A hash of all lanes and a seed. Its high bits are the most even."""
