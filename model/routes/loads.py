"""All that a proof knows about which routes load. It lasts through all its phases."""

from collections.abc import Sequence

from ...instances import Loading, Route, Vehicle
from ...instances.solver_types import Loader
from ...verify.gate import LimitCheck
from ..floor.search import FITS, IMPOSSIBLE, UNKNOWN, Verdict
from .axle_answers import AxleAnswers
from .columns import Tour
from .fleet import Fleet
from .floor_answers import FloorAnswers
from .goods import goods_on
from .sequence_table import new_table
from .sequences import batch_of, new_checker, note_batch

_VERDICTS = {"fits": FITS, "impossible": IMPOSSIBLE, "unknown": UNKNOWN}


class Loads:
    """`goods` and `answers` are by type. Types with one size of floor share what geometry decides.

    `axles` has the further answers for the types that have axles.
    """

    def __init__(self, fleet: Fleet, packer: Loader | None) -> None:
        self._fleet, problem, table = fleet, fleet.problem, new_table(fleet.size)
        self._limits = LimitCheck(problem)
        # Whoever is left out needs no floor.
        types = [*fleet.vehicles, *[Vehicle(id="-", depot="-")] * len(fleet.omissions)]
        floors = {(v.length, v.width): v.model_copy(update={"axles": None}) for v in types}
        goods = {size: goods_on(problem, v, k, table) for k, (size, v) in enumerate(floors.items())}
        answers = {
            size: FloorAnswers(problem, v, goods[size], packer) for size, v in floors.items()
        }
        self.goods = [goods[v.length, v.width] for v in types]
        self.answers = [answers[v.length, v.width] for v in types]
        self.axles: dict[int, AxleAnswers] = {}
        alike: dict[object, int] = {}
        for v, vehicle in enumerate(fleet.vehicles):
            if vehicle.axles:
                first = alike.setdefault((vehicle.length, vehicle.width, vehicle.axles), v)
                floor = self.goods[v].floor.copy()
                floor["axle_number"] = len(floors) + first
                self.goods[v] = self.goods[v]._replace(floor=floor)
                self.axles[v] = self.axles.get(first) or AxleAnswers(
                    problem, vehicle, self.goods[v], packer
                )

    def note_loaded(self, tours: Sequence[Tour]) -> None:
        """These routes are known to load, so they need no search."""
        for v, goods in enumerate(self.goods):
            note_batch(goods, new_checker(), batch_of([s for w, s in tours if w == v], FITS))

    def note_load(self, tour: Tour, route: Route) -> None:
        """Keep a valid load on axles, which might be hard to find again."""
        if tour[0] in self.axles:
            self.axles[tour[0]].known[tuple(tour[1])] = Loading("fits", route.load or ())

    def balanced(self, tour: Tour, seconds: float) -> Verdict:
        """The verdict on a route of a vehicle with axles."""
        return _VERDICTS[self.axles[tour[0]].decide(tuple(tour[1]), seconds).status]

    def settle(self, tour: Tour, seconds: float) -> tuple[Verdict, Route | None]:
        """Whether the route is valid and, if it is, the route with its load.

        The prover's sums are lenient, so here the audit has the last word on the limits. An
        omission gives a route without stops.
        """
        (v, stops), fleet = tour, self._fleet
        if v >= len(fleet.vehicles):
            return FITS, Route(vehicle=fleet.vehicles[0].id, stops=())
        customers = [fleet.problem.customers[stop] for stop in stops]
        if not self._limits.accepts(fleet.vehicles[v], customers):
            return IMPOSSIBLE, None
        loading = self.answers[v].decide(tuple(stops), seconds)
        if v in self.axles and loading.status != "impossible":
            loading = self.axles[v].decide(tuple(stops), seconds)
        if loading.status != "fits":
            return _VERDICTS[loading.status], None
        names = tuple(customer.id for customer in customers)
        return FITS, Route(vehicle=fleet.vehicles[v].id, stops=names, load=loading.load)
