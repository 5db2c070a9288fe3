"""A route's fitness: its cost, the limits that it passes, and what earlier runs found of loads."""

import math
from typing import NamedTuple

import numpy as np

from ...runtime.bundles import bundle
from ...runtime.jit import compiled, inlined
from ...runtime.records import Array, Record, record, wide
from ...runtime.rng import scramble
from ..legs import drive, length
from ..problem_data import ProblemData
from ..time_windows import excess, join, overtime, visit

UNTRIED, LOADED, FAILED = range(3)

_STEEPNESS, _EVEN_FILL = 20.0, 0.8  # log-odds per whole floor; the fill that loads half the time
_FAILURE = 2.0  # what a failed route pays beyond an untried one
_LEARNING_RATE = 0.01
_VERDICT_BITS = 20

WEIGHTS = record(limits="f8", loading="f8")
VERDICT = record(key="u8", state="i8")
LISTING = record(
    vehicle="i8",
    depot="i8",  # the numbers that stand for it in a particle
    number="i8",
    first="i8",  # customer; the rest is of its route:
    weight="f8",
    area="f8",
    cost="f8",
    violation="f8",
    fitness="f8",
    key="u8",
)


@bundle
class Experience(NamedTuple):
    """The weights of the penalties, and what the runs so far have learnt."""

    weights: Array
    verdicts: Array  # a hash table, in which a new route displaces an old one
    bulks: Array  # the area that each place's goods are found to need


def new_experience(data: ProblemData, penalty: float) -> Experience:
    """Before the first run, in which loading has no weight."""
    verdicts = np.zeros(1 << _VERDICT_BITS, VERDICT)
    return Experience(np.array([(penalty, 0)], WEIGHTS), verdicts, data.places["area"].copy())


def verdicts_of(experience: Experience, keys: Array) -> Array:
    """The state of each of these routes."""
    found = experience.verdicts[keys % np.uint64(len(experience.verdicts))]
    return np.where(found["key"] == keys, found["state"], UNTRIED)


def learn(experience: Experience, key: int, stops: Array, floor_area: float, fits: bool) -> None:
    """Remember a route, and shift the bulks of its customers towards the outcome."""
    experience.verdicts[key % len(experience.verdicts)] = key, LOADED if fits else FAILED
    odds = _STEEPNESS * (_EVEN_FILL - experience.bulks[stops].sum() / floor_area)
    chance = (1 + math.tanh(odds / 2)) / 2
    experience.bulks[stops] *= 1 - _LEARNING_RATE * (fits - chance)


@compiled
def rate(data: ProblemData, experience: Experience, listing: Record, calls: Array) -> None:
    """Measure the route of one vehicle.

    Each limit that it passes counts 1, plus the minutes, the distance, or the percentage of weight
    or area by which it does. So does each fault: a stop too few or barred, a leg without a road.
    """
    traits, vehicle, weights = data.traits[0], data.vehicles[listing.vehicle], experience.weights[0]
    last, c, key = wide(vehicle.depot), listing.first, vehicle.floor_key
    lacking = traits.min_stops if c >= 0 or vehicle.is_required else 0
    stretch, distance, weight, area, bulk, violation = (
        visit(data.places[last]),
        0.0,
        0.0,
        0.0,
        0.0,
        0.0,
    )
    while listing.first >= 0:
        here = c + traits.num_depots if c >= 0 else wide(vehicle.depot)
        place, leg = data.places[here], length(data.legs, last, here)
        if traits.has_times:
            stretch = join(stretch, drive(data.legs, last, here, leg), visit(place))
        distance, weight, area = distance + leg, weight + place.weight, area + place.area
        bulk, key = bulk + experience.bulks[here], scramble(key + place.key)
        violation += data.is_barred[listing.vehicle, here] + (leg >= data.legs.metric[0].no_road)
        if c < 0:
            break
        last, c, lacking = here, calls[c].following, lacking - 1
    violation += max(0, lacking) + load_violation(vehicle, weight, area)
    violation += _counted(overtime(stretch, vehicle)) + _counted(
        excess(distance, vehicle.max_distance)
    )
    listing.weight, listing.area, listing.key, listing.violation = weight, area, key, violation
    listing.cost = vehicle.fixed_cost * (listing.first >= 0) + vehicle.distance_cost * distance
    listing.fitness = listing.cost + weights.limits * violation
    if weights.loading and area:
        listing.fitness += weights.loading * _doubt(experience, key, bulk / vehicle.area)


@inlined
def load_violation(vehicle: Record, weight: float, area: float) -> float:
    """The part of a route's violation that its order does not change."""
    overweight = 100 * max(weight - vehicle.max_weight, 0.0) / max(weight, 1.0)
    return _counted(overweight) + _counted(100 * max(area - vehicle.area, 0.0) / vehicle.area)


@inlined
def _counted(amount: float) -> float:
    return 1 + amount if amount > 0 else 0.0


@inlined
def _doubt(experience: Experience, key: np.uint64, fill: float) -> float:
    """Nothing for a route that has loaded; else minus the logarithm of its chance to."""
    verdict = experience.verdicts[wide(key) & (len(experience.verdicts) - 1)]
    state = verdict.state if verdict.key == key else UNTRIED
    if state == LOADED:
        return 0.0
    against = _STEEPNESS * (fill - _EVEN_FILL)
    return max(against, 0.0) + math.log(1 + math.exp(-abs(against))) + _FAILURE * (state == FAILED)
