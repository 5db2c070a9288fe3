"""Recipes for limits that are met exactly. Each contrast is a hair tighter than the limit."""

from collections.abc import Callable
from decimal import Decimal

from .drafts import LENGTH, SIDE, WIDTH, Draft, Fields, Recipe

_HAIR = Decimal("0.01")


def _unit(draft: Draft) -> Decimal:
    """Tenths catch a solver that adds in binary floats and compares without a tolerance."""
    return draft.rng.choice((Decimal(1), Decimal("0.1")))


def _full_floor(draft: Draft) -> None:
    """The floor is cut into one piece for each customer."""
    rng, unit, pieces = draft.rng, _unit(draft), [(LENGTH, WIDTH)]
    while len(pieces) < len(draft.customers):
        pieces.sort(key=lambda piece: piece[0] * piece[1])
        length, width = pieces.pop()
        if length == 1 or ("geometry" in draft.features and width > 1 and rng.random() < 0.5):
            cut = rng.randint(1, width - 1)
            pieces += [(length, cut), (length, width - cut)]
        else:
            cut = rng.randint(1, length - 1)
            pieces += [(cut, width), (length - cut, width)]
    for customer, (length, width) in zip(draft.customers, pieces, strict=True):
        draft.order(customer, (length * unit, width * unit))
    draft.limit(length=LENGTH * unit, width=WIDTH * unit)
    draft.limit_fleet(1)


def _full_payload(draft: Draft) -> None:
    unit = _unit(draft)
    for customer in draft.customers:
        customer["weight"] *= unit
    draft.limit(max_weight=sum(customer["weight"] for customer in draft.customers))
    draft.limit_fleet(1)


def _along_a_road(draft: Draft) -> list[int]:
    """Whole distances from the depot, which every rounding leaves as they are."""
    depot, distances = draft.depots[0], draft.rng.sample(range(1, SIDE), len(draft.customers))
    for customer, distance in zip(draft.customers, distances, strict=True):
        customer.update(x=depot["x"] + distance, y=depot["y"])
    return distances


def _exact_window(draft: Draft) -> None:
    for customer, distance in zip(draft.customers, _along_a_road(draft), strict=True):
        customer["due"] = distance


def _exact_range(draft: Draft) -> None:
    draft.limit(max_distance=2 * max(_along_a_road(draft)))


def _same_spot(draft: Draft) -> None:
    """Two customers share a spot, and a third is at the depot."""
    first, second, third = draft.rng.sample(draft.customers, 3)
    for customer, place in ((second, first), (third, draft.depots[0])):
        customer.update(x=place["x"], y=place["y"])


def _apart(fields: Fields) -> None:
    taken = set()
    for place in (*fields["depots"], *fields["customers"]):
        while (place["x"], place["y"]) in taken:
            place["x"] += SIDE
        taken.add((place["x"], place["y"]))


def _tighter(table: str, key: str) -> Callable[[Fields], None]:
    def contrast(fields: Fields) -> None:
        for entry in fields[table]:
            entry[key] -= type(entry[key])(_HAIR)

    return contrast


EDGES = (
    Recipe("full_floor", ("area",), _full_floor, _tighter("vehicles", "length")),
    Recipe("full_payload", ("weight",), _full_payload, _tighter("vehicles", "max_weight")),
    Recipe("exact_window", ("time_window",), _exact_window, _tighter("customers", "due")),
    Recipe("exact_range", ("max_distance",), _exact_range, _tighter("vehicles", "max_distance")),
    Recipe("same_spot", (), _same_spot, _apart),
)
