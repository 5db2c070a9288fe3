"""One thread's route search, driven from Python in short slices."""

import math

import numpy as np

from ...runtime.records import Array
from ..budget import WORK_PER_SECOND, Budget
from ..packing.load_cache import forget
from ..problem_data import ProblemData, count_customers
from ..regions import Region
from ..solution import Solution, blank_spots, stops_of, tours_in
from .absence import AbsencePrice
from .annealing import anneal
from .best_plan import install_routes, write_columns
from .cooling import HOT, Cooling, heated, temperature
from .move_sizes import size_moves
from .state import new_search, work_done

_FIRST_FLOOR = -8.0  # of the load estimate; low, since it rises far faster than it falls
_SERVE_ALL_EVERY = 6  # runs from a good plan
_PROHIBITIVE = 1e30
# Passing a limit by one typical customer's worth costs this many typical legs: dear at first, so
# that a valid plan comes early, and never so cheap that the search forgets the limit.
_FIRST_PRICE, _LEAST_PRICE = 10, 0.1
_SETTLING_WORK = WORK_PER_SECOND // 20  # between looks at the budget while a first plan is built


class Worker:
    """Anneals one plan at a time, and keeps what it learns about loads from plan to plan.

    `cheapest` is the cost of the best complete plan that it knows of.
    """

    def __init__(self, data: ProblemData, seed: int, cache_bits: int) -> None:
        self._data, self.cheapest = data, math.inf
        self._has_grid = bool(data.cargo.floors["cells_across"].any())
        self.search = search = new_search(data, cache_bits)
        self._control, self._tally = search.control[0], search.tours.tally[0]
        search.control[["random", "estimate_floor"]] = seed, _FIRST_FLOOR
        leg, customers = data.traits["typical_leg"][0], data.places[data.traits["num_depots"][0] :]
        legs, pace = data.legs, data.legs.metric["pace"][0]
        if len(legs.durations):
            pace = legs.durations[-1].mean() / (legs.distances[-1].mean() or 1)
        rate = data.traits["rate"][0]
        prices = np.array([leg / max(1, customers["weight"].mean()), rate / (pace or 1), rate, leg])
        search.least_prices[0], search.tours.prices[0] = (
            tuple(_LEAST_PRICE * prices),
            tuple(_FIRST_PRICE * prices),
        )
        self._absence, self._num_runs = AbsencePrice(data, search), 0

    def adopt(self, region: Region, budget: Budget, with_prizes: bool = False) -> None:
        """Take over a region, and put its absent customers wherever they keep all limits.

        Only `with_prizes` does that include those who may be left out, at whatever cost.
        """
        traits, self._num_runs = self._data.traits[0], self._num_runs + 1
        self._absence.start_run(self._num_runs, self.cheapest < math.inf)
        self._install(region)
        prices = self.search.tours.prices
        usual = prices.copy()
        has_quota = traits["min_stops"] > 1 or traits["all_vehicles"]
        prices[0] = *[_PROHIBITIVE] * 3, usual["fault"][0] if has_quota else _PROHIBITIVE
        self._control["absence_price"] = math.sqrt(_PROHIBITIVE)
        self._settle(np.zeros(0, int), budget)
        if with_prizes:
            self._settle(np.flatnonzero(self.search.customers["is_left_out"]), budget)
        prices[:] = usual

    def _settle(self, others: Array, budget: Budget) -> None:
        """Give these customers, and then each absent one, a turn of its own."""
        first = int(self._tally["num_absent"])
        self.search.lists.absent[first : first + len(others)] = others
        self._control["num_unsettled"], self._control["num_lured"] = first + len(others), 1
        while self._control["num_unsettled"] and not budget.is_cut_short:
            self._run(_SETTLING_WORK)

    def anneal(self, region: Region, cooling: Cooling, budget: Budget) -> tuple[Solution, Solution]:
        """Returns where the run ends, which may pass limits, and the best that passed none."""
        if cooling.start == 0:
            # Some routes pay only when they are full, so some runs start by serving everybody.
            is_due = self._num_runs % (2 if cooling.heat == HOT else _SERVE_ALL_EVERY) == 0
            self.adopt(region, budget, is_due and bool(self._data.traits["has_prizes"][0]))
        else:
            self._install(region)
        size_moves(self._control, int(self._tally["num_routes"]), self._has_grid)
        heat = heated(cooling.heat, self._control["stops_per_route"])
        last, leg = cooling.start, self._data.traits["typical_leg"][0]
        for used, work in budget.slices(lambda: work_done(self.search)):
            progress = cooling.start + used * (cooling.end - cooling.start)
            self._absence.advance(progress, progress - last, self.cheapest < math.inf)
            self._control["temperature"], last = leg * temperature(heat, progress), progress
            self._run(work)
        columns = np.zeros_like(self.search.best.columns)
        columns["route"] = -1
        write_columns(self.search.tours, columns)
        return self._solution(columns, self.search.tours.spots), self.best()

    def note_plan(self, cost: float) -> None:
        """A complete plan of this cost is known, so absent customers are less urgent."""
        self.cheapest = min(self.cheapest, cost)

    def best(self) -> Solution:
        """The best routes within all limits in the last region; none if there never were any."""
        if self._control["best_cost"] == math.inf:
            return Solution.of(self._data, (), blank_spots(self._data))
        return self._solution(*self.search.best)

    def _solution(self, columns: Array, spots: Array) -> Solution:
        return Solution.of(self._data, tours_in(columns), spots.copy())

    def _install(self, region: Region) -> None:
        search, tours, stops = self.search, self.search.tours, stops_of(region.tours)
        # The last of the list is settled first: large and remote customers have the least choice.
        places = self._data.places[region.absent]
        order = np.argsort(places["remoteness"] * (0.5 + places["size"]), kind="stable")
        has_prize = places["prize"] < math.inf
        absent, left_out = region.absent[order[~has_prize[order]]], region.absent[has_prize]
        members = np.concatenate((stops, absent, left_out))
        search.lists.members[: len(members)], search.lists.absent[: len(absent)] = members, absent
        search.customers[["absent_slot", "is_left_out", "is_stale"]] = -1, False, False
        search.best.columns["route"], search.best.spots[:] = -1, region.spots
        search.customers["is_left_out"][left_out] = True
        search.customers["absent_slot"][absent] = np.arange(len(absent))
        search.control[["num_members", "num_unsettled", "num_stale"]] = len(members), 0, 0
        size_moves(self._control, len(region.tours), self._has_grid)
        search.control[["best_absent", "best_cost"]] = len(members) + 1, math.inf

        tours.routes[:], tours.spare[:], tours.spots[:] = 0, region.counts, region.spots
        tours.stops["route"] = tours.stops["home_route"] = -1
        tours.tally[["num_vacant", "num_broken"]] = tours.tally["breaches"] = tours.is_vacant[:] = 0
        tours.tally[["num_absent", "cost"]] = len(absent), region.other_cost
        vehicles = np.array([vehicle for vehicle, _ in region.tours], np.int64)
        ends = np.cumsum([0, *(len(tour) for _, tour in region.tours)])
        install_routes(self._data, search, vehicles, ends, stops)

    def _run(self, work: int) -> None:
        if not anneal(self._data, self.search, work):
            forget(self.search.packer.cache)
        num_customers = count_customers(self._data)
        if self._control["num_members"] == num_customers and self._control["best_absent"] == 0:
            self.note_plan(float(self._control["best_cost"]))
