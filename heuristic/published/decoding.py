"""From a particle to routes.

A particle holds the last three rows of the paper's 4 x n matrix; the first is the column's number.
A column of whole numbers names a depot, a vehicle and a position. A number between two others names
none, so that customer goes where it adds least to the fitness, and its column is rewritten.
"""

import math
from typing import NamedTuple

import numpy as np

from ...runtime.bundles import bundle
from ...runtime.jit import compiled, inlined, kernel
from ...runtime.records import Array, Record, record, wide
from ...runtime.rng import below
from ..legs import length
from ..problem_data import ProblemData, count_customers
from .fitness import LISTING, Experience, load_violation, rate

DEPOT, VEHICLE, POSITION = range(3)

_MOST_ROUTES_TRIED, _REACH = 60, 16  # with more, only those of that many neighbours are tried

# With `random` first, Numba would take the search's own record for one of these, and warn.
SOURCE = record(padding="u8", random="u8")
DEPOT_FLEET = record(first="i8", count="i8")
TYPE_FLEET = record(first="i8", end="i8", spare="i8")
CALL = record(listing="i8", following="i8")


@bundle
class Fleet(NamedTuple):
    """Every single vehicle, depot by depot, and the routes of the particle last decoded."""

    source: Array
    depots: Array  # only those that have vehicles
    types: Array  # each one's listings, none of which before `spare` is unused
    listings: Array
    calls: Array  # each customer's vehicle and the customer after it
    used: Array  # scratch: listings
    undecided: Array  # scratch: customers
    trial: Array  # scratch: one listing


def new_fleet(data: ProblemData, seed: int) -> Fleet:
    """List the vehicles. There must be at least one."""
    order = np.argsort(data.vehicles["depot"], kind="stable")
    counts = data.vehicles["count"][order]
    listings, types = np.zeros(counts.sum(), LISTING), np.zeros(len(order), TYPE_FLEET)
    listings["vehicle"] = np.repeat(order, counts)
    types["first"], types["end"] = np.cumsum(counts) - counts, np.cumsum(counts)
    homes = data.vehicles["depot"][listings["vehicle"]]
    _, firsts, listings["depot"], sizes = np.unique(
        homes, return_index=True, return_inverse=True, return_counts=True
    )
    listings["number"] = np.arange(len(listings)) - firsts[listings["depot"]]
    size = count_customers(data)
    return Fleet(
        np.array([(0, seed)], SOURCE),
        np.array(list(zip(firsts, sizes, strict=True)), DEPOT_FLEET),
        types,
        listings,
        np.zeros(size, CALL),
        np.zeros(size + 1, np.int64),
        np.zeros(size, np.int64),
        np.zeros(1, LISTING),
    )


@kernel
def decode(data: ProblemData, fleet: Fleet, experience: Experience, particle: Array) -> float:
    """Set out the particle's routes in `fleet`, make its numbers whole, and return its fitness."""
    num_undecided, num_used, total = _link_decided(fleet, particle), 0, 0.0
    for k in range(len(fleet.listings)):
        rate(data, experience, fleet.listings[k], fleet.calls)
        fleet.used[num_used] = k
        num_used += fleet.listings[k].first >= 0
    for kind in fleet.types:
        kind.spare = kind.first
    for left in range(num_undecided, 0, -1):
        k = below(fleet.source[0], left)
        c, fleet.undecided[k] = fleet.undecided[k], fleet.undecided[left - 1]
        num_used = _insert(data, fleet, experience, c, num_used)
    for listing in fleet.listings:
        c, rank, total = listing.first, 0, total + listing.fitness
        while c >= 0:
            particle[DEPOT, c], particle[VEHICLE, c] = listing.depot, listing.number
            particle[POSITION, c], c, rank = rank, fleet.calls[c].following, rank + 1
    return total


@inlined
def _link_decided(fleet: Fleet, particle: Array) -> int:
    """Order each vehicle's customers by position. The others are listed, and counted."""
    for listing in fleet.listings:
        listing.first = -1
    count = 0
    for c in range(len(fleet.calls)):
        depot = fleet.depots[_into_range(particle[DEPOT, c], len(fleet.depots))]
        k = fleet.calls[c].listing = depot.first + _into_range(particle[VEHICLE, c], depot.count)
        if not (
            _is_whole(particle[DEPOT, c])
            & _is_whole(particle[VEHICLE, c])
            & _is_whole(particle[POSITION, c])
        ):
            fleet.undecided[count], count = c, count + 1
            continue
        before, after = -1, fleet.listings[k].first
        while after >= 0 and particle[POSITION, after] <= particle[POSITION, c]:
            before, after = after, fleet.calls[after].following
        fleet.calls[c].following = after
        _point(fleet, fleet.listings[k], before, c)
    return count


@inlined
def _into_range(value: float, count: int) -> int:
    return int(max(0.0, min(value + 0.5, count - 1.0)))


@inlined
def _is_whole(value: float) -> bool:
    return bool(abs(value - np.floor(value + 0.5)) < 1e-9)


@inlined
def _point(fleet: Fleet, listing: Record, before: int, c: int) -> None:
    """Make c follow the customer `before`, or with -1 the depot."""
    if before < 0:
        listing.first = c
    else:
        fleet.calls[before].following = c


@inlined
def _insert(data: ProblemData, fleet: Fleet, experience: Experience, c: int, num_used: int) -> int:
    """Try the vehicle nearest to its numbers, a spare one of each type, and those in use."""
    first, is_local = data.traits[0].num_depots, num_used > _MOST_ROUTES_TRIED
    best, chosen, chosen_before = math.inf, fleet.calls[c].listing, -1
    for j in range(-1 - len(fleet.types), _REACH if is_local else num_used):
        k = fleet.calls[c].listing
        if j >= 0:
            k = (
                fleet.calls[data.neighbours[c + first, j] - first].listing
                if is_local
                else fleet.used[j]
            )
        elif j < -1:
            kind = fleet.types[-2 - j]
            while kind.spare < kind.end and fleet.listings[kind.spare].first >= 0:
                kind.spare += 1
            k = kind.spare if kind.spare < kind.end else k
        added, before = _best_position(data, fleet, experience, fleet.listings[k], c, best)
        if added < best:
            best, chosen, chosen_before = added, k, before
    listing, call = fleet.listings[chosen], fleet.calls[c]
    fleet.used[num_used], is_new = chosen, listing.first < 0
    call.listing = chosen
    call.following = listing.first if chosen_before < 0 else fleet.calls[chosen_before].following
    _point(fleet, listing, chosen_before, c)
    rate(data, experience, listing, fleet.calls)
    return int(num_used + is_new)


@compiled
def _best_position(
    data: ProblemData, fleet: Fleet, experience: Experience, listing: Record, c: int, limit: float
) -> tuple[float, int]:
    """The least that c adds to the route's fitness, if under `limit`, and after whom."""
    first, vehicle, trial = (
        data.traits[0].num_depots,
        data.vehicles[listing.vehicle],
        fleet.trial[0],
    )
    place, depot = data.places[c + first], wide(vehicle.depot)
    violation = load_violation(vehicle, listing.weight + place.weight, listing.area + place.area)
    least = listing.cost - listing.fitness + experience.weights[0].limits * violation
    best_before, before, after = -1, wide(-1), listing.first
    while least < limit:
        a, b = before + first if before >= 0 else depot, after + first if after >= 0 else depot
        detour = length(data.legs, a, c + first) + length(data.legs, c + first, b)
        if least + vehicle.distance_cost * (detour - length(data.legs, a, b)) < limit:
            trial.vehicle, trial.first, fleet.calls[c].following = (
                listing.vehicle,
                listing.first,
                after,
            )
            _point(fleet, trial, before, c)
            rate(data, experience, trial, fleet.calls)
            _point(fleet, trial, before, after)
            if trial.fitness - listing.fitness < limit:
                limit, best_before = trial.fitness - listing.fitness, before
        if after < 0:
            break
        before, after = after, fleet.calls[after].following
    return limit, best_before
