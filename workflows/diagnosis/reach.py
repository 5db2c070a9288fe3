"""Whether a vehicle could reach a customer in time and within its range, by any way at all."""

import math
from functools import cached_property
from typing import Any

from ...instances import Customer, Depot, Problem, Vehicle
from ...instances.values import TOLERANCE, format_time
from ...runtime.shifts import shift_of
from ...verify.legs import Legs
from .obstacle import Obstacle

_MOST_SEARCHED = 5000  # customers; the shortest ways take time and memory by their square

Trip = tuple[float, float, float]
"""The minutes out, the minutes back, and the distance of both ways; infinite without roads."""


class Reach:
    """Where a detour can be shorter than a direct leg, only the shortest ways prove anything."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._legs = problem, Legs(problem)
        self._depots = {depot.id: depot for depot in problem.depots}
        self._ways: dict[str, list[Any]] = {}

    def obstacle(self, customer: Customer, vehicle: Vehicle) -> Obstacle | None:
        """The limit that no route of this vehicle through this customer can keep."""
        depot, travel, legs = self._depots[vehicle.depot], self._problem.travel, self._legs
        out = depot.id, customer.id
        back = (customer.id, depot.id) if vehicle.returns else None
        distance = legs.distance(*out) + (legs.distance(*back) if back else 0)
        has_roads = legs.has_road(*out) and (not back or legs.has_road(*back))
        direct = (
            legs.duration(*out),
            legs.duration(*back) if back else 0,
            distance if has_roads else math.inf,
        )
        obstacle = self._passed_limit(customer, vehicle, depot, direct)
        is_metric = (
            travel.rounding == "none" and travel.distances is None and travel.durations is None
        )
        if obstacle is None or is_metric:
            return obstacle
        if travel.distances is None and len(self._problem.customers) > _MOST_SEARCHED:
            return None
        shortest = self._shortest(depot, customer, vehicle.returns)
        return self._passed_limit(customer, vehicle, depot, shortest)

    def _passed_limit(
        self, customer: Customer, vehicle: Vehicle, depot: Depot, trip: Trip
    ) -> Obstacle | None:
        (out, back, distance), (opening, closing) = trip, shift_of(vehicle, depot)
        arrival = opening + out
        end = max(arrival, customer.ready) + customer.service + back
        duration = out + customer.service + back
        way = "there and back" if vehicle.returns else "there"

        def passes(value: float, limit: float | None) -> bool:
            return limit is not None and value > limit + 2 * TOLERANCE

        def at(minutes: float | None) -> str:
            return format_time(minutes or 0, self._problem.has_clock_times)

        if distance == math.inf:
            return Obstacle(
                f"no roads lead {way} from {depot.id}", f"a road to and from {depot.id}"
            )
        if passes(arrival, customer.due):
            return Obstacle(
                f"it arrives from {depot.id} at {at(arrival)} at the earliest, but the "
                f"window closes at {at(customer.due)}",
                f"a window that is open until {at(math.ceil(arrival))}",
            )
        if passes(end, closing):
            limit = "its shift ends" if closing == vehicle.close else f"{depot.id} closes"
            return Obstacle(
                f"it is {'back' if vehicle.returns else 'done'} at {at(end)} at the earliest, but "
                f"{limit} at {at(closing)}",
                f"a day that lasts until {at(math.ceil(end))} for type {vehicle.id}",
            )
        if passes(distance, vehicle.max_distance):
            return Obstacle(
                f"the way {way} is {distance:.2f}, over its range of {vehicle.max_distance:g}",
                f"a range of {math.ceil(distance)} for type {vehicle.id}",
            )
        if passes(duration, vehicle.max_duration):
            return Obstacle(
                f"the trip takes {duration:.1f} min, over its limit of {vehicle.max_duration:g}",
                f"a max_duration of {math.ceil(duration)} min for type {vehicle.id}",
            )
        return None

    @cached_property
    def _matrices(self) -> tuple[Any, Any, dict[str, int]]:
        from ...runtime.matrices import distance_matrix, duration_matrix

        distances = distance_matrix(self._problem)
        index = {place.id: k for k, place in enumerate(self._problem.places)}
        durations = duration_matrix(self._problem, distances)
        durations[distances == math.inf] = math.inf
        return durations, distances, index

    def _shortest(self, depot: Depot, customer: Customer, returns: bool) -> Trip:
        from ...runtime.matrices import shortest_ways

        durations, distances, index = self._matrices
        if depot.id not in self._ways:
            matrices = (durations, durations.T, distances, distances.T)
            self._ways[depot.id] = [
                shortest_ways(m, index[depot.id], len(self._depots)) for m in matrices
            ]
        out, back, there, home = (float(ways[index[customer.id]]) for ways in self._ways[depot.id])
        return (out, back, there + home) if returns else (out, 0.0, there)
