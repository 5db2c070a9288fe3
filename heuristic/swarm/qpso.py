"""The default method: a quantum swarm whose particles anneal, with route recombination."""

import math
from dataclasses import replace

import numpy as np

from ..budget import Budget
from ..problem_data import ProblemData, count_customers
from ..regions import merge, one_vehicle_fewer, split, whole
from ..search.cooling import HOT, WARM, Cooling
from ..search.worker import Worker
from ..settings import SwarmSettings
from ..solution import Solution, best_of, blank_spots, vehicles_used
from . import schedule
from .particles import mean_best, quantum_step
from .recombining import Recombination
from .worker_pool import WorkerPool

_ALPHA_FALL = 0.5  # equation 19: alpha falls from 1 by this much over the run
_LEAN_HEAT = 0.4  # for the particle that does without a vehicle


class Swarm:
    """One solve. `best` may be read at any time, also after an interruption."""

    def __init__(
        self, data: ProblemData, pool: WorkerPool, settings: SwarmSettings, rng: np.random.Generator
    ) -> None:
        self._data, self._pool, self._settings, self._rng = data, pool, settings, rng
        self._num_customers = count_customers(data)
        self._recombination, self._first_heat = Recombination(data, pool, rng), HOT
        self.best = Solution.of(data, (), blank_spots(data))

    @property
    def cheapest(self) -> float:
        """The best cost so far, also in runs that are still going; infinity without a plan."""
        settled = self.best.cost if self.best.is_plan(self._data) else math.inf
        running = min(worker.cheapest for worker in self._pool.workers)
        return running if len(self.best.missing) and running < math.inf else min(settled, running)

    def start_from(self, solution: Solution, budget: Budget) -> None:
        """Put the customers that `solution` leaves out wherever they fit."""
        self.best = best_of(self.best, solution)
        # A whole plan is a start to build on, which the full heat would melt.
        self._first_heat = HOT if len(solution.missing) or not solution.tours else WARM
        self._pool.map(Worker.adopt, [(whole(self._data, solution), budget)])
        self.best = best_of(self.best, self._pool.workers[0].best())

    def run(self, budget: Budget, num_generations: int | None) -> None:
        """Search until the budget or the generations are used up."""
        num_workers, fixed = len(self._pool.workers), self._settings.num_particles
        size, count = schedule.swarm_size(self._num_customers, budget.seconds, num_workers, fixed)
        count = count if num_generations is None else num_generations
        particles = [self.best] * size
        for progress, part in budget.generations(count, schedule.first_share(count)):
            particles = self._generation(particles, progress, part)

    def _generation(
        self, particles: list[Solution], progress: float, budget: Budget
    ) -> list[Solution]:
        """Move every particle, anneal it, and recombine. Returns the new personal bests."""
        num_stops = self._num_customers - len(self.best.absent) + len(self.best.missing)
        share = schedule.recombining_share(num_stops, len(self.best.tours), progress == 0)
        share *= self._settings.recombination
        if progress == 0 and self._num_customers >= schedule.TOGETHER_FROM:
            self._anneal_together(self._first_heat, budget.part(1 - share))
            particles = [self.best] * len(particles)
        else:
            particles = self._anneal_apart(particles, progress, budget.part(1 - share))
        if not self.best.is_plan(self._data):
            self._anneal_together(WARM, budget.part(share))
        else:
            for solution in self._recombination.steps(self.best, budget.part(share)):
                self.best = solution
        particles[particles.index(best_of(*particles))] = self.best
        return particles

    def _anneal_apart(
        self, particles: list[Solution], progress: float, budget: Budget
    ) -> list[Solution]:
        """Each particle takes its quantum step and is annealed by one worker."""
        num_workers, middle = len(self._pool.workers), mean_best(particles)
        each = budget.part(1 / math.ceil(len(particles) / num_workers))
        alpha = 1 - _ALPHA_FALL * progress
        jobs, particles = [], particles.copy()
        # Where particles are many, the last one tries to do without a vehicle.
        has_spare = progress > 0 and len(particles) > max(2, num_workers)
        lean_fleet = one_vehicle_fewer(self._data, self.best) if has_spare else None
        for k, position in enumerate(particles):
            heat, fleet, starts_afresh = WARM * alpha, self._data.vehicles["count"], False
            if progress == 0:
                heat = self._first_heat
            elif lean_fleet is not None and k == len(particles) - 1:
                heat, fleet = _LEAN_HEAT, lean_fleet
                starts_afresh = bool((vehicles_used(self._data, position.tours) > fleet).any())
            elif k >= num_workers and any(p.rank == position.rank for p in particles[:k]):
                starts_afresh = True  # A copy of another particle adds nothing to the swarm.
            elif self._settings.quantum_step:
                position = quantum_step(self._data, position, self.best, middle, alpha, self._rng)
            if starts_afresh:
                position = particles[k] = Solution.of(self._data, (), position.spots)
                heat = HOT
            jobs.append((replace(whole(self._data, position), counts=fleet), Cooling(heat), each))
        found = [best for _, best in self._pool.map(Worker.anneal, jobs)]
        self.best = best_of(self.best, *found)
        return [best_of(old, new) for old, new in zip(particles, found, strict=True)]

    def _anneal_together(self, heat: float, budget: Budget) -> None:
        """All workers anneal one plan, each its own region, with new borders in every round."""
        current = self.best
        for start, end, each in budget.rounds(
            schedule.num_rounds(self._num_customers, budget.seconds)
        ):
            cooling = Cooling(heat, start, end)
            regions = split(self._data, current, len(self._pool.workers), self._rng)
            jobs = [(region, cooling, each) for region in regions]
            found = self._pool.map(Worker.anneal, jobs)
            current = merge(self._data, [now for now, _ in found])
            self.best = best_of(self.best, merge(self._data, [best for _, best in found]))
            if self.best.is_plan(self._data) and not len(self.best.missing):
                for worker in self._pool.workers:
                    worker.note_plan(self.best.cost)
