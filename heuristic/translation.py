"""Between a problem's own plans and the solutions that the search works on."""

from collections.abc import Iterable, Sequence

from ..instances import Placement, Problem, Route
from ..runtime.records import Array, ranges
from .goods import Goods
from .problem_data import build_problem_data
from .solution import Solution, blank_spots


class Translation:
    """A problem as arrays, and the way back."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._places = problem.places
        self._goods = Goods(problem.vehicles, problem.customers, problem.rules, len(problem.depots))
        self._items = {name: k for k, name in enumerate(self._goods.ids)}
        self.data = build_problem_data(problem, self._goods)

    def solution_of(self, routes: Sequence[Route]) -> Solution:
        """Routes that have passed the audit, as a solution."""
        vehicles = {vehicle.id: v for v, vehicle in enumerate(self.problem.vehicles)}
        places = {place.id: k for k, place in enumerate(self._places)}
        spots = blank_spots(self.data)
        self.write_spots((placement for route in routes for placement in route.load or ()), spots)
        tours = [(vehicles[r.vehicle], [places[stop] for stop in r.stops]) for r in routes]
        return Solution.of(self.data, tours, spots)

    def write_spots(self, load: Iterable[Placement], spots: Array) -> None:
        """Put placements where their pieces are kept."""
        next_piece = self.data.cargo.first_pieces.copy()
        for placement in load:
            item = self._items[placement.item]
            spots[next_piece[item]] = self._goods.spot(item, placement)
            next_piece[item] += 1

    def routes_of(self, solution: Solution) -> list[Route]:
        """The solution's routes, by vehicle type and then by first stop."""
        routes = []
        for vehicle, stops in sorted(solution.tours, key=lambda tour: (tour[0], tour[1][0])):
            places = self.data.places[stops]
            pieces = ranges(places["first_piece"], places["num_pieces"])
            routes.append(
                Route(
                    vehicle=self.problem.vehicles[vehicle].id,
                    stops=tuple(self.names(stops)),
                    load=self._goods.placements(solution.spots[pieces]),
                )
            )
        return routes

    def names(self, places: Array) -> list[str]:
        """The ids of these places."""
        return [self._places[k].id for k in places]
