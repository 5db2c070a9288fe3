"""The paper's swarm, on routes alone: the quantum step, two mutations, and what is kept."""

import math
from typing import NamedTuple

import numpy as np

from ...runtime.bundles import bundle
from ...runtime.jit import compiled, kernel
from ...runtime.records import Array, Record
from ...runtime.rng import below, uniform
from ..problem_data import ProblemData
from .decoding import DEPOT, VEHICLE, Fleet, decode
from .fitness import Experience

TOLERANCE = 3.0  # typical legs by which a particle may be less fit than the leader


@bundle
class Particles(NamedTuple):
    """The particles, and the best position that each has had."""

    positions: Array
    fitness: Array
    bests: Array
    best_fitness: Array
    guides: Array  # the global best and the mean best


def new_particles(fleet: Fleet, size: int, rng: np.random.Generator) -> Particles:
    """Particles at random, none of them evaluated yet."""
    positions = rng.random((size, 3, len(fleet.calls)))
    positions[:, DEPOT] = positions[:, DEPOT] * len(fleet.depots) - 0.5
    counts = fleet.depots["count"][np.floor(positions[:, DEPOT] + 0.5).astype(int)]
    positions[:, VEHICLE] = positions[:, VEHICLE] * counts - 0.5
    unknown = np.full(size, np.inf)
    return Particles(positions, unknown, positions.copy(), unknown.copy(), positions[[0, 0]])


@kernel
def choose_guides(particles: Particles, tolerance: float) -> None:
    """The global best; and equation 16: mbest is the particle whose fitness is nearest the mean."""
    mean, leader, middle = 0.0, 0, 0
    for fitness in particles.fitness:
        mean += fitness / len(particles.fitness)
    for p in range(len(particles.fitness)):
        if particles.best_fitness[p] < particles.best_fitness[leader]:
            leader = p
        if abs(particles.fitness[p] - mean) < abs(particles.fitness[middle] - mean):
            middle = p
    _copy(particles.bests[leader], particles.guides[0])
    # Vehicles are mere labels, so a particle far from the leader can learn nothing from it.
    for p in range(len(particles.fitness)):
        if particles.best_fitness[p] > particles.best_fitness[leader] + tolerance:
            particles.best_fitness[p] = particles.best_fitness[leader]
            _copy(particles.bests[leader], particles.bests[p])
    _copy(particles.positions[middle], particles.guides[1])


@kernel
def quantum_value(
    x: float, guides: tuple[float, float, float], phi: float, u: float, signed_alpha: float
) -> float:
    """Equations 17 and 18 for one dimension, given its personal, global and mean best."""
    personal_best, global_best, mean_best = guides
    attractor = phi * personal_best + (1 - phi) * global_best
    return attractor + signed_alpha * abs(mean_best - x) * math.log(1 / u)


def alpha_at(generation: int, num_generations: int, start: float, end: float) -> float:
    """Equation 19: alpha falls in a straight line over the run."""
    return start - (start - end) * generation / max(1, num_generations - 1)


@kernel
def exchange(fleet: Fleet, particle: Array, source: Record, is_within_route: bool) -> None:
    """Swap the places of two random customers: of one route, or of two. `fleet` must be decoded."""
    first = _random_customer(fleet, _random_route(fleet, source, -1), source, -1)
    listing = fleet.calls[first].listing
    if not is_within_route:
        listing = _random_route(fleet, source, listing)
    second = _random_customer(fleet, listing, source, first) if listing >= 0 else -1
    for row in range(3 if second >= 0 else 0):
        particle[row, first], particle[row, second] = particle[row, second], particle[row, first]


@compiled
def _random_route(fleet: Fleet, source: Record, other_than: int) -> int:
    chosen, seen = -1, 0
    for k in range(len(fleet.listings)):
        if fleet.listings[k].first >= 0 and k != other_than:
            seen += 1
            chosen = k if below(source, seen) == 0 else chosen
    return chosen


@compiled
def _random_customer(fleet: Fleet, listing: int, source: Record, other_than: int) -> int:
    chosen, seen, c = -1, 0, fleet.listings[listing].first
    while c >= 0:
        if c != other_than:
            seen += 1
            chosen = c if below(source, seen) == 0 else chosen
        c = fleet.calls[c].following
    return chosen


@kernel
def move_particles(
    data: ProblemData,
    fleet: Fleet,
    experience: Experience,
    particles: Particles,
    chosen: tuple[int, int],
    alpha: float,
    tolerance: float,
) -> None:
    """For a range of particles: the quantum step, unless one is new, and then the two mutations."""
    source = fleet.source[0]
    for p in range(*chosen):
        x, best, guides = particles.positions[p], particles.bests[p], particles.guides
        for row in range(3 if particles.fitness[p] < np.inf else 0):
            for c in range(len(fleet.calls)):
                own = (best[row, c], guides[0, row, c], guides[1, row, c])
                if own[0] == own[1] and own[2] == x[row, c]:  # So it is in most dimensions.
                    x[row, c] = own[0]
                    continue
                signed = alpha if uniform(source) < 0.5 else -alpha
                x[row, c] = quantum_value(x[row, c], own, uniform(source), uniform(source), signed)
        if _judge(data, fleet, experience, particles, p) > particles.best_fitness[p] + tolerance:
            _copy(best, x)
            decode(data, fleet, experience, x)
        for is_within_route in (False, True):
            exchange(fleet, x, source, is_within_route)
            particles.fitness[p] = _judge(data, fleet, experience, particles, p)


@compiled
def _judge(
    data: ProblemData, fleet: Fleet, experience: Experience, particles: Particles, p: int
) -> float:
    """The particle's fitness. Its position becomes its best unless it is worse."""
    fitness = decode(data, fleet, experience, particles.positions[p])
    if fitness <= particles.best_fitness[p]:
        particles.best_fitness[p] = fitness
        _copy(particles.positions[p], particles.bests[p])
    return fitness


@compiled
def _copy(source: Array, target: Array) -> None:
    for row in range(3):
        for c in range(source.shape[1]):
            target[row, c] = source[row, c]
