"""Rules on where a route goes: the roads, who may be served, and how many."""

from collections.abc import Iterator
from itertools import pairwise

from ..instances import Rules
from .findings import Violation
from .legs import Legs
from .trip import Trip


def road(trip: Trip, legs: Legs) -> Iterator[Violation]:
    """Every leg has a road."""
    for start, end in pairwise(trip.path):
        if not legs.has_road(start, end):
            message = f"Route {trip.number}: there is no road from {start} to {end}."
            ends = tuple(place for place in (start, end) if place != trip.depot.id)
            yield Violation("road", message, trip.number, ends, amount=1)


def access(trip: Trip) -> Iterator[Violation]:
    """Every customer admits the vehicle's type."""
    for customer in trip.customers:
        if not customer.admits(trip.vehicle):
            allowed = ", ".join(customer.vehicles or ()) or "none"
            message = (
                f"Route {trip.number}: type {trip.vehicle.id} may not serve customer "
                f"{customer.id} (allowed: {allowed})."
            )
            yield Violation("access", message, trip.number, (customer.id,), amount=1)


def min_stops(trip: Trip, rules: Rules) -> Iterator[Violation]:
    """A route that is driven serves enough customers."""
    served = len({customer.id for customer in trip.customers})
    if 0 < served < rules.min_stops:
        text = f"it serves {served} of the {rules.min_stops} customers that a route must have"
        yield trip.excess("min_stops", text, rules.min_stops - served)
