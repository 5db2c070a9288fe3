"""All that a proof knows about which routes load. It lasts through all its phases."""

from collections.abc import Sequence

from ...instances import Route
from ...instances.solver_types import Loader
from ...verify.gate import LimitCheck
from ..floor.search import FITS, IMPOSSIBLE, UNKNOWN, Verdict
from .columns import Tour
from .fleet import Fleet
from .floor_answers import FloorAnswers
from .goods import goods_on
from .sequence_table import new_table
from .sequences import batch_of, new_checker, note_batch


class Loads:
    """`goods` and `answers` are by vehicle type. Types with one size of floor share theirs."""

    def __init__(self, fleet: Fleet, packer: Loader | None) -> None:
        self._fleet, problem, table = fleet, fleet.problem, new_table(fleet.size)
        self._limits = LimitCheck(problem)
        floors = {(v.length, v.width): v for v in fleet.vehicles}
        goods = {size: goods_on(problem, v, k, table) for k, (size, v) in enumerate(floors.items())}
        answers = {
            size: FloorAnswers(problem, v, goods[size], packer) for size, v in floors.items()
        }
        self.goods = [goods[v.length, v.width] for v in fleet.vehicles]
        self.answers = [answers[v.length, v.width] for v in fleet.vehicles]

    def note_loaded(self, tours: Sequence[Tour]) -> None:
        """These routes are known to load, so they need no search."""
        for v, goods in enumerate(self.goods):
            note_batch(goods, new_checker(), batch_of([s for w, s in tours if w == v], FITS))

    def settle(self, tour: Tour, seconds: float) -> tuple[Verdict, Route | None]:
        """Whether the route is valid and, if it is, the route with its load.

        The prover's sums are lenient, so here the audit has the last word on the limits.
        """
        (v, stops), fleet = tour, self._fleet
        customers = [fleet.problem.customers[stop] for stop in stops]
        if not self._limits.accepts(fleet.vehicles[v], customers):
            return IMPOSSIBLE, None
        loading = self.answers[v].decide(tuple(stops), seconds)
        if loading.status != "fits":
            return IMPOSSIBLE if loading.status == "impossible" else UNKNOWN, None
        names = tuple(customer.id for customer in customers)
        return FITS, Route(vehicle=fleet.vehicles[v].id, stops=names, load=loading.load)
