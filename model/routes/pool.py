"""The listed sets of customers as arrays of bits: filtering them, and pricing them."""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ...runtime.jit import kernel
from ...runtime.records import Array
from .master_lp import Solution

CUT = np.dtype([("low", "u8"), ("high", "u8"), ("is_triple", "?"), ("dual", "f8")], align=True)


class Decision(NamedTuple):
    """A branch: customer a goes, or does not go, with customer b or on vehicle type b."""

    a: int
    b: int
    is_vehicle: bool
    is_with: bool


def holds(groups: Array, customer: int) -> Array:
    """Whether each group has the customer."""
    flags: Array = groups["high" if customer >= 64 else "low"] & np.uint64(1 << customer % 64) != 0
    return flags


def obeys(groups: Array, decision: Decision) -> Array:
    """Whether each group may be used in this branch."""
    a = holds(groups, decision.a)
    b = groups["vehicle"] == decision.b if decision.is_vehicle else holds(groups, decision.b)
    flags: Array = ~(a & b) if not decision.is_with else ~a | b if decision.is_vehicle else a == b
    return flags


def contains(groups: Array, mask: int) -> Array:
    """Whether each group has all the customers of `mask`."""
    high, low = map(np.uint64, divmod(mask, 1 << 64))
    flags: Array = (groups["low"] & low == low) & (groups["high"] & high == high)
    return flags


def visits_of(groups: Array, size: int) -> Array:
    """A row of 0 and 1 over the customers for each group or cut."""
    words = np.stack((groups["low"], groups["high"]), axis=1).astype("<u8")
    return np.unpackbits(words.view(np.uint8), axis=1, bitorder="little")[:, :size].astype(float)


def as_cuts(members: Array, is_triple: bool | Array) -> Array:
    """Rows of flags as cuts."""
    padded = np.pad(members, ((0, 0), (0, 128 - members.shape[1])))
    cuts = np.zeros(len(members), CUT)
    cuts["low"], cuts["high"] = np.packbits(padded, axis=1, bitorder="little").view("<u8").T
    cuts["is_triple"] = is_triple
    return cuts


def in_cuts(visits: Array, cuts: Array) -> Array:
    """Each route's coefficients: 1 if it touches a capacity cut, -1 if it has two of a triple."""
    shared = visits @ visits_of(cuts, visits.shape[1]).T
    return np.where(cuts["is_triple"], -1.0 * (shared >= 2), 1.0 * (shared >= 1))


def reduced_costs(groups: Array, indices: Array, cuts: Array, solution: Solution) -> Array:
    """The reduced costs of the groups at `indices`."""
    active, reduced = cuts[solution.cut_duals > 0], np.empty(len(indices))
    active["dual"] = solution.cut_duals[solution.cut_duals > 0]
    _price(groups, indices, active, (solution.prizes, solution.fees), reduced)
    return reduced


@kernel
def _price(
    groups: Array, indices: Array, cuts: Array, duals: tuple[Array, Array], into: Array
) -> None:
    (prizes, fees), one = duals, np.uint64(1)
    for k in range(len(indices)):
        group = groups[indices[k]]
        reduced = group.cost - fees[group.vehicle]
        for offset, word in ((0, group.low), (64, group.high)):
            while word:
                reduced -= prizes[offset + np.int64(trailing_zeros(word))]
                word &= word - one
        for cut in cuts:
            low, high = group.low & cut.low, group.high & cut.high
            has_two = ((low & (low - one)) | (high & (high - one)) != 0) | (
                (low != 0) & (high != 0)
            )
            reduced += cut.dual * (1.0 * has_two if cut.is_triple else -1.0 * (low | high != 0))
        into[k] = reduced
