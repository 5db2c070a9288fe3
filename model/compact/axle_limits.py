"""A vehicle's axles as linear limits in a network's steps, which every legal load keeps."""

from collections.abc import Iterator
from fractions import Fraction

from ...instances.values import TOLERANCE
from ...runtime.statics import AxleRow, axle_rows
from .network import Network, VehicleType
from .rounding import Number

_SPARE = Fraction(1, 1024)  # of a step of burden, for a solver's or the audit's floating point


def limits_of(network: Network, kind: VehicleType, shift: Number = 0) -> Iterator[AxleRow]:
    """The limits on the burden aboard and its moment, for positions in steps of size.

    A piece may truly stand up to `shift` steps behind its position in the model. The limits are
    widened by the most that this and the network's rounding can hide.
    """
    if kind.vehicle.axles is None:
        return
    scales, stops = network.scales, [network.stops[place] for place in kind.places]
    step, is_rounded = scales.burden.step, scales.burden.top is not None
    lost = sum(Fraction(s.customer.total_weight) / step - s.burden for s in stops if is_rounded)
    # A rounded corner is up to one step short, and half a rounded length up to half a step.
    shift += Fraction(3, 2) * scales.blur
    for row in axle_rows(kind.vehicle.axles):
        at_door = row.per_weight + row.per_moment * Fraction(kind.vehicle.length or 0)
        relief = max(Fraction(0), -row.per_weight, -at_door)
        per_moment = row.per_moment * scales.size.step
        yield row._replace(
            per_weight=row.per_weight + min(Fraction(0), per_moment) * shift,
            per_moment=per_moment,
            room=(row.room + Fraction(TOLERANCE)) / step + lost * relief + _SPARE * is_rounded,
        )


def most_burden(network: Network, kind: VehicleType) -> Number:
    """No vehicle of this type has more aboard."""
    total = sum(network.stops[place].burden for place in kind.places)
    limit = kind.vehicle.max_weight
    return total if limit is None else min(total, network.scales.burden.amount(limit))
