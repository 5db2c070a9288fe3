"""The problem as read-only arrays. Places are numbered homes first, then customers."""

from functools import reduce
from typing import NamedTuple

import numpy as np

from ..instances import Problem
from ..instances.entities import weights_of
from ..instances.values import unit_of
from ..runtime.bundles import bundle
from ..runtime.records import Array, record
from ..runtime.units import in_units
from .goods import Goods
from .homes import Homes
from .legs import Legs, lengths, new_legs
from .neighbours import nearest_customers

# A typical leg is the mean to the nearest few customers, plus a little of the way from the depot,
# which keeps it above zero where customers share a spot.
_NEAREST_FEW, _REMOTENESS_SHARE = 6, 0.02

TRAITS = record(
    num_depots="i8",
    has_times="?",  # some window, closing time or duration limit exists
    is_metric="?",  # an insertion never makes a route cheaper
    is_lifo="?",
    typical_leg="f8",  # as a cost
    rate="f8",  # the typical cost of a unit of distance
    has_rules="?",  # on access, roads or the number of stops, whose breaches count as faults
    min_stops="i8",
    all_vehicles="?",
    has_axles="?",
    has_prizes="?",
    is_partial="?",
)
PLACE = record(
    ready="f8",
    due="f8",
    service="f8",
    weight="f8",
    area="f8",
    size="f8",  # the larger of its shares of the largest weight limit and floor
    remoteness="f8",  # the shortest round trip from a depot
    least_alone="f8",  # no route for it alone costs less
    prize="f8",  # infinite for a customer who must be served
    key="u8",
    first_piece="i4",
    num_pieces="i4",
)
VEHICLE = record(
    depot="i4",
    floor="i4",
    count="i8",
    max_weight="f8",
    max_distance="f8",
    max_duration="f8",
    area="f8",
    floor_key="u8",
    fixed_cost="f8",
    distance_cost="f8",
    skew="u8",  # 1 if a route and its reverse load alike
    is_ordered="?",  # the order of the stops matters to the load
    has_axles="?",
    is_required="?",  # all of its count must drive
)


@bundle
class Cargo(NamedTuple):
    """The arrays of `Goods`, and where each item's pieces start in a list of all pieces."""

    floors: Array
    items: Array
    firsts: Array
    loose: Array
    first_pieces: Array


@bundle
class ProblemData(NamedTuple):
    """What all threads share."""

    traits: Array
    places: Array
    vehicles: Array
    legs: Legs
    neighbours: Array  # for each place the nearest customers, nearest first
    is_barred: Array  # by vehicle type and place
    cargo: Cargo


def count_customers(data: ProblemData) -> int:
    """The places that are not homes."""
    return len(data.places) - int(data.traits["num_depots"][0])


def build_problem_data(problem: Problem, homes: Homes, goods: Goods) -> ProblemData:
    """Lay out `problem`, whose items are `goods`."""
    num_homes, travel, rules = len(homes.listed), problem.travel, problem.rules
    legs = new_legs(problem, homes)
    first_pieces = np.concatenate(([0], np.cumsum(goods.items["quantity"]))).astype(np.int32)
    places, vehicles = _places_and_vehicles(problem, homes, goods)
    places["first_piece"] = first_pieces[goods.firsts[:-1]]
    places["num_pieces"] = np.diff(first_pieces[goods.firsts])
    everywhere = np.arange(len(places))
    places["remoteness"] = reduce(
        np.minimum,
        (
            lengths(legs, d, everywhere) + lengths(legs, everywhere, d)
            for d in set(homes.of_vehicle)
        ),
    )
    least_driving = vehicles["distance_cost"].min() * places["remoteness"]
    places["least_alone"] = vehicles["fixed_cost"].min() + least_driving
    neighbours, is_barred = nearest_customers(legs, num_homes), _barred(problem, homes)
    near = lengths(legs, everywhere[:, None], neighbours[:, :_NEAREST_FEW])[num_homes:]
    leg = near.mean() + _REMOTENESS_SHARE * places["remoteness"].mean() or 1.0
    # Where driving is free, a leg stands for a small part of what a vehicle costs.
    rate = vehicles["distance_cost"].mean() or (vehicles["fixed_cost"].mean() or 1.0) / (10 * leg)
    limits = (places["due"], vehicles["max_duration"])
    has_matrix = travel.distances is not None or travel.durations is not None
    has_quota = rules.min_stops > 1 or vehicles["is_required"].any()
    traits = {
        "num_depots": num_homes,
        "has_times": any(np.isfinite(limit).any() for limit in limits),
        "is_metric": not has_matrix and not has_quota,
        "is_lifo": goods.floors["is_lifo"][0],
        "typical_leg": rate * leg,
        "rate": rate,
        "has_rules": rules.min_stops > 1 or legs.metric["no_road"][0] < np.inf or is_barred.any(),
        "min_stops": rules.min_stops,
        "all_vehicles": vehicles["is_required"].any(),
        "has_axles": vehicles["has_axles"].any(),
        "has_prizes": np.isfinite(places["prize"]).any(),
        "is_partial": rules.partial,
    }
    row = np.array([tuple(traits[name] for name in TRAITS.names or ())], TRAITS)
    cargo = Cargo(goods.floors, goods.items, goods.firsts, goods.loose, first_pieces)
    return ProblemData(row, places, vehicles, legs, neighbours, is_barred, cargo)


def _limit(value: float | None) -> float:
    return np.inf if value is None else value


def _places_and_vehicles(problem: Problem, homes: Homes, goods: Goods) -> tuple[Array, Array]:
    unit = unit_of(weights_of(problem.vehicles, problem.customers))
    num_customers, num_homes = len(problem.customers), len(homes.listed)
    keys = np.random.default_rng(0).integers(2**63, size=len(problem.places) + len(goods.floors))
    vehicles, floors = np.zeros(len(problem.vehicles), VEHICLE), goods.floors[goods.floor_of]
    vehicles[["max_weight", "max_distance", "max_duration", "fixed_cost", "distance_cost"]] = [
        (
            np.inf if v.max_weight is None else in_units(v.max_weight, unit),
            _limit(v.max_distance),
            _limit(v.max_duration),
            v.fixed_cost,
            v.distance_cost,
        )
        for v in problem.vehicles
    ]
    counts = np.array([_limit(vehicle.count) for vehicle in problem.vehicles])
    vehicles["is_required"] = problem.rules.all_vehicles & (counts > 0) & (counts < np.inf)
    vehicles["count"] = np.minimum(counts, num_customers + vehicles["is_required"])
    vehicles["depot"], vehicles["floor"] = homes.of_vehicle, goods.floor_of
    vehicles["area"] = floors["width"] * floors["length"] * (1 + 1e-12)
    vehicles["floor_key"] = keys[-1 - vehicles["floor"]]
    if not goods.num_pieces:  # With no load to share, each type keeps its own routes in the cache.
        vehicles["floor_key"] = np.random.default_rng(1).integers(2**63, size=len(vehicles))
    vehicles["has_axles"], vehicles["skew"] = floors["has_axles"], 1 + 2 * floors["has_axles"]
    vehicles["is_ordered"] = floors["is_lifo"] | floors["has_axles"]
    places = np.zeros(num_homes + num_customers, PLACE)
    places[["ready", "due", "service", "weight", "prize"]] = [
        *((home.open, max(home.open, home.close), 0, 0, np.inf) for home in homes.listed),
        *(
            (c.ready, _limit(c.due), c.service, in_units(c.total_weight, unit), _limit(c.prize))
            for c in problem.customers
        ),
    ]
    owners = np.repeat(np.arange(len(places)), np.diff(goods.firsts))
    areas = goods.items["width"] * goods.items["length"] * goods.items["quantity"]
    places["area"] = np.bincount(owners, areas, len(places))
    places["size"] = np.maximum(
        places["area"] / vehicles["area"].max(),
        places["weight"] / max(1, vehicles["max_weight"].max()),
    )
    # All homes keep the key 0: a load does not depend on where its vehicle starts.
    places["key"][num_homes:] = keys[:num_customers]
    return places, vehicles


def _barred(problem: Problem, homes: Homes) -> Array:
    """A type whose shift lies outside its depot's hours serves nobody."""
    first, types = len(homes.listed), {v.id: k for k, v in enumerate(problem.vehicles)}
    is_barred = np.zeros((len(types), first + len(problem.customers)), bool)
    for place, customer in enumerate(problem.customers, first):
        if customer.vehicles is not None:
            is_barred[:, place] = True
            is_barred[[types[name] for name in customer.vehicles], place] = False
    for v, home in enumerate(homes.of_vehicle):
        if homes.listed[home].close < homes.listed[home].open:
            is_barred[v, first:] = True
    return is_barred
