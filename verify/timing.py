"""A route's schedule and the rules on time."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..instances.values import TOLERANCE, format_time
from .findings import Schedule, Violation, Visit
from .legs import Legs
from .trip import Trip


def schedule_of(trip: Trip, legs: Legs) -> Schedule:
    """Leave late enough to save all the waiting that can be saved without being any later."""
    opening = max(trip.depot.open, trip.vehicle.open or 0.0)
    places = [trip.depot.id, *(customer.id for customer in trip.customers)]
    minutes = [legs.duration(*leg) for leg in pairwise(places)]
    returns = trip.customers and trip.vehicle.returns
    minutes.append(legs.duration(places[-1], trip.depot.id) if returns else 0.0)
    earliest = _drive(trip, minutes, opening)
    waited, delay = 0.0, math.inf
    for customer, visit in zip(trip.customers, earliest.visits, strict=True):
        waited += visit.start - visit.arrival
        if customer.due is not None:
            delay = min(delay, waited + max(0.0, customer.due - visit.start))
    return _drive(trip, minutes, opening + min(delay, waited)) if waited else earliest


def _drive(trip: Trip, minutes: Sequence[float], departure: float) -> Schedule:
    """`minutes` has the drive to each stop, and then the drive home."""
    visits, clock = [], departure
    for customer, drive in zip(trip.customers, minutes, strict=False):
        arrival = clock + drive
        start = max(arrival, customer.ready)
        clock = start + customer.service
        visits.append(Visit(customer.id, arrival, start, clock))
    return Schedule(departure, tuple(visits), clock + minutes[-1])


def time_window(trip: Trip, schedule: Schedule, is_clock: bool) -> Iterator[Violation]:
    """Service starts by each customer's due time."""
    for customer, visit in zip(trip.customers, schedule.visits, strict=True):
        if customer.due is not None and visit.start > customer.due + TOLERANCE:
            late = visit.start - customer.due
            message = (
                f"Route {trip.number}: customer {customer.id} is reached at "
                f"{format_time(visit.start, is_clock)}, {_minutes(late)} "
                "after the window closes at "
                f"{format_time(customer.due, is_clock)}."
            )
            yield Violation("time_window", message, trip.number, (customer.id,), amount=late)


def depot_hours(trip: Trip, schedule: Schedule, is_clock: bool) -> Iterator[Violation]:
    """The route ends within the vehicle's shift and, if it returns, before the depot closes."""
    vehicle, depot = trip.vehicle, trip.depot
    ends = [
        (depot.close if vehicle.returns else None, f"depot {depot.id} closes"),
        (vehicle.close, f"the shift of {vehicle.id} ends"),
    ]
    close, event = min(((at, event) for at, event in ends if at is not None), default=(None, ""))
    if close is not None and schedule.visits and schedule.back > close + TOLERANCE:
        late = schedule.back - close
        text = (
            f"{'the vehicle is back' if vehicle.returns else 'the last service ends'} at "
            f"{format_time(schedule.back, is_clock)}, {_minutes(late)} after "
            f"{event} at {format_time(close, is_clock)}"
        )
        yield trip.excess("depot_hours", text, late)


def max_duration(trip: Trip, schedule: Schedule) -> Iterator[Violation]:
    """The route, with its best departure, takes no longer than the vehicle may be out."""
    limit, taken = trip.vehicle.max_duration, schedule.back - schedule.departure
    if limit is not None and taken > limit + TOLERANCE:
        text = (
            f"it takes {_minutes(taken)}, {_minutes(taken - limit)} over the limit of {limit:.10g}"
        )
        yield trip.excess("max_duration", text, taken - limit)


def _minutes(amount: float) -> str:
    return f"{amount:.1f} min" if amount >= 0.1 else f"{amount:.2g} min"
