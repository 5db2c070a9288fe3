"""One thread's route search, driven from Python in short slices."""

import math

import numpy as np

from ...runtime.records import Array
from ..budget import WORK_PER_SECOND, Budget
from ..packing.load_cache import forget
from ..problem_data import ProblemData
from ..regions import Region
from ..solution import Solution, blank_spots, stops_of, tours_in
from .annealing import anneal, install_routes, write_columns
from .cooling import HOT, Cooling, temperature
from .state import new_search

# Leaving a customer out costs this many times its share of a round trip. The price grows while
# anybody is left out, by the factor e to the power of the second number over a whole run.
_ABSENCE_PRICE, _ABSENCE_GROWTH = 1.4, 5.0
_MOST_ABSENCE_PRICE = 1e6  # far above any detour, and far below the prohibitive price
_ABSENCE_MEMORY = 0.7  # the power of its last price with which a run without a plan starts
_ABSENCE_STEP = 1.001  # of the worth of whoever is absent, at each adjustment
_MOST_COUNTING_PRICE = 10.0  # in a run that values all customers alike
_SERVE_ALL_EVERY = 6  # runs from a good plan
_PROHIBITIVE = 1e30
# Passing a limit by one typical customer's worth costs this many typical legs: dear at first, so
# that a valid plan comes early, and never so cheap that the search forgets the limit.
_FIRST_PRICE, _LEAST_PRICE = 10, 0.1
# The mean number of customers that a ruin removes. It grows with the routes' length, around the
# 10 of Christiaens and Vanden Berghe.
_REMOVED_BASE, _REMOVED_PER_STOP, _FEWEST_REMOVED, _MOST_REMOVED = 5, 0.4, 7, 14
_SETTLING_WORK = WORK_PER_SECOND // 20  # between looks at the budget while a first plan is built


class Worker:
    """Anneals one plan at a time, and keeps what it learns about loads from plan to plan.

    `cheapest` is the cost of the best complete plan that it has had.
    """

    def __init__(self, data: ProblemData, seed: int, cache_bits: int) -> None:
        self._data, self.cheapest = data, math.inf
        self.search = search = new_search(data, cache_bits)
        self._control, self._tally = search.control[0], search.tours.tally[0]
        search.control[["random", "estimate_floor", "absence_price"]] = seed, -1.0, _ABSENCE_PRICE
        leg, customers = data.traits["typical_leg"][0], data.places[data.traits["num_depots"][0] :]
        pace = data.traits["pace"][0] * data.durations[-1].mean() / (data.distances[-1].mean() or 1)
        rate, fixed = data.traits["rate"][0], data.vehicles["fixed_cost"].mean()
        prices = np.array([leg / max(1, customers["weight"].mean()), rate / (pace or 1), rate, leg])
        search.least_prices[0], search.tours.prices[0] = (
            tuple(_LEAST_PRICE * prices),
            tuple(_FIRST_PRICE * prices),
        )
        self._worths = (rate * data.places["remoteness"] + fixed) * data.places["size"] + 2 * leg
        self._flat_worth = rate * data.places["remoteness"].max() + fixed + 2 * leg
        self._num_runs, self._is_counting = 0, False
        self._absence_price = _ABSENCE_PRICE

    def adopt(self, region: Region, budget: Budget, with_prizes: bool = False) -> None:
        """Take over a region, and put its absent customers wherever they keep all limits.

        Only `with_prizes` does that include those who may be left out, at whatever cost.
        """
        # Where a plan may be partial and none is whole, every other run values all customers alike.
        traits, self._num_runs = self._data.traits[0], self._num_runs + 1
        is_short = traits["is_partial"] and self.cheapest == math.inf
        self._is_counting = bool(is_short and self._num_runs > 2 and self._num_runs % 2)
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
        # A fleet that stayed too small in the last run starts the next one at a higher price.
        self._absence_price = max(
            _ABSENCE_PRICE, self._absence_price**_ABSENCE_MEMORY * (self.cheapest == math.inf)
        )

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
        stops_per_route = self._control["num_members"] / max(1, self._tally["num_routes"])
        removed = _REMOVED_BASE + _REMOVED_PER_STOP * stops_per_route
        self._control["mean_removed"] = max(_FEWEST_REMOVED, min(_MOST_REMOVED, removed))
        last = cooling.start
        for used, work in budget.slices(self._work):
            progress = cooling.start + used * (cooling.end - cooling.start)
            growth = _ABSENCE_GROWTH * (progress - last) * (1 if self._tally["num_absent"] else -1)
            most = _MOST_COUNTING_PRICE if self._is_counting else _MOST_ABSENCE_PRICE
            self._absence_price = max(
                _ABSENCE_PRICE, min(most, self._absence_price * math.exp(growth))
            )
            self._control["absence_price"], last = self._absence_price, progress
            self._control["temperature"] = cooling.mean_leg * temperature(cooling.heat, progress)
            self._run(work)
        columns = np.zeros_like(self.search.best.columns)
        write_columns(self.search, columns)
        return self._solution(columns, self.search.tours.spots), self.best()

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
        search.customers[["absent_slot", "is_left_out"]] = -1, False
        search.customers["is_left_out"][left_out] = True
        search.customers["worth"] = self._flat_worth if self._is_counting else self._worths
        search.control["absence_step"] = 1.0 if self._is_counting else _ABSENCE_STEP
        search.customers["absent_slot"][absent] = np.arange(len(absent))
        search.control[["num_members", "num_unsettled"]] = len(members), 0
        search.control[["best_absent", "best_cost"]] = len(members) + 1, math.inf

        tours.routes[:], tours.spare[:], tours.spots[:] = 0, region.counts, region.spots
        tours.stops["route"] = tours.stops["home_route"] = -1
        tours.tally[["num_routes", "num_broken"]] = 0
        tours.tally[["num_absent", "cost"]] = len(absent), region.other_cost
        vehicles = np.array([vehicle for vehicle, _ in region.tours], np.int64)
        ends = np.cumsum([0, *(len(tour) for _, tour in region.tours)])
        install_routes(self._data, search, vehicles, ends, stops)

    def _run(self, work: int) -> None:
        if not anneal(self._data, self.search, work):
            forget(self.search.packer.cache)
        num_customers = len(self._data.places) - self._data.traits["num_depots"][0]
        if self._control["num_members"] == num_customers and self._control["best_absent"] == 0:
            self.cheapest = min(self.cheapest, float(self._control["best_cost"]))

    def _work(self) -> int:
        return int(self._tally["work"] + self.search.packer.beam.task["work"][0])
