"""Between a problem's own plans and the solutions that the search works on."""

from collections.abc import Sequence

from ..instances import Placement, Problem, Route
from ..runtime.records import Array
from .goods import Goods
from .homes import Homes
from .problem_data import build_problem_data
from .solution import Solution, blank_spots


class Translation:
    """A problem as arrays, and the way back."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        homes = Homes(problem)
        self.first_customer = first = len(homes.listed)
        self._goods = Goods(problem.vehicles, problem.customers, problem.rules, first)
        self._vehicles = {vehicle.id: v for v, vehicle in enumerate(problem.vehicles)}
        self._places = {customer.id: k for k, customer in enumerate(problem.customers, first)}
        self._given: dict[tuple[int, tuple[str, ...]], tuple[Placement, ...]] = {}
        self._items = {name: k for k, name in enumerate(self._goods.ids)}
        self.data = build_problem_data(problem, homes, self._goods)

    def solution_of(self, routes: Sequence[Route]) -> Solution:
        """Routes that have passed the audit, as a solution."""
        spots, next_piece = blank_spots(self.data), self.data.cargo.first_pieces.copy()
        tours = []
        for route in routes:
            v = self._vehicles[route.vehicle]
            tours.append((v, [self._places[stop] for stop in route.stops]))
            for placement in route.load or ():
                item = self._items[placement.item]
                spots[next_piece[item]] = self._goods.spot(item, placement)
                next_piece[item] += 1
            # Axles may need positions that whole units cannot hold.
            if self.problem.vehicles[v].axles:
                self._given[self._goods.floor_of[v], route.stops] = route.load or ()
        return Solution.of(self.data, tours, spots)

    def routes_of(self, solution: Solution) -> list[Route]:
        """The solution's routes, by vehicle type and then by first stop."""
        routes, firsts = [], [*self.data.places["first_piece"].tolist(), len(solution.spots)]
        for vehicle, stops in sorted(solution.tours, key=lambda tour: (tour[0], tour[1][0])):
            pieces = [p for stop in stops.tolist() for p in range(*firsts[stop : stop + 2])]
            floor, names = self._goods.floor_of[vehicle], tuple(self.names(stops))
            load = self._given.get((floor, names))
            load = load or self._goods.placements(solution.spots[pieces], floor)
            routes.append(Route(vehicle=self.problem.vehicles[vehicle].id, stops=names, load=load))
        return routes

    def names(self, places: Array) -> list[str]:
        """The ids of these customers."""
        return [self.problem.customers[k - self.first_customer].id for k in places.tolist()]
