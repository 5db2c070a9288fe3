"""Whether a vehicle could reach a customer in time and within its range, by any way at all."""

from functools import cached_property
from typing import Any

from ...instances import Customer, Depot, Problem, Vehicle
from ...instances.values import TOLERANCE, format_time
from ...verify.legs import Legs

Trip = tuple[float, float, float]
"""The minutes out, the minutes back, and the distance of both ways."""


class Reach:
    """Where a detour can be shorter than a direct leg, only the shortest ways prove anything."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._legs = problem, Legs(problem)
        self._depots = {depot.id: depot for depot in problem.depots}
        self._ways: dict[str, list[Any]] = {}

    def obstacle(self, customer: Customer, vehicle: Vehicle) -> str | None:
        """The limit that no route of this vehicle through this customer can keep."""
        depot, travel = self._depots[vehicle.depot], self._problem.travel
        out, back = (depot.id, customer.id), (customer.id, depot.id)
        legs = self._legs
        direct = (
            legs.duration(*out),
            legs.duration(*back),
            legs.distance(*out) + legs.distance(*back),
        )
        reason = self._passed_limit(customer, vehicle, depot, direct)
        is_metric = (
            travel.rounding == "none" and travel.distances is None and travel.durations is None
        )
        if reason is None or is_metric:
            return reason
        return self._passed_limit(customer, vehicle, depot, self._shortest(depot, customer))

    def _passed_limit(
        self, customer: Customer, vehicle: Vehicle, depot: Depot, trip: Trip
    ) -> str | None:
        out, back, distance = trip
        arrival = depot.open + out
        home = max(arrival, customer.ready) + customer.service + back
        duration = out + customer.service + back

        def passes(value: float, limit: float | None) -> bool:
            return limit is not None and value > limit + 2 * TOLERANCE

        def at(minutes: float | None) -> str:
            return format_time(minutes or 0, self._problem.has_clock_times)

        if passes(arrival, customer.due):
            return (
                f"it arrives from {depot.id} at {at(arrival)} at the earliest, but the "
                f"window closes at {at(customer.due)}"
            )
        if passes(home, depot.close):
            return (
                f"it is back at {at(home)} at the earliest, but {depot.id} "
                f"closes at {at(depot.close)}"
            )
        if passes(distance, vehicle.max_distance):
            return (
                f"the way there and back is {distance:.2f}, over its range of "
                f"{vehicle.max_distance:g}"
            )
        if passes(duration, vehicle.max_duration):
            return f"the trip takes {duration:.1f} min, over its limit of {vehicle.max_duration:g}"
        return None

    @cached_property
    def _matrices(self) -> tuple[Any, Any, dict[str, int]]:
        from ...runtime.matrices import distance_matrix, duration_matrix

        distances = distance_matrix(self._problem)
        index = {place.id: k for k, place in enumerate(self._problem.places)}
        return duration_matrix(self._problem, distances), distances, index

    def _shortest(self, depot: Depot, customer: Customer) -> Trip:
        from ...runtime.matrices import shortest_ways

        durations, distances, index = self._matrices
        if depot.id not in self._ways:
            matrices = (durations, durations.T, distances, distances.T)
            self._ways[depot.id] = [
                shortest_ways(m, index[depot.id], len(self._depots)) for m in matrices
            ]
        out, back, there, home = (float(ways[index[customer.id]]) for ways in self._ways[depot.id])
        return out, back, there + home
