"""A floor with axles: for each leg, the range in which the moment of the pieces aboard must lie.

Sizes are in a unit that divides the floor's sides and the pieces'. All arithmetic is exact.
"""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ...instances import Customer, Vehicle
from ...runtime.statics import AxleRow, axle_rows, piece_weights
from .geometry import ALONG, Floor

LENIENT, STRICT = Fraction(1001, 10**9), Fraction(999, 10**9)
"""Just above and below the audit's tolerance: for a proof, and for a load."""


class Position(NamedTuple):
    """Like a `Spot`, but anywhere."""

    x: Fraction
    y: Fraction
    shape: int


class Span(NamedTuple):
    """The least and the greatest moment. It is empty if `least` is the larger."""

    least: Fraction
    most: Fraction


class Balance(NamedTuple):
    """`weights` and `last_legs` are by piece; leg 0 leaves the depot. `spans` are by leg."""

    floor: Floor
    weights: tuple[Fraction, ...]
    last_legs: tuple[int, ...]
    has_gaps: bool
    lenient: tuple[Span, ...]
    strict: tuple[Span, ...]

    def aboard(self, leg: int) -> list[int]:
        """The pieces on the floor during that leg."""
        return [k for k, last in enumerate(self.last_legs) if last >= leg]

    def holds(self, load: Sequence[Position]) -> bool:
        """Whether the load keeps the limits on every leg."""
        moments = [Fraction(0)] * len(self.strict)
        for k, (_, y, shape) in enumerate(load):
            along = self.floor.pieces[k].shapes[shape][ALONG]
            moments[self.last_legs[k]] += self.weights[k] * (y + Fraction(along, 2))
        return all(s.least <= sum(moments[leg:]) <= s.most for leg, s in enumerate(self.strict))


def balance_of(
    vehicle: Vehicle, customers: Sequence[Customer], floor: Floor, unit: Decimal
) -> Balance:
    """`floor` has the pieces of these customers, item by item."""
    assert vehicle.axles is not None
    rows = [
        row._replace(per_moment=row.per_moment * Fraction(unit)) for row in axle_rows(vehicle.axles)
    ]
    weights, last_legs = list[Fraction](), list[int]()
    for leg, customer in enumerate(customers):
        for item, weight in piece_weights(customer):
            weights += [weight] * item.quantity
            last_legs += [leg] * item.quantity
    lenient, strict, length = list[Span](), list[Span](), floor.size[ALONG]
    placed, loose, has_goods = Fraction(0), Fraction(0), False
    for customer in reversed(customers):
        placed += Fraction(customer.total_weight if customer.items else 0)
        loose += Fraction(0 if customer.items else customer.weight)
        has_goods |= bool(customer.items or customer.weight)
        for spans, tolerance in ((lenient, LENIENT), (strict, STRICT)):
            spans.insert(0, _span(rows if has_goods else (), placed, loose, length, tolerance))
    gaps = vehicle.axles.gaps
    return Balance(floor, tuple(weights), tuple(last_legs), gaps, tuple(lenient), tuple(strict))


def _span(
    rows: Sequence[AxleRow], placed: Fraction, loose: Fraction, length: int, tolerance: Fraction
) -> Span:
    least, most = Fraction(0), placed * length
    for row in rows:
        room = row.room + tolerance - row.per_weight * (placed + loose)
        room -= row.per_moment * loose * length / 2
        if row.per_moment > 0:
            most = min(most, room / row.per_moment)
        elif row.per_moment < 0:
            least = max(least, room / row.per_moment)
        elif room < 0:
            most = Fraction(-1)
    return Span(least, most)


def is_out_of_reach(balance: Balance) -> bool:
    """Whether a leg needs a moment that its pieces miss even if they flow, densest first."""
    (width, length), pieces, weights = balance.floor.size, balance.floor.pieces, balance.weights
    densest_first = sorted(range(len(pieces)), key=lambda k: -weights[k] / pieces[k].area)
    if not balance.has_gaps:
        length = min(length, sum(max(shape[ALONG] for shape in piece.shapes) for piece in pieces))
    for leg, (least, most) in enumerate(balance.lenient):
        area, total, flowing, standing = 0, Fraction(0), Fraction(0), Fraction(0)
        for k in densest_first:
            if balance.last_legs[k] >= leg:
                flowing += weights[k] * Fraction(2 * area + pieces[k].area, 2 * width)
                standing += weights[k] * Fraction(pieces[k].least(ALONG), 2)
                area, total = area + pieces[k].area, total + weights[k]
        nearest = max(flowing, standing)
        if max(least, nearest) > min(most, total * length - nearest):
            return True
    return False
