"""Axle limits as linear rows, for the solvers. The audit has statics of its own.

Every axle's load is linear in the weight aboard and in its moment: the sum of each weight times
its distance behind the front wall.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ..instances import Axles, Customer, Item


class AxleRow(NamedTuple):
    """One limit of one axle: `per_weight` x weight + `per_moment` x moment <= `room`."""

    axle: str
    limit: str  # max or min
    per_weight: Fraction
    per_moment: Fraction
    room: Fraction


def axle_rows(axles: Axles) -> Iterator[AxleRow]:
    """The rows that hold on every leg with goods aboard, without any tolerance."""
    support = Fraction(axles.front.y if axles.kingpin is None else axles.kingpin)
    span = Fraction(axles.rear.y) - support
    rear = -support / span, 1 / span
    shares = {"front": Fraction(1)}
    if axles.drive is not None:
        drive = (support - Fraction(axles.front.y)) / (
            Fraction(axles.drive.y) - Fraction(axles.front.y)
        )
        shares = {"front": 1 - drive, "drive": drive}
    terms = {name: (share * (1 - rear[0]), -share * rear[1]) for name, share in shares.items()}
    for name, axle in axles.named.items():
        (per_weight, per_moment), empty = terms.get(name, rear), Fraction(axle.empty)
        if axle.max is not None:
            yield AxleRow(name, "max", per_weight, per_moment, Fraction(axle.max) - empty)
        if axle.min is not None:
            yield AxleRow(name, "min", -per_weight, -per_moment, empty - Fraction(axle.min))


def piece_weights(customer: Customer) -> Iterator[tuple[Item, Fraction]]:
    """Each item, and what one piece weighs with its share of the customer's own weight.

    A customer without items has its own weight at the middle of the floor.
    """
    areas = [Fraction(item.length) * Fraction(item.width) for item in customer.items]
    total = sum(area * item.quantity for area, item in zip(areas, customer.items, strict=True))
    for area, item in zip(areas, customer.items, strict=True):
        yield item, Fraction(item.weight) + Fraction(customer.weight) * area / total
