"""The problem as read-only arrays. Places are numbered depots first, then customers."""

from typing import NamedTuple

import numpy as np

from ..instances import Problem
from ..instances.entities import weights_of
from ..instances.values import unit_of
from ..runtime.matrices import distance_matrix, duration_matrix
from ..runtime.records import Array, record
from ..runtime.units import in_units
from .goods import Goods

NUM_NEIGHBOURS = 96  # enough to reach several routes from any customer
# A typical leg is the mean to the nearest few customers, plus a little of the way from the depot,
# which keeps it above zero where customers share a spot.
_NEAREST_FEW, _REMOTENESS_SHARE = 6, 0.02

TRAITS = record(
    num_depots="i8",
    has_times="?",  # some window, closing time or duration limit exists
    is_metric="?",  # a detour never shortens a route
    is_lifo="?",
    pace="f8",  # minutes per unit of `ProblemData.durations`
    typical_leg="f8",
)
PLACE = record(
    ready="f8",
    due="f8",
    service="f8",
    weight="f8",
    area="f8",
    size="f8",  # the larger of its shares of the largest weight limit and floor
    remoteness="f8",  # the shortest round trip from a depot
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
)


class Cargo(NamedTuple):
    """The arrays of `Goods`, and where each item's pieces start in a list of all pieces."""

    floors: Array
    items: Array
    firsts: Array
    first_pieces: Array


class ProblemData(NamedTuple):
    """What all threads share."""

    traits: Array
    places: Array
    vehicles: Array
    distances: Array
    durations: Array
    neighbours: Array  # for each place the nearest customers, nearest first
    cargo: Cargo


def build_problem_data(problem: Problem, goods: Goods) -> ProblemData:
    """Lay out `problem`, whose items are `goods`."""
    num_depots, travel = len(problem.depots), problem.travel
    distances = distance_matrix(problem)
    np.fill_diagonal(distances, 0)
    # Durations that follow from the speed need no second matrix.
    is_timed = travel.durations is not None
    durations = duration_matrix(problem, distances) if is_timed else distances
    first_pieces = np.concatenate(([0], np.cumsum(goods.items["quantity"]))).astype(np.int32)
    places, vehicles = _places_and_vehicles(problem, goods)
    places["first_piece"] = first_pieces[goods.firsts[:-1]]
    places["num_pieces"] = np.diff(first_pieces[goods.firsts])
    homes = np.unique(vehicles["depot"])
    places["remoteness"] = (distances[homes] + distances[:, homes].T).min(axis=0)

    neighbours = _nearest(distances, num_depots)
    near = distances[np.arange(len(places))[:, None], neighbours[:, :_NEAREST_FEW]][num_depots:]
    limits = (places["due"], vehicles["max_duration"])
    traits = (
        num_depots,
        any(np.isfinite(limit).any() for limit in limits),
        travel.distances is None and not is_timed,
        goods.floors["is_lifo"][0],
        1.0 if is_timed else 60 / travel.speed,
        near.mean() + _REMOTENESS_SHARE * places["remoteness"].mean() or 1.0,
    )
    cargo = Cargo(goods.floors, goods.items, goods.firsts, first_pieces)
    return ProblemData(
        np.array([traits], TRAITS), places, vehicles, distances, durations, neighbours, cargo
    )


def _limit(value: float | None) -> float:
    return np.inf if value is None else value


def _places_and_vehicles(problem: Problem, goods: Goods) -> tuple[Array, Array]:
    unit = unit_of(weights_of(problem.vehicles, problem.customers))
    num_customers = len(problem.customers)
    keys = np.random.default_rng(0).integers(2**63, size=len(problem.places) + len(goods.floors))
    depots = {depot.id: d for d, depot in enumerate(problem.depots)}
    vehicles = np.array(
        [
            (
                depots[v.depot],
                floor,
                num_customers if v.count is None else min(v.count, num_customers),
                np.inf if v.max_weight is None else in_units(v.max_weight, unit),
                _limit(v.max_distance),
                _limit(v.max_duration),
                goods.floors[floor]["width"] * goods.floors[floor]["length"] * (1 + 1e-12),
                keys[-1 - floor],
            )
            for v, floor in zip(problem.vehicles, goods.floor_of, strict=True)
        ],
        VEHICLE,
    )

    places = np.zeros(len(problem.places), PLACE)
    places[["ready", "due", "service", "weight"]] = [
        *((depot.open, _limit(depot.close), 0, 0) for depot in problem.depots),
        *(
            (c.ready, _limit(c.due), c.service, in_units(c.total_weight, unit))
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
    # All depots keep the key 0: a load does not depend on where its vehicle starts.
    places["key"][len(depots) :] = keys[:num_customers]
    return places, vehicles


def _nearest(distances: Array, num_depots: int) -> Array:
    count = min(NUM_NEIGHBOURS, len(distances) - num_depots)
    blocks = []
    for start in range(0, len(distances), 256):
        rows = distances[start : start + 256, num_depots:]
        near = np.argpartition(rows, count - 1, axis=1)[:, :count]
        order = np.lexsort((near, np.take_along_axis(rows, near, axis=1)))
        blocks.append(np.take_along_axis(near, order, axis=1))
    return (np.concatenate(blocks) + num_depots).astype(np.int32)
