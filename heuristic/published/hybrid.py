"""GLS-QPSO as published: run the swarm, try to load its elite, and start again if none loads."""

import itertools
import math
from collections.abc import Callable, Iterator

import numpy as np

from ...instances import Problem
from ...instances.errors import input_error
from ...runtime.records import Array, ranges
from ..budget import Budget
from ..problem_data import ProblemData
from ..settings import PaperSettings
from ..solution import Solution, Tour, best_of, blank_spots
from .loading_rules import BOX, load
from .particle_swarm import (
    DEPOT,
    POSITION,
    VEHICLE,
    Fleet,
    Particles,
    alpha_at,
    choose_guides,
    decode,
    measure,
    move_particle,
    new_fleet,
    new_particles,
)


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
        self._fleet = new_fleet(data)
        self.best = start

    @property
    def cheapest(self) -> float:
        """The cost of the answer; infinity while there is none."""
        return self.best.cost if self.best.is_plan(self._data) else math.inf

    def run(self, budget: Budget, iterations: int | None, on_tick: Callable[[], None]) -> None:
        """`iterations` limits the generations of all runs together."""
        settings, left = self._settings, iterations
        restarts = settings.max_restarts
        for _ in itertools.count() if restarts is None else range(restarts + 1):
            generations = (
                settings.num_generations if left is None else min(left, settings.num_generations)
            )
            particles = self._fly(generations, budget, on_tick)
            for particle in elite(particles, settings.best_size):
                if (solution := self._loaded(particle)) is not None:
                    self.best = best_of(self.best, solution)
                    return
            left = None if left is None else left - generations
            if left == 0 or budget.is_cut_short:
                return

    def _fly(self, generations: int, budget: Budget, on_tick: Callable[[], None]) -> Particles:
        settings = self._settings
        particles = new_particles(self._fleet, settings.num_particles, self._rng)
        if self._start.tours:
            particles.positions[0] = position_of(self._data, self._fleet, self._start)
        # Generation -1 only evaluates and mutates the random start.
        for generation in range(-1, generations):
            alpha = alpha_at(generation, generations, settings.alpha_start, settings.alpha_end)
            for p in range(settings.num_particles):
                move_particle(
                    self._data, self._fleet, particles, p, float(alpha), float(settings.penalty)
                )
                if budget.is_cut_short:
                    return particles
            choose_guides(particles)
            on_tick()
        return particles

    def _loaded(self, particle: Array) -> Solution | None:
        """The particle's plan, if it keeps all limits and the paper's rules load every route."""
        data = self._data
        decode(self._fleet, particle)
        if measure(data, self._fleet)[1] > 0:
            return None
        tours, spots = list(tours_of(data, self._fleet)), blank_spots(data)
        for vehicle, stops in tours:
            places = data.places[stops]
            pieces = ranges(places["first_piece"], places["num_pieces"])
            boxes = np.zeros(len(pieces), BOX)
            boxes["item"] = items = spots["item"][pieces]
            boxes["stop"] = np.repeat(np.arange(len(stops)), places["num_pieces"])
            for field in ("width", "length", "may_rotate"):
                boxes[field] = data.cargo.items[field][items]
            floor = data.cargo.floors[data.vehicles["floor"][vehicle]]
            placed = load(floor, boxes, self._is_fragile[items])
            if placed is None:
                return None
            placed = placed[np.argsort(placed["item"], kind="stable")]
            for field in ("is_rotated", "x", "y"):
                spots[field][np.sort(pieces)] = placed[field]
        return Solution.of(data, tours, spots)


def elite(particles: Particles, size: int) -> Iterator[Array]:
    """The best positions of the `size` fittest particles, fittest first."""
    return (particles.bests[p] for p in np.argsort(particles.best_fitness, kind="stable")[:size])


def tours_of(data: ProblemData, fleet: Fleet) -> Iterator[Tour]:
    """The routes of the particle that was decoded last."""
    for vehicle, customer in fleet.listings[fleet.listings["first"] >= 0].tolist():
        stops = []
        while customer >= 0:
            stops.append(customer)
            customer = fleet.calls["following"][customer]
        yield vehicle, np.array(stops) + data.traits["num_depots"][0]


def position_of(data: ProblemData, fleet: Fleet, solution: Solution) -> Array:
    """A particle that decodes to this plan."""
    particle = np.zeros((3, len(fleet.calls)))
    unused = fleet.listings["vehicle"].copy()
    for vehicle, stops in solution.tours:
        listing = np.flatnonzero(unused == vehicle)[0]
        unused[listing] = -1
        depot = np.searchsorted(fleet.depots["first"], listing, side="right") - 1
        columns = stops - data.traits["num_depots"][0]
        particle[DEPOT, columns] = depot
        particle[VEHICLE, columns] = listing - fleet.depots["first"][depot]
        particle[POSITION, columns] = np.arange(len(stops)) / len(stops)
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
