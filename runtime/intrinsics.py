"""What kernels need and Numba lacks: atomic words, calls by address, a choice without a branch."""

from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from .records import Array


def element_address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """For an intrinsic whose first arguments are an array and an index, which is not checked."""
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.gep(array.data, [arguments[1]])


def _load(_: Any, words: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load_atomic(
            element_address(context, builder, signature, arguments), "acquire", 8
        )

    return types.int64(words, types.int64), generate


def _store(_: Any, words: Any, index: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = element_address(context, builder, signature, arguments)
        builder.store_atomic(arguments[2], address, "release", 8)
        return context.get_dummy_value()

    return types.none(words, types.int64, types.int64), generate


def _add(_: Any, words: Any, index: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = element_address(context, builder, signature, arguments)
        return builder.atomic_rmw("add", address, arguments[2], "acq_rel")

    return types.int64(words, types.int64, types.int64), generate


def _swap(_: Any, words: Any, index: Any, old: Any, new: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = element_address(context, builder, signature, arguments)
        outcome = builder.cmpxchg(address, arguments[2], arguments[3], "acq_rel", "acquire")
        return builder.extract_value(outcome, 1)

    return types.boolean(words, types.int64, types.int64, types.int64), generate


def _choose(_: Any, condition: Any, first: Any, second: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        chosen = builder.select(*arguments)
        chosen.set_metadata("unpredictable", builder.module.add_metadata([]))
        return chosen

    return types.float64(types.boolean, types.float64, types.float64), generate


def _caller(result: Any) -> Any:
    def call(_: Any, address: Any, values: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            passed = cgutils.unpack_tuple(builder, arguments[1])
            kind = ir.FunctionType(context.get_value_type(result), [each.type for each in passed])
            return builder.call(builder.inttoptr(arguments[0], kind.as_pointer()), passed)

        return result(types.int64, values), generate

    return intrinsic(call)


def address_of(function: Any) -> int:
    """The address of an `addressable` kernel that has been called, with one set of types."""
    (result,) = function.overloads.values()
    return int(result.library.get_pointer_to_function(result.fndesc.llvm_cfunc_wrapper_name))


call_address = cast(Callable[[int, tuple[Any, ...]], int], _caller(types.int64))
"""Call the kernel at an address. The arguments must have exactly the types that it takes."""

ask_address = cast(Callable[[int, tuple[Any, ...]], bool], _caller(types.boolean))
"""The same for a kernel that returns a truth value."""

choose = cast(Callable[[bool, float, float], float], intrinsic(_choose))
"""The first number if the condition holds, else the second: without a branch to mispredict."""

load = cast(Callable[[Array, int], int], intrinsic(_load))
"""A word, and with it all that its writer wrote before it."""

store = cast(Callable[[Array, int, int], None], intrinsic(_store))
"""Write a word, after all that this thread has written so far."""

fetch_add = cast(Callable[[Array, int, int], int], intrinsic(_add))
"""Add to a word, and return what it was."""

compare_and_swap = cast(Callable[[Array, int, int, int], bool], intrinsic(_swap))
"""Replace a word if it still has the old value. True if it had."""
