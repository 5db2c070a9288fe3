"""GLS-QPSO as published: run the swarm, try to load its elite, and start again if none loads."""

import itertools
import math
from collections.abc import Callable, Iterator

import numpy as np

from ...instances import Problem
from ...instances.errors import input_error
from ...runtime.records import Array, Record, ranges
from ..budget import Budget
from ..problem_data import ProblemData
from ..settings import PaperSettings
from ..solution import Solution, Tour, best_of, blank_spots
from .decoding import DEPOT, POSITION, VEHICLE, Fleet, decode, new_fleet
from .fitness import FAILED, UNTRIED, learn, new_experience, verdicts_of
from .loading_rules import BOX, load
from .particle_swarm import (
    TOLERANCE,
    Particles,
    alpha_at,
    choose_guides,
    move_particles,
    new_particles,
)

_FIRST_RUN_SHARE = 0.25  # of the limit at most, so that restarts have time to find loads
_RESTART_SHARE = 0.002  # of the first run's generations, since a restart goes on from the last run
# The weight of doubtful loads, in typical legs. It grows geometrically over so many restarts or
# over that share of the limit, whichever comes first.
_FIRST_WEIGHT, _LAST_WEIGHT, _GROWTH_RESTARTS, _GROWTH_SHARE = 0.1, 30.0, 10_000, 0.6
_CUSTOMERS_PER_CALL = 4000  # of a kernel, which cannot be interrupted


class PaperMethod:
    """One solve. `best` is the answer, or a plan that serves nobody."""

    def __init__(
        self,
        data: ProblemData,
        is_fragile: Array,
        settings: PaperSettings,
        seed: int,
        start: Solution,
    ) -> None:
        self._data, self._is_fragile, self._settings = data, is_fragile, settings
        self._rng, self._start = np.random.default_rng(seed), start
        self._fleet = new_fleet(data, int(self._rng.integers(2**63)))
        self._experience = new_experience(data, settings.penalty)
        self._items, self._leg = blank_spots(data)["item"], float(data.traits["typical_leg"][0])
        self.best = start

    @property
    def cheapest(self) -> float:
        """The cost of the answer; infinity while there is none."""
        return self.best.cost if self.best.is_plan(self._data) else math.inf

    def run(self, budget: Budget, iterations: int | None, on_tick: Callable[[], None]) -> None:
        """`iterations` limits the generations of all runs together."""
        settings, fleet, seconds = self._settings, self._fleet, budget.rest().seconds
        particles = new_particles(fleet, settings.num_particles, self._rng)
        if self._start.tours:
            particles.positions[0] = position_of(self._data, fleet, self._start)
        generations, left = settings.num_generations, math.inf if iterations is None else iterations
        if iterations is not None:
            generations = min(generations, math.ceil(_FIRST_RUN_SHARE * iterations))
        self._fly(particles, generations, budget.ending_after(_FIRST_RUN_SHARE), on_tick)
        for restart in itertools.count():
            loading = budget.with_grace(len(fleet.calls))
            if (solution := self._first_loaded(particles, loading)) is not None:
                self.best = best_of(self.best, solution)
                return
            left -= generations
            if left <= 0 or restart == settings.max_restarts or budget.is_cut_short:
                return
            used = 1 - (left / iterations if iterations else budget.rest().seconds / seconds)
            num_restarts = min(_GROWTH_RESTARTS, settings.max_restarts or _GROWTH_RESTARTS)
            self._reweigh(particles, max((restart + 1) / num_restarts, used / _GROWTH_SHARE))
            generations = int(min(left, math.ceil(_RESTART_SHARE * settings.num_generations)))
            self._fly(particles, generations, budget, on_tick)

    def _fly(
        self, particles: Particles, generations: int, budget: Budget, on_tick: Callable[[], None]
    ) -> None:
        settings, size, tolerance = self._settings, len(particles.fitness), TOLERANCE * self._leg
        state = self._data, self._fleet, self._experience
        stride = 1 + _CUSTOMERS_PER_CALL // len(self._fleet.calls)
        alphas = float(settings.alpha_start), float(settings.alpha_end)
        # Generation -1 only evaluates and mutates the random start.
        for generation in range(-1 if particles.fitness[0] == math.inf else 0, generations):
            alpha = alpha_at(generation, generations, *alphas)
            for p in range(0, size, stride):
                move_particles(*state, particles, (p, min(size, p + stride)), alpha, tolerance)
                if budget.is_cut_short:
                    break
            choose_guides(particles, tolerance)
            on_tick()
            if budget.is_cut_short:
                return

    def _reweigh(self, particles: Particles, progress: float) -> None:
        """Raise the weight of loading, and judge the best positions by all that is now known."""
        growth = (_LAST_WEIGHT / _FIRST_WEIGHT) ** min(1.0, progress)
        self._experience.weights["loading"] = _FIRST_WEIGHT * growth * self._leg
        for p in np.flatnonzero(particles.best_fitness < math.inf):
            particles.best_fitness[p] = self._decode(particles.bests[p])
        choose_guides(particles, TOLERANCE * self._leg)

    def _decode(self, particle: Array) -> float:
        return decode(self._data, self._fleet, self._experience, particle)

    def _first_loaded(self, particles: Particles, budget: Budget) -> Solution | None:
        """The fittest plan of the elite that keeps all limits and that the paper's rules load."""
        listings, seen = self._fleet.listings, set()
        for particle in elite(particles, self._settings.best_size):
            if (bits := particle.tobytes()) in seen:
                continue
            seen.add(bits)
            self._decode(particle)
            if listings["violation"].any():
                continue
            used = np.flatnonzero(listings["first"] >= 0)
            verdicts = verdicts_of(self._experience, listings["key"][used])
            # Every untried route is tried, even after a failure, for the restarts to learn from.
            fits = [self._tries(listings[k], budget) for k in used[verdicts == UNTRIED]]
            if all(fits) and FAILED not in verdicts and (solution := self._loaded()) is not None:
                return solution
        return None

    def _tries(self, listing: Record, budget: Budget) -> bool:
        if budget.is_cut_short:
            return False
        vehicle, stops = tour_of(self._data, self._fleet, listing)
        fits, area = self._load(vehicle, stops) is not None, self._data.vehicles["area"][vehicle]
        learn(self._experience, int(listing["key"]), stops, area, fits)
        return fits

    def _load(self, vehicle: int, stops: Array) -> Array | None:
        data, places = self._data, self._data.places[stops]
        boxes = np.zeros(places["num_pieces"].sum(), BOX)
        boxes["item"] = items = self._items[ranges(places["first_piece"], places["num_pieces"])]
        boxes["stop"] = np.repeat(np.arange(len(stops)), places["num_pieces"])
        for field in ("width", "length", "may_rotate"):
            boxes[field] = data.cargo.items[field][items]
        floor = data.cargo.floors[data.vehicles["floor"][vehicle]]
        return load(floor, boxes, self._is_fragile[items])

    def _loaded(self) -> Solution | None:
        """The plan that was decoded last, with its loads."""
        data = self._data
        tours, spots = list(tours_of(data, self._fleet)), blank_spots(data)
        for vehicle, stops in tours:
            if (placed := self._load(vehicle, stops)) is None:
                return None
            pieces = ranges(data.places["first_piece"][stops], data.places["num_pieces"][stops])
            placed = placed[np.argsort(placed["item"], kind="stable")]
            for field in ("is_rotated", "x", "y"):
                spots[field][np.sort(pieces)] = placed[field]
        return Solution.of(data, tours, spots)


def elite(particles: Particles, size: int) -> Iterator[Array]:
    """The best positions of the `size` fittest particles, fittest first."""
    return (particles.bests[p] for p in np.argsort(particles.best_fitness, kind="stable")[:size])


def tour_of(data: ProblemData, fleet: Fleet, listing: Record) -> Tour:
    """One route of the particle that was decoded last."""
    stops, customer = [], listing["first"]
    while customer >= 0:
        stops.append(customer)
        customer = fleet.calls["following"][customer]
    return int(listing["vehicle"]), np.array(stops) + data.traits["num_depots"][0]


def tours_of(data: ProblemData, fleet: Fleet) -> Iterator[Tour]:
    """All of its routes."""
    return (tour_of(data, fleet, each) for each in fleet.listings[fleet.listings["first"] >= 0])


def position_of(data: ProblemData, fleet: Fleet, solution: Solution) -> Array:
    """A particle that decodes to this plan."""
    particle = np.zeros((3, len(fleet.calls)))
    unused = fleet.listings["vehicle"].copy()
    for vehicle, stops in solution.tours:
        listing = np.flatnonzero(unused == vehicle)[0]
        unused[listing] = -1
        columns = stops - data.traits["num_depots"][0]
        particle[DEPOT, columns] = fleet.listings["depot"][listing]
        particle[VEHICLE, columns] = fleet.listings["number"][listing]
        particle[POSITION, columns] = np.arange(len(stops))
    return particle


def check_rules(problem: Problem) -> None:
    """Refuse what the published method has no means for."""
    features = {
        "prizes": any(customer.prize is not None for customer in problem.customers),
        "partial plans": problem.rules.partial,
        "axles": any(vehicle.axles for vehicle in problem.vehicles),
    }
    if used := [name for name, is_used in features.items() if is_used]:
        message = f"method paper cannot plan with {' or '.join(used)}; use the default method"
        raise input_error(problem.name, message)
