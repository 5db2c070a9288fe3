from typing import NamedTuple

import numpy as np
from stowroute.runtime.bundles import bundle
from stowroute.runtime.intrinsics import address_of, ask_address, choose
from stowroute.runtime.jit import addressable, compiled, inlined, kernel


@bundle
class Inner(NamedTuple):
    table: np.ndarray
    total: np.ndarray


@bundle
class Outer(NamedTuple):
    row: np.ndarray
    inner: Inner


@inlined
def cell(inner, i, j):
    return inner.table[i, j]


@compiled
def add(outer, i):
    outer.inner.total[0] += cell(outer.inner, i, outer.row[i])


@addressable
def is_large(outer, limit):
    for i in range(len(outer.row)):
        add(outer, i)
    return outer.inner.total[-1] > limit


@kernel
def either(address, outer, limit):
    return choose(ask_address(address, (outer, limit)), 1.5, 2.5)


def test_kernels_read_and_write_nested_bundles_also_when_called_by_address():
    outer = Outer(np.array([2, 0], np.int32), Inner(np.arange(6.0).reshape(2, 3), np.zeros(1)))
    assert not is_large(outer, 7)
    assert outer.inner.total.tolist() == [2 + 3]
    assert either(address_of(is_large), outer, 7) == 1.5
    other = outer._replace(inner=Inner(np.ones((2, 3)), np.zeros(1)))
    assert either(address_of(is_large), other, 7) == 2.5
    assert (outer.inner.total[0], other.inner.total[0]) == (10, 2)
