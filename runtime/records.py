"""Arrays of records with named fields, which is how compiled code here keeps its state."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Record = Any
"""One element of a record array. Compiled code reads and writes its fields as attributes."""

wide = cast(Callable[[Any], int], np.int64)
"""Widens a narrow field to a plain integer, so that the function it goes to is compiled once."""

flag = cast(Callable[[int], bool], np.bool_)
"""The same for a constant truth value."""


def record(**fields: Any) -> np.dtype[Any]:
    """A record type, from field names and NumPy type codes."""
    return np.dtype(list(fields.items()), align=True)


def ranges(starts: Array, sizes: Array) -> Array:
    """The indices of all the ranges, one after the other."""
    offsets = np.cumsum(sizes) - sizes
    indices: Array = np.arange(sizes.sum()) + np.repeat(starts - offsets, sizes)
    return indices
