"""Named tuples of arrays that compiled code passes by address.

Numba passes a named tuple as all the words of all its arrays: several hundred for a search's state.
That slows every call, and compilation most of all.
"""

import hashlib
from typing import Any, TypeVar

import numpy as np
from llvmlite import ir
from numba import typeof, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

Class = TypeVar("Class", bound=type)

_ARRAY_TYPES: dict[object, Any] = {}


class _Bundle(types.Type):  # type: ignore[misc]
    def __init__(self, name: str, members: dict[str, Any]) -> None:
        self.members = members
        super().__init__(f"{name}_{hashlib.sha256(str(members).encode()).hexdigest()[:16]}")


def bundle(named_tuple: Class) -> Class:
    """Decorate a named tuple. Compiled code can read its fields by name, and cannot make one."""

    def type_of(value: Any, _: object) -> _Bundle:
        members = {name: _type_of(member) for name, member in value._asdict().items()}
        return _Bundle(named_tuple.__name__, members)

    typeof_impl.register(named_tuple, type_of)
    return named_tuple


def _type_of(member: Any) -> Any:
    """Numba is slow to type a record array, and a bundle's arrays come up again for each kernel."""
    if not isinstance(member, np.ndarray):
        return typeof(member)
    key = member.dtype, member.ndim, member.flags.num
    if key not in _ARRAY_TYPES:
        _ARRAY_TYPES[key] = typeof(member)
    return _ARRAY_TYPES[key]


class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = _Bundle

    def generic_resolve(self, kind: _Bundle, name: str) -> Any:
        return kind.members.get(name)


def _layout(context: Any, kind: Any) -> Any:
    """A bundle within a bundle lies in place."""
    if isinstance(kind, _Bundle):
        return ir.LiteralStructType([_layout(context, each) for each in kind.members.values()])
    return context.get_value_type(kind)


def _read_field(context: Any, builder: Any, kind: _Bundle, address: Any, name: str) -> Any:
    whole = builder.bitcast(address, _layout(context, kind).as_pointer())
    field = cgutils.gep_inbounds(builder, whole, 0, list(kind.members).index(name))
    if isinstance(kind.members[name], _Bundle):
        return builder.bitcast(field, cgutils.voidptr_t)
    return _load_constant(builder, field)


def _load_constant(builder: Any, address: Any) -> Any:
    """Word by word, each marked as never changing, so that unused and repeated loads vanish."""
    kind = address.type.pointee
    if not isinstance(kind, ir.LiteralStructType | ir.ArrayType):
        word = builder.load(address)
        word.set_metadata("invariant.load", builder.module.add_metadata([]))
        return word
    value = ir.Constant(kind, ir.Undefined)
    for k in range(len(kind)):
        part = _load_constant(builder, cgutils.gep_inbounds(builder, address, 0, k))
        value = builder.insert_value(value, part, k)
    return value


def _fill(kind: _Bundle, value: Any, whole: Any, call: Any) -> Any:
    """Copy from the Python object. Returns whether that failed."""
    builder, has_failed = call.builder, cgutils.false_bit
    for k, member in enumerate(kind.members.values()):
        item, field = call.pyapi.tuple_getitem(value, k), cgutils.gep_inbounds(builder, whole, 0, k)
        if isinstance(member, _Bundle):
            has_failed = builder.or_(has_failed, _fill(member, item, field, call))
        else:
            native = call.unbox(member, item)
            builder.store(native.value, field)
            has_failed = builder.or_(has_failed, native.is_error)
    return has_failed


def _unbox(kind: _Bundle, value: Any, call: Any) -> Any:
    whole = cgutils.alloca_once(call.builder, _layout(call.context, kind))
    has_failed = _fill(kind, value, whole, call)
    return NativeValue(call.builder.bitcast(whole, cgutils.voidptr_t), is_error=has_failed)


register_model(_Bundle)(models.OpaqueModel)
infer_getattr(_Fields)
lower_getattr_generic(_Bundle)(_read_field)
unbox(_Bundle)(_unbox)
