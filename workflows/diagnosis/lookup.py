"""What a route's ids stand for, and what the route measures."""

from itertools import pairwise

from ...instances import Customer, Problem, Route, Vehicle
from ...verify.gate import LimitCheck
from ...verify.legs import Legs
from ...verify.trip import Trip


class Lookup:
    """A problem's parts by their ids."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self._legs = problem, Legs(problem)
        self._limits = LimitCheck(problem)
        self.vehicles = {vehicle.id: vehicle for vehicle in problem.vehicles}
        self._depots = {depot.id: depot for depot in problem.depots}
        self._customers = {customer.id: customer for customer in problem.customers}

    def floor_of(self, route: Route) -> tuple[Vehicle, list[Customer]]:
        """The route's vehicle and its customers, each once."""
        stops = dict.fromkeys(stop for stop in route.stops if stop in self._customers)
        return self.vehicles[route.vehicle], [self._customers[stop] for stop in stops]

    def distance(self, route: Route) -> float:
        """The route's length."""
        return sum(self._legs.distance(*leg) for leg in pairwise(self._trip(route).path))

    def cost(self, route: Route) -> float:
        """The route's cost."""
        return self._trip(route).cost(self.distance(route))

    def keeps_limits(self, route: Route) -> bool:
        """Whether the route keeps every rule but those on where pieces lie."""
        return self._limits.accepts(*self.floor_of(route))

    def _trip(self, route: Route) -> Trip:
        vehicle, customers = self.floor_of(route)
        return Trip(0, vehicle, self._depots[vehicle.depot], tuple(customers))
