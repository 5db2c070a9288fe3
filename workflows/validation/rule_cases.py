"""A recipe for each rule of the basic problem.

To test a new rule, name it in `features`, write a function that makes it matter, and list that in
`RULES` with its contrast. Shrinking and the counts need nothing more.
"""

import math

from . import floor_cases as floors
from .drafts import SIDE, WIDTH, Draft, Fields, Recipe, distance, without


def _weight(draft: Draft) -> None:
    weights = [draft.rng.randint(2, 9) for _ in draft.customers]
    draft.limit(max_weight=draft.rng.randint(max(weights), sum(weights) - 1))
    for customer, weight in zip(draft.customers, weights, strict=True):
        for holder in (holders := [customer, *customer.get("items", ())]):
            holder["weight"] = 0
        draft.rng.choice(holders)["weight"] = weight


def _fleet(draft: Draft) -> None:
    """Two small orders lie far out, but two vehicles suffice only if each takes a large one."""
    rng, depot = draft.rng, draft.depots[0]
    draft.limit_fleet(2)
    if not draft.supported(("weight", "area")):
        for name in draft.supported(_LIMITS)[:1]:
            _LIMITS[name](draft)
        return
    draft.customers[:] = [{"id": str(k + 1)} for k in range(4)]
    large, small = rng.randint(6, 8), rng.randint(3, 5)
    amounts = rng.sample([large, large, small, small], 4)
    for customer, amount in zip(draft.customers, amounts, strict=True):
        away = SIDE if amount == small else 0
        customer.update(x=depot["x"] + away + rng.randint(1, 6), y=depot["y"] + rng.randint(1, 6))
        if "weight" in draft.features:
            customer["weight"] = amount
        else:
            draft.order(customer, (amount, WIDTH))
    draft.limit(**{"max_weight" if "weight" in draft.features else "length": large + small})


def _time_window(draft: Draft) -> None:
    for customer in draft.rng.sample(draft.customers, len(draft.customers) - 1):
        customer.setdefault("due", draft.reach(customer) + draft.rng.randint(0, SIDE // 2))


def _waiting(draft: Draft) -> None:
    for customer in draft.customers:
        customer["ready"] = draft.reach(customer) + draft.rng.randint(0, 2 * SIDE)
        customer["due"] = customer["ready"] + draft.rng.randint(0, SIDE // 2)


def _service(draft: Draft) -> None:
    for customer in draft.customers:
        customer["service"] = draft.rng.randint(5, 30)
        customer["due"] = draft.reach(customer) + draft.rng.randint(0, 2 * SIDE)


def _travel_times(draft: Draft) -> None:
    """Driving takes twice as long as the distance suggests, by the speed or by a matrix."""
    places = draft.depots + draft.customers
    if draft.rng.random() < 0.5:
        draft.travel["speed"] = 30
    else:
        draft.travel["durations"] = [
            [math.floor(2 * distance(a, b)) for b in places] for a in places
        ]
    for customer in draft.customers:
        customer["due"] = 2 * draft.reach(customer) + draft.rng.randint(0, SIDE)


def _depot_hours(draft: Draft) -> None:
    has_windows = any("due" in customer for customer in draft.customers)
    opening = 0 if has_windows else draft.rng.choice((0, 60))
    for depot in draft.depots:
        depot.update(open=opening, close=opening + draft.tight_range())


def _max_distance(draft: Draft) -> None:
    draft.limit(max_distance=draft.tight_range())


def _max_duration(draft: Draft) -> None:
    service = draft.rng.randint(0, 10) if "service" in draft.features else 0
    for customer in draft.customers:
        customer["service"] = service
    draft.limit(max_duration=draft.tight_range() + service)


def _depots(draft: Draft) -> None:
    """A second town. Where the solver has a limit for it, the wrong depot cannot reach there."""
    draft.depots.append({"id": "D2", **draft.spot()})
    draft.vehicles.append({**draft.vehicles[0], "id": "V2", "depot": "D2"})
    moved = draft.rng.sample(draft.customers, len(draft.customers) // 2)
    for place in (draft.depots[1], *moved):
        place["x"] += 3 * SIDE
    if limits := draft.supported(_LIMITS):
        _LIMITS[draft.rng.choice(limits)](draft)
    else:
        draft.limit_fleet(1)


def _near_depots(draft: Draft) -> None:
    """Two depots in one town, with so few vehicles that both may be needed."""
    draft.depots.append({"id": "D2", **draft.spot()})
    draft.vehicles.append({**draft.vehicles[0], "id": "V2", "depot": "D2"})
    draft.limit_fleet(draft.rng.randint(1, 2))


def _one_depot(fields: Fields) -> None:
    for vehicle in fields["vehicles"]:
        vehicle["depot"] = fields["depots"][0]["id"]


def _vehicle_types(draft: Draft) -> None:
    """Many small vehicles, and one that is larger but cannot do it all."""
    builds = {"weight": _weight, "area": floors.area}
    builds |= {"max_distance": _max_distance, "max_duration": _max_duration}
    for name in draft.rng.sample(names := draft.supported(builds), min(1, len(names))):
        builds[name](draft)
        key = {"weight": "max_weight", "area": "length"}.get(name, name)
        large = {**draft.vehicles[0], "id": "V2", key: draft.vehicles[0][key] * 3 // 2}
        if "fleet" in draft.features:
            large["count"] = 1
        draft.vehicles.insert(draft.rng.randint(0, 1), large)


def _one_type(fields: Fields) -> None:
    first = min(fields["vehicles"], key=lambda vehicle: vehicle["id"])
    for vehicle in fields["vehicles"]:
        vehicle.update({k: v for k, v in first.items() if k not in ("id", "depot", "count")})


def _matrix(draft: Draft) -> None:
    """One-way detours, which also break the triangle inequality."""
    places = draft.depots + draft.customers
    draft.travel["distances"] = [
        [0 if a is b else math.ceil(distance(a, b)) + draft.rng.randint(0, 20) for b in places]
        for a in places
    ]


def _one_customer_less(fields: Fields) -> None:
    fields["customers"] = fields["customers"][:-1]
    for name in ("distances", "durations"):
        if matrix := fields.get("travel", {}).get(name):
            fields["travel"][name] = [row[:-1] for row in matrix[:-1]]


_LIMITS = {
    "max_distance": _max_distance,
    "max_duration": _max_duration,
    "depot_hours": _depot_hours,
    "time_window": _time_window,
}

RULES = (
    Recipe("weight", ("weight",), _weight, without("vehicles", "max_weight")),
    Recipe("geometry", ("geometry",), floors.geometry, floors.as_area),
    Recipe("lifo", ("lifo",), floors.lifo, floors.free_unloading),
    Recipe("time_window", ("time_window",), _time_window, without("customers", "ready", "due")),
    Recipe("max_distance", ("max_distance",), _max_distance, without("vehicles", "max_distance")),
    Recipe("fleet", ("fleet",), _fleet, without("vehicles", "count")),
    Recipe("depots", ("depots",), _depots, _one_depot),
    Recipe("area", ("area",), floors.area, without("customers", "items")),
    Recipe("depot_hours", ("depot_hours",), _depot_hours, without("depots", "open", "close")),
    Recipe("max_duration", ("max_duration",), _max_duration, without("vehicles", "max_duration")),
    Recipe("rotation", ("geometry",), floors.no_rotation, floors.all_turning),
    Recipe("rotation_allowed", ("rotation",), floors.rotation, floors.none_turning),
    Recipe("free", ("free",), floors.free, without("rules", "unloading")),
    Recipe("waiting", ("time_window",), _waiting, without("customers", "ready")),
    Recipe("service", ("service",), _service, without("customers", "service")),
    Recipe(
        "travel_times", ("travel_times",), _travel_times, without("travel", "speed", "durations")
    ),
    Recipe("vehicle_types", ("vehicle_types",), _vehicle_types, _one_type),
    Recipe("matrix", ("matrix",), _matrix, without("travel", "distances")),
    Recipe("assignment", (), lambda draft: None, _one_customer_less),
)

SECOND_RULES = {"weight": _weight, "depots": _near_depots, **_LIMITS}
"""By feature, what may be added to a case so that rules also meet."""
