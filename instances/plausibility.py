"""Figures that are valid but absurd, each with its likely cause. Most are in the wrong unit."""

import math
from collections.abc import Iterator
from statistics import median

from .entities import Place
from .islands import islands
from .problem import Problem

_EARTH_RADIUS = 6371  # km; rough distances are enough here
_FAR = 1500  # km from every depot: beyond two days of driving
_ANOTHER_CONTINENT = 5000  # km
_FLOOR_TO_PIECE = 60  # a floor is some 25 small cartons wide; cm against m makes it 100 pallets
_PIECE_TO_FLOOR = 3  # mm against cm makes a pallet over three floors wide
_GOODS_TO_PAYLOAD = 50  # no order fills so many of the largest vehicle
_PAYLOAD_TO_GOODS = 500  # half of the step from tonnes to kilograms
_AXLE_TO_FLOOR = 5  # no axle is so many floors' lengths away, and no wheelbase that much shorter
_AXLES_TO_PAYLOAD = 100  # the limits include the empty vehicle, but tonnes against kg make 1,000
_HOURS_IN_A_DAY = 24
_LONGEST_SERVICE = 300  # minutes; as seconds, this is the shortest usual stop
_CITY_DEGREES = 5  # the span of a delivery area
_SAMPLE = 100  # customers
_HOURS_AS_MINUTES = (600, 9000)  # the speeds that 10 to 150 km/h then seem to be


def doubts(problem: Problem) -> Iterator[str]:
    """What a planner should look at before trusting a plan."""
    if problem.customers:
        for check in (_sizes, _weights, _axles, _degrees, _outliers, _hours, _services, _travel):
            yield from check(problem)
        yield from islands(problem)


def _sizes(problem: Problem) -> Iterator[str]:
    widths = [vehicle.width for vehicle in problem.vehicles if vehicle.width]
    items = [item for customer in problem.customers for item in customer.items]
    if not widths or not items:
        return
    longest = max(max(item.length, item.width) for item in items)
    widest = max(items, key=lambda item: min(item.length, item.width))
    cause = "are some sizes in mm or cm and others in m? State each unit, as in Length (mm)."
    if max(widths) > _FLOOR_TO_PIECE * longest:
        yield f"a floor is {max(widths)} wide, but no piece is longer than {longest}: {cause}"
    elif min(widest.length, widest.width) > _PIECE_TO_FLOOR * max(widths):
        size = f"{widest.length} x {widest.width}"
        yield f"item {widest.id} is {size}, but no floor is wider than {max(widths)}: {cause}"


def _weights(problem: Problem) -> Iterator[str]:
    limits = [vehicle.max_weight for vehicle in problem.vehicles if vehicle.max_weight]
    if len(limits) < len(problem.vehicles):
        return
    weights = [customer.total_weight for customer in problem.customers]
    cause = "are some weights in kg and others in tonnes? State each unit, as in Weight (kg)."
    if max(weights) > _GOODS_TO_PAYLOAD * max(limits):
        yield f"an order weighs {max(weights)}, but no payload is over {max(limits)}: {cause}"
    elif any(w % 1 for w in weights) and sum(weights) * _PAYLOAD_TO_GOODS < min(limits):
        yield f"all goods weigh {sum(weights)}, against a payload of {min(limits)}: {cause}"


def _axles(problem: Problem) -> Iterator[str]:
    for vehicle in problem.vehicles:
        if vehicle.axles is None or vehicle.length is None:
            continue
        axles, length = vehicle.axles.named, vehicle.length
        span = vehicle.axles.rear.y - vehicle.axles.front.y
        if not length / _AXLE_TO_FLOOR <= span <= length * _AXLE_TO_FLOOR:
            yield (
                f"the axles of {vehicle.id} are {span} apart, but its floor is {length} long: "
                "are some sizes in mm or cm and others in m?"
            )
        cause = "are some weights in kg and others in tonnes?"
        for name, axle in axles.items():
            if axle.max is None:
                continue
            limit = f"the {name} axle of {vehicle.id} may carry {axle.max}"
            payload = vehicle.max_weight
            if axle.empty > axle.max:
                yield f"{limit}, but carries {axle.empty} when empty: {cause}"
            elif payload and max(axle.max, payload) > _AXLES_TO_PAYLOAD * min(axle.max, payload):
                yield f"{limit}, against a payload of {payload}: {cause}"
            else:
                continue
            break


def _degrees(problem: Problem) -> Iterator[str]:
    points = [(p.x, p.y) for p in problem.places if p.x is not None and p.y is not None]
    if not points or problem.travel.distances is not None:
        return
    axes = list(zip(*points, strict=True))
    span = max(max(axis) - min(axis) for axis in axes)
    nearer, farther = sorted(max(map(abs, axis)) for axis in axes)
    is_fine = any(round(value, 1) != value for axis in axes for value in axis)
    if is_fine and nearer <= 90 and span < _CITY_DEGREES and 3 * span < farther <= 180:
        yield (
            "x and y look like degrees, but were read as a flat map on which all places lie "
            f"within {span:.2f} of each other; if they are latitude and longitude, name them lat "
            "and lon."
        )


def _outliers(problem: Problem) -> Iterator[str]:
    if problem.travel.distances is not None or problem.depots[0].lat is None:
        return
    home = problem.depots[0]
    lengths = [_straight(home, customer) for customer in problem.customers]
    usual = sorted(lengths)[(len(lengths) - 1) // 2]
    for customer, length in zip(problem.customers, lengths, strict=True):
        if length < _FAR or any(_straight(depot, customer) < _FAR for depot in problem.depots):
            continue
        swapped = customer.model_copy(update={"lat": customer.lon, "lon": customer.lat})
        is_swapped = _straight(home, swapped) < length / 3
        if is_swapped or length > min(_ANOTHER_CONTINENT, 10 * usual):
            cause = "latitude and longitude look swapped" if is_swapped else "a sign may be wrong"
            yield f"customer {customer.id} is {length:,.0f} km from {home.id}: {cause}."
            return


def _hours(problem: Problem) -> Iterator[str]:
    is_real = problem.has_clock_times or problem.depots[0].lat is not None
    shifts = [v for v in problem.vehicles if 0 < (v.max_duration or 0) <= _HOURS_IN_A_DAY]
    ends = [end for end in _ends(problem) if end]
    is_short_day = bool(ends) and max(ends) <= _HOURS_IN_A_DAY and not problem.has_clock_times
    if not shifts and not is_short_day:
        return
    trip = _usual_trip(problem)
    for vehicle in shifts[:1]:
        if is_real or 2 * trip > (vehicle.max_duration or 0):
            yield (
                f"the shift (max duration) of {vehicle.id} is {vehicle.max_duration:g} minutes: "
                "were hours meant? Write 8:00, or put (h) in the header."
            )
    if is_short_day and (is_real or trip > median(ends)):
        yield f"every window ends by minute {max(ends):g}: were hours meant? Write them as 8:00."


def _services(problem: Problem) -> Iterator[str]:
    services = [customer.service for customer in problem.customers if customer.service]
    if not services or not problem.has_clock_times:
        return
    if (usual := median(services)) >= _LONGEST_SERVICE:
        yield f"a stop usually takes {usual:g} minutes: were seconds meant?"
    elif max(services) < 1 or (max(services) <= 2 and any(s % 1 for s in services)):
        yield f"no stop takes over {max(services):g} minutes: were hours meant?"


def _travel(problem: Problem) -> Iterator[str]:
    if not problem.has_clock_times:
        return
    travel, ends, trip = problem.travel, _ends(problem), _usual_trip(problem)
    day = max(ends) - min(depot.open for depot in problem.depots) if ends else math.inf
    if trip > max(day, _LONGEST_SERVICE):
        cause = (
            "are the durations in seconds, not minutes?"
            if travel.durations is not None
            else f"are distances in metres, while the speed of {travel.speed:g} is in km/h?"
        )
        if travel.durations is None and travel.distances is None and problem.depots[0].lat:
            cause = "is a position or the speed wrong?"
        yield f"the usual trip from a depot takes {trip:,.0f} minutes, more than the day: {cause}"
    elif travel.durations and travel.distances:
        legs = [
            (d, t) for d, t in zip(travel.distances[0], travel.durations[0], strict=True) if d and t
        ]
        speed = 60 * sum(d for d, _ in legs) / (sum(t for _, t in legs) or 1)
        if _HOURS_AS_MINUTES[0] < speed < _HOURS_AS_MINUTES[1]:
            yield f"the matrices imply a speed of {speed:,.0f}: are the durations in hours?"


def _ends(problem: Problem) -> list[float]:
    ends = [*(depot.close for depot in problem.depots), *(c.due for c in problem.customers)]
    ends += [vehicle.close for vehicle in problem.vehicles]
    return [end for end in ends if end is not None]


def _usual_trip(problem: Problem) -> float:
    """The median minutes from the nearest depot, over a sample of the customers."""
    travel, places, first = problem.travel, problem.places, len(problem.depots)

    def minutes(i: int, j: int) -> float:
        if travel.durations is not None:
            return travel.durations[i][j] or 0.0
        length = travel.distances[i][j] if travel.distances else _straight(places[i], places[j])
        return 60 * (length or 0.0) / travel.speed

    sample = range(first, len(places), len(places) // _SAMPLE + 1)
    return median(min(minutes(i, j) for i in range(first)) for j in sample)


def _straight(a: Place, b: Place) -> float:
    if a.lat is None or a.lon is None or b.lat is None or b.lon is None:
        return math.hypot((a.x or 0) - (b.x or 0), (a.y or 0) - (b.y or 0))
    north, south, apart = map(math.radians, (a.lat, b.lat, a.lon - b.lon))
    cosine = math.sin(north) * math.sin(south) + math.cos(north) * math.cos(south) * math.cos(apart)
    return _EARTH_RADIUS * math.acos(max(-1, min(1, cosine)))
