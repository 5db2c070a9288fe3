"""The paper's swarm, on routes alone: decoding, fitness, the quantum step and two mutations.

A particle holds the last three rows of the paper's 4 x n matrix; the first is the column's number.
"""

import math
from typing import NamedTuple

import numpy as np

from ...runtime.jit import compiled, inlined, kernel
from ...runtime.records import Array, Record, record, wide
from ...runtime.rng import below, uniform
from ..problem_data import ProblemData
from ..time_windows import excess, join, overtime, visit

DEPOT, VEHICLE, POSITION = range(3)

SOURCE = record(random="u8")
DEPOT_FLEET = record(first="i8", count="i8")
LISTING = record(vehicle="i8", first="i8")
CALL = record(listing="i8", following="i8")


class Fleet(NamedTuple):
    """Every single vehicle, depot by depot, and the routes of the particle last decoded."""

    depots: Array  # only those that have vehicles
    listings: Array  # each vehicle's type and first customer
    calls: Array  # each customer's vehicle and the customer after it


class Particles(NamedTuple):
    """The particles, and the best position that each has had."""

    source: Array
    positions: Array
    fitness: Array
    bests: Array
    best_fitness: Array
    guides: Array  # the global best, the mean best, and room for a particle before its mutation


def new_fleet(data: ProblemData) -> Fleet:
    """List the vehicles. There must be at least one."""
    order = np.argsort(data.vehicles["depot"], kind="stable")
    types = np.repeat(order, data.vehicles["count"][order])
    _, firsts, counts = np.unique(
        data.vehicles["depot"][types], return_index=True, return_counts=True
    )
    listings = np.zeros(len(types), LISTING)
    listings["vehicle"] = types
    calls = np.zeros(len(data.places) - data.traits["num_depots"][0], CALL)
    return Fleet(np.array(list(zip(firsts, counts, strict=True)), DEPOT_FLEET), listings, calls)


def new_particles(fleet: Fleet, size: int, rng: np.random.Generator) -> Particles:
    """Particles at random, none of them evaluated yet."""
    positions = rng.random((size, 3, len(fleet.calls)))
    positions[:, DEPOT] = positions[:, DEPOT] * len(fleet.depots) - 0.5
    counts = fleet.depots["count"][np.floor(positions[:, DEPOT] + 0.5).astype(int)]
    positions[:, VEHICLE] = positions[:, VEHICLE] * counts - 0.5
    source = np.array([(rng.integers(2**63),)], SOURCE)
    unknown = np.full(size, np.inf)
    return Particles(
        source, positions, unknown, positions.copy(), unknown.copy(), positions[[0, 0, 0]]
    )


@kernel
def decode(fleet: Fleet, particle: Array) -> None:
    """Round depot and vehicle into range, and order each vehicle's customers by position."""
    for listing in fleet.listings:
        listing.first = -1
    for c in range(len(fleet.calls)):
        depot = fleet.depots[_into_range(particle[DEPOT, c], len(fleet.depots))]
        call = fleet.calls[c]
        call.listing = depot.first + _into_range(particle[VEHICLE, c], depot.count)
        before, after = -1, fleet.listings[call.listing].first
        while after >= 0 and particle[POSITION, after] <= particle[POSITION, c]:
            before, after = after, fleet.calls[after].following
        call.following = after
        if before < 0:
            fleet.listings[call.listing].first = c
        else:
            fleet.calls[before].following = c


@inlined
def _into_range(value: float, count: int) -> int:
    return int(max(0.0, min(value + 0.5, count - 1.0)))


@kernel
def measure(data: ProblemData, fleet: Fleet) -> tuple[float, float]:
    """The decoded plan's cost, and by how much it passes its limits.

    Each limit that a route passes counts 1, plus the minutes, the distance, or the percentage of
    weight or area by which it does. So does each fault: an idle vehicle that must drive, a stop
    too few, a barred stop, a leg without a road.
    """
    traits = data.traits[0]
    total = violation = 0.0
    for listing in fleet.listings:
        vehicle = data.vehicles[listing.vehicle]
        if listing.first < 0:
            violation += vehicle.is_required * traits.min_stops
            continue
        lacking = traits.min_stops
        last, c = wide(vehicle.depot), listing.first
        stretch, distance, weight, area = visit(data.places[last]), 0.0, 0.0, 0.0
        while True:
            here = c + traits.num_depots if c >= 0 else wide(vehicle.depot)
            place = data.places[here]
            stretch = join(stretch, data.durations[last, here] * traits.pace, visit(place))
            distance += data.distances[last, here]
            weight, area = weight + place.weight, area + place.area
            violation += data.is_barred[listing.vehicle, here]
            violation += data.distances[last, here] >= traits.no_road
            if c < 0:
                break
            lacking -= 1
            last, c = here, fleet.calls[c].following
        total += vehicle.fixed_cost + vehicle.distance_cost * distance
        violation += max(0, lacking)
        for amount in (
            overtime(stretch, vehicle),
            excess(distance, vehicle.max_distance),
            100 * max(weight - vehicle.max_weight, 0.0) / max(weight, 1.0),
            100 * max(area - vehicle.area, 0.0) / vehicle.area,
        ):
            violation += 1 + amount if amount > 0 else 0.0
    return total, violation


@kernel
def choose_guides(particles: Particles) -> None:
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
def move_particle(
    data: ProblemData, fleet: Fleet, particles: Particles, p: int, alpha: float, penalty: float
) -> None:
    """The quantum step, unless the particle is new; then each mutation, kept if it is no worse."""
    source, x, best = particles.source[0], particles.positions[p], particles.bests[p]
    for row in range(3 if particles.fitness[p] < np.inf else 0):
        for c in range(len(fleet.calls)):
            guides = (best[row, c], particles.guides[0, row, c], particles.guides[1, row, c])
            signed = alpha if uniform(source) < 0.5 else -alpha
            x[row, c] = quantum_value(x[row, c], guides, uniform(source), uniform(source), signed)
    fitness = _fitness(data, fleet, x, penalty)
    for is_within_route in (False, True):
        _copy(x, particles.guides[2])
        exchange(fleet, x, source, is_within_route)
        mutated = _fitness(data, fleet, x, penalty)
        if mutated > fitness:
            _copy(particles.guides[2], x)
            decode(fleet, x)
        fitness = min(fitness, mutated)
    particles.fitness[p] = fitness
    if fitness < particles.best_fitness[p]:
        particles.best_fitness[p] = fitness
        _copy(x, best)


@inlined
def _fitness(data: ProblemData, fleet: Fleet, particle: Array, penalty: float) -> float:
    decode(fleet, particle)
    cost, violation = measure(data, fleet)
    return cost + penalty * violation


@compiled
def _copy(source: Array, target: Array) -> None:
    for row in range(3):
        for c in range(source.shape[1]):
            target[row, c] = source[row, c]
