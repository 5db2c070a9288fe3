"""The static load on each axle, leg by leg, and the rules on it. The arithmetic is exact."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from ..instances import Axles, Customer
from ..instances.values import TOLERANCE, plain
from .findings import AxleLoads, Violation
from .floor import Piece
from .trip import Trip

Burden = tuple[Fraction, Fraction]
"""A weight, and how far behind the front wall it acts."""


def loads_of(trip: Trip, pieces: Sequence[Piece]) -> tuple[AxleLoads, ...]:
    """The loads on every leg with goods aboard, from the departure on."""
    axles, owned = trip.vehicle.axles, defaultdict(list)
    assert axles and trip.vehicle.length, "a vehicle with axles has a floor"
    for piece in pieces:
        owned[piece.customer].append(piece)
    customers = list({customer.id: customer for customer in trip.customers}.values())
    totals = {name: Fraction(axle.empty) for name, axle in axles.named.items()}
    legs, aboard, moment, has_goods = [], Fraction(0), Fraction(0), False
    for done, customer in reversed(list(enumerate(customers))):
        for weight, centre in _burdens(customer, owned[customer.id], trip.vehicle.length):
            aboard, moment, has_goods = aboard + weight, moment + weight * centre, True
            for name, share in _shares(axles, weight, centre).items():
                totals[name] += share
        if has_goods:
            after = customers[done - 1].id if done else None
            gravity = float(moment / aboard) if aboard else None
            loads = tuple((name, float(total)) for name, total in totals.items())
            legs.append(AxleLoads(done, after, float(aboard), gravity, loads))
    return tuple(reversed(legs))


def _burdens(customer: Customer, pieces: Sequence[Piece], length: Decimal) -> Iterator[Burden]:
    if not customer.items and customer.weight:
        yield Fraction(customer.weight), Fraction(length) / 2
    area = sum(Fraction(item.length * item.width * item.quantity) for item in customer.items)
    for piece in pieces:
        loose = Fraction(customer.weight * piece.item.length * piece.item.width) / area
        yield Fraction(piece.item.weight) + loose, Fraction(piece.front + piece.rear) / 2


def _shares(axles: Axles, weight: Fraction, centre: Fraction) -> dict[str, Fraction]:
    if axles.drive is None or axles.kingpin is None:
        rear = _on_second(weight, centre, axles.front.y, axles.rear.y)
        return {"front": weight - rear, "rear": rear}
    rear = _on_second(weight, centre, axles.kingpin, axles.rear.y)
    drive = _on_second(weight - rear, Fraction(axles.kingpin), axles.front.y, axles.drive.y)
    return {"front": weight - rear - drive, "drive": drive, "rear": rear}


def _on_second(weight: Fraction, centre: Fraction, first: Decimal, second: Decimal) -> Fraction:
    """The lever rule for a beam on two supports."""
    return weight * (centre - Fraction(first)) / Fraction(second - first)


def axle(trip: Trip, legs: Sequence[AxleLoads]) -> Iterator[Violation]:
    """On every leg each axle is within its limits."""
    limits = trip.vehicle.axles.named if trip.vehicle.axles else {}
    names = tuple(dict.fromkeys(customer.id for customer in trip.customers))
    for leg in legs:
        when = f"after stop {leg.stops_done} ({leg.after})" if leg.after else "at departure"
        for name, load in leg.loads:
            sides = (
                (limits[name].max, 1, "over its limit"),
                (limits[name].min, -1, "under its minimum"),
            )
            for limit, sign, side in sides:
                if limit is not None and (by := sign * (load - float(limit))) > TOLERANCE:
                    message = (
                        f"Route {trip.number}: {when} the {name} axle carries "
                        f"{round(load, 2):.12g}, {by:.6g} {side} of {plain(limit)}."
                    )
                    yield Violation("axle", message, trip.number, names[leg.stops_done :], (), by)
