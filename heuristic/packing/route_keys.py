"""The hash keys by which routes are known to the cache."""

import numpy as np

from ...runtime.jit import inlined
from ...runtime.records import Record
from ...runtime.rng import scramble
from ..problem_data import ProblemData


@inlined
def link_key(data: ProblemData, vehicle: Record, a: int, b: int) -> np.uint64:
    """A route's key sums these over its legs. Its reverse, or any order, may have the same key."""
    key: np.uint64 = data.places[a].key * vehicle.skew + data.places[b].key
    return scramble(key) if vehicle.is_ordered else key


@inlined
def key_change(data: ProblemData, vehicle: Record, before: int, new: int, after: int) -> np.uint64:
    """What a stop between two others adds to a route's key."""
    gained = link_key(data, vehicle, before, new) + link_key(data, vehicle, new, after)
    return gained - link_key(data, vehicle, before, after)
