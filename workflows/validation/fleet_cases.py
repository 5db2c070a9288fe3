"""Recipes for who may drive where and when: shifts, access, roads and the use of the fleet."""

import math

from .drafts import SIDE, Draft, Fields, Recipe, distance, without

_CLOSED_SHARE = 0.3  # of the legs


def _shift_start(draft: Draft) -> None:
    """From the depot's opening, there would be time for one long route."""
    start = draft.rng.randint(SIDE, 3 * SIDE)
    draft.limit(open=start, close=start + draft.tight_range())


def _shift_end(draft: Draft) -> None:
    """Where the solver has types and counts, one vehicle works a little longer."""
    draft.limit(close=(end := draft.tight_range()))
    if len(draft.vehicles) == 1 and len(draft.supported(("vehicle_types", "fleet"))) == 2:
        draft.add_type(close=end + draft.rng.randint(1, SIDE // 4), count=1)


def _access(draft: Draft) -> None:
    """Two customers admit one type each, so that they cannot share a route."""
    if len(draft.vehicles) == 1:
        draft.add_type()
    for customer, vehicle in zip(draft.rng.sample(draft.customers, 2), draft.vehicles, strict=True):
        customer["vehicles"] = [vehicle["id"]]


def _road(draft: Draft) -> None:
    """Legs are missing in one direction or both, from the distances or from the durations."""
    places, rng = draft.depots + draft.customers, draft.rng
    for name in ("distances", *["durations"] * ("travel_times" in draft.features)):
        draft.travel[name] = [[math.ceil(distance(a, b)) for b in places] for a in places]
    matrix = draft.travel[rng.choice([name for name in draft.travel if name != "rounding"])]
    for i, row in enumerate(matrix):
        for j in range(len(row)):
            if i != j and rng.random() < _CLOSED_SHARE:
                row[j] = None


def missing_roads(fields: Fields) -> list[tuple[str, int, int]]:
    """The matrix, row and column of each."""
    return [
        (name, i, j)
        for name in ("distances", "durations")
        for i, row in enumerate(fields.get("travel", {}).get(name, ()))
        for j, leg in enumerate(row)
        if leg is None
    ]


def mend_road(fields: Fields, name: str, i: int, j: int) -> None:
    """Make that leg a straight road."""
    places = [*fields["depots"], *fields["customers"]]
    matrix = fields["travel"][name] = [list(row) for row in fields["travel"][name]]
    matrix[i][j] = math.ceil(distance(places[i], places[j]))


def _all_roads(fields: Fields) -> None:
    for leg in missing_roads(fields):
        mend_road(fields, *leg)


def _all_vehicles(draft: Draft) -> None:
    """One vehicle could do it all."""
    draft.rules["all_vehicles"] = True
    draft.limit_fleet(draft.rng.randint(2, 3))


def _min_stops(draft: Draft) -> None:
    """Three far customers fill a vehicle, and the one near the depot would go alone."""
    rng, depot, weight = draft.rng, draft.depots[0], draft.rng.randint(2, 9)
    draft.customers[:] = [{"id": str(k + 1), "weight": weight} for k in range(4)]
    for customer, away in zip(draft.customers, rng.sample([0, SIDE, SIDE, SIDE], 4), strict=True):
        customer.update(x=depot["x"] + away + rng.randint(1, 6), y=depot["y"] + rng.randint(1, 6))
    draft.limit(max_weight=3 * weight)
    draft.rules["min_stops"] = 2


FLEET_RULES = (
    Recipe("shift_start", ("shifts",), _shift_start, without("vehicles", "open")),
    Recipe("shift_end", ("shifts",), _shift_end, without("vehicles", "close")),
    Recipe("access", ("access",), _access, without("customers", "vehicles")),
    Recipe("road", ("road",), _road, _all_roads),
    Recipe("all_vehicles", ("all_vehicles",), _all_vehicles, without("rules", "all_vehicles")),
    Recipe("min_stops", ("min_stops",), _min_stops, without("rules", "min_stops")),
)

SECOND_FLEET_RULES = {"shifts": _shift_end, "access": _access}
