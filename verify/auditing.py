"""The audit: every rule on every route, recomputed from the problem alone."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal, localcontext
from itertools import pairwise

from ..instances import Customer, Plan, Problem, Route
from ..instances.values import EXACT
from . import axles, capacity, coverage, floor, itinerary, remarks, timing
from .findings import Audit, RouteFacts, Violation
from .legs import Legs
from .trip import Trip


def audit(problem: Problem, plan: Plan) -> Audit:
    """List every rule that `plan` breaks.

    A route that carries items but has no `load` is left undecided: `workflows.complete` loads it.
    """
    legs = Legs(problem)
    violations = [
        *coverage.assignment(problem, plan),
        *coverage.flow(problem, plan),
        *coverage.fleet(problem, plan),
    ]
    facts, undecided, trips = [], [], []
    with localcontext(EXACT):
        for number, route, customers, trip in _looked_up(problem, plan):
            fact = facts_of(customers, trip, legs)
            if trip is not None:
                trips.append(trip)
                violations += check_trip(problem, trip, fact, legs)
            if route.load is None and any(customer.items for customer in customers):
                undecided.append(number)
            else:
                pieces = floor.pieces_of(route, customers)
                violations += _check_load(problem, number, route, customers, trip, pieces)
                if trip is not None and trip.vehicle.axles:
                    fact = replace(fact, axle_loads=axles.loads_of(trip, pieces))
                    violations += axles.axle(trip, fact.axle_loads)
            facts.append(fact)
    served = {stop for route in plan.routes for stop in route.stops}
    unserved = [customer for customer in problem.customers if customer.id not in served]
    distance = math.fsum(fact.distance or 0 for fact in facts)
    cost = math.fsum([*(fact.cost or 0 for fact in facts), *(c.prize or 0 for c in unserved)])
    notes = list(remarks.differences(problem, plan))
    # With an unknown vehicle or a leg without a road, the true totals cannot be known.
    if len(trips) == len(plan.routes) and not any(v.rule == "road" for v in violations):
        wrong = _wrong_totals(plan, distance, cost)
        violations += wrong
        notes += remarks.matching_rounding(problem, plan, trips) if wrong else ()
    notes += remarks.missing_options(problem, plan, violations)
    return Audit(
        distance,
        tuple(violations),
        tuple(facts),
        tuple(undecided),
        tuple(notes),
        cost,
        tuple(customer.id for customer in unserved),
    )


def _wrong_totals(plan: Plan, distance: float, cost: float) -> list[Violation]:
    """Where the cost only repeats the distance, one wrong figure is one violation."""
    wrong = list(coverage.stated("distance", plan.distance, distance))
    if not (wrong and plan.cost == plan.distance and cost == distance):
        wrong += coverage.stated("cost", plan.cost, cost)
    return wrong


def _looked_up(
    problem: Problem, plan: Plan
) -> Iterator[tuple[int, Route, tuple[Customer, ...], Trip | None]]:
    vehicles = {vehicle.id: vehicle for vehicle in problem.vehicles}
    depots = {depot.id: depot for depot in problem.depots}
    known = {customer.id: customer for customer in problem.customers}
    for number, route in enumerate(plan.routes, 1):
        customers = tuple(known[stop] for stop in route.stops if stop in known)
        vehicle = vehicles.get(route.vehicle)
        trip = None if vehicle is None else Trip(number, vehicle, depots[vehicle.depot], customers)
        yield number, route, customers, trip


def facts_of(customers: Sequence[Customer], trip: Trip | None, legs: Legs) -> RouteFacts:
    """The totals and the schedule of a route."""
    # A customer listed twice has still ordered its goods only once.
    distinct = {customer.id: customer for customer in customers}.values()
    weight = sum((customer.total_weight for customer in distinct), Decimal(0))
    area = sum((i.length * i.width * i.quantity for c in distinct for i in c.items), Decimal(0))
    if trip is None:
        return RouteFacts(None, weight, area, None)
    distance = math.fsum(legs.distance(*leg) for leg in pairwise(trip.path))
    return RouteFacts(distance, weight, area, timing.schedule_of(trip, legs), trip.cost(distance))


def check_trip(problem: Problem, trip: Trip, facts: RouteFacts, legs: Legs) -> Iterator[Violation]:
    """The rules on a route that do not depend on where its pieces lie."""
    assert facts.distance is not None and facts.schedule is not None
    yield from itinerary.road(trip, legs)
    yield from itinerary.access(trip)
    yield from itinerary.min_stops(trip, problem.rules)
    yield from capacity.weight(trip, facts.weight)
    yield from capacity.area(trip, facts.area)
    yield from capacity.max_distance(trip, facts.distance)
    yield from timing.time_window(trip, facts.schedule, problem.has_clock_times)
    yield from timing.depot_hours(trip, facts.schedule, problem.has_clock_times)
    yield from timing.max_duration(trip, facts.schedule)


def _check_load(
    problem: Problem,
    number: int,
    route: Route,
    customers: Sequence[Customer],
    trip: Trip | None,
    pieces: Sequence[floor.Piece],
) -> Iterator[Violation]:
    yield from floor.items(number, customers, route.load or ())
    if trip is not None:
        yield from floor.bounds(number, trip.vehicle, pieces)
    yield from floor.rotation(number, problem.rules, pieces)
    is_lifo = problem.rules.unloading == "lifo"
    if not floor.is_orderly(pieces, is_lifo):
        yield from floor.overlap(number, pieces)
        yield from floor.lifo(number, pieces) if is_lifo else ()
    if trip is not None and trip.vehicle.axles and not trip.vehicle.axles.gaps:
        yield from floor.gap(number, pieces)
