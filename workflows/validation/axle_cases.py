"""Recipes for the rules `axle` and `gap`.

Each of three or four customers gets one piece as wide as the floor, so a load is a row of pieces.
"""

import math

from .drafts import LENGTH, WIDTH, Draft, Fields, Recipe, without

_EMPTY = 100  # on each axle
_PIECE = LENGTH // 4


def _row(draft: Draft, weights: list[int], length: int = _PIECE) -> None:
    """Floor and payload hold all the pieces at once. Some of the weights are the customer's own."""
    del draft.customers[len(weights) :]
    for customer, weight in zip(draft.customers, weights, strict=False):
        draft.order(customer, (length, WIDTH))
        customer["weight"] = 0
        draft.rng.choice((customer, customer["items"][0]))["weight"] = weight
    draft.limit(max_weight=sum(weights))


def _equal_row(draft: Draft, length: int = _PIECE) -> int:
    """The weight of each piece. All are alike, so that no order of the stops is better."""
    _row(draft, [weight := 10 * draft.rng.randint(2, 9)] * 4, length)
    return weight


def _at(y: int, **limits: int) -> Fields:
    """An axle whose limits are so far above its empty load."""
    return {"y": y, "empty": _EMPTY} | {side: _EMPTY + by for side, by in limits.items()}


def _rigid(draft: Draft) -> None:
    """One axle bears any single piece, and seldom all of them."""
    _row(draft, weights := [draft.rng.randint(20, 90) for _ in range(4)])
    limit = math.ceil(max(weights) * draft.rng.uniform(0.8, 1.3))
    axles = {"front": _at(-2), "rear": _at(9)}
    axles[draft.rng.choice(list(axles))]["max"] = _EMPTY + limit
    draft.limit(axles=axles)


def _semi_trailer(draft: Draft) -> None:
    """The drive axle takes three quarters of the kingpin's load."""
    _row(draft, weights := [draft.rng.randint(20, 90) for _ in range(4)])
    drive = _at(2, max=math.ceil(max(weights) * draft.rng.uniform(0.75, 1.1)))
    draft.limit(axles={"front": _at(-2), "drive": drive, "kingpin": 1, "rear": _at(10)})


def _minimum(draft: Draft) -> None:
    """A third piece stands so far behind the rear axle that it lifts the front by a quarter."""
    weight = _equal_row(draft)
    draft.limit(axles={"front": _at(-2, min=-weight // 5), "rear": _at(4)})


def _after_a_stop(draft: Draft) -> None:
    """Legal when full, since the pieces behind the rear axle relieve the front one.

    One to four pieces put 0.75, 1, 0.75 and 0 times a piece's weight on it, and it bears 0.8.
    """
    weight = _equal_row(draft)
    draft.limit(axles={"front": _at(0, max=weight * 4 // 5), "rear": _at(LENGTH // 2)})


def _gap(draft: Draft) -> None:
    """Two pieces at the front wall overload the front axle. At the door, all of them would not."""
    weight = _equal_row(draft, length=2)
    draft.limit(axles={"front": _at(0, max=weight * 3 // 2), "rear": _at(LENGTH - 2)})


def _gaps_allowed(draft: Draft) -> None:
    """The same goods, which one vehicle takes if it leaves room in front of them."""
    _gap(draft)
    draft.vehicles[0]["axles"]["gaps"] = True
    draft.limit_fleet(1)


def _other_gap_rule(fields: Fields) -> None:
    for vehicle in fields["vehicles"]:
        vehicle["axles"]["gaps"] = not vehicle["axles"].get("gaps")


_NO_AXLES = without("vehicles", "axles")

AXLES = (
    Recipe("axle", ("axles",), _rigid, _NO_AXLES),
    Recipe("gap", ("axles",), _gap, _other_gap_rule),
    Recipe("axle_after_stop", ("axles", "lifo"), _after_a_stop, _NO_AXLES),
    Recipe("axle_minimum", ("axles",), _minimum, _NO_AXLES),
    Recipe("semi_trailer", ("axles",), _semi_trailer, _NO_AXLES),
    Recipe("gaps_allowed", ("axles",), _gaps_allowed, _other_gap_rule),
)
