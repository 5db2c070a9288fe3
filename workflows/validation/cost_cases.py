"""Recipes in which the shortest plan is not the cheapest: vehicle costs, prizes and open routes."""

from .drafts import SIDE, Draft, Recipe, without


def _van_or_truck(draft: Draft, **prices: object) -> None:
    """Only the truck takes everything on one trip, which is shorter. It has these prices."""
    weights = [customer["weight"] for customer in draft.customers]
    draft.limit(max_weight=draft.rng.randint(max(weights), sum(weights) - 1))
    draft.add_type(max_weight=sum(weights), **prices)


def _fixed_cost(draft: Draft) -> None:
    draft.limit(fixed_cost=draft.rng.randint(0, 10))
    _van_or_truck(draft, fixed_cost=draft.rng.randint(2 * SIDE, 4 * SIDE))


def _distance_cost(draft: Draft) -> None:
    draft.limit(distance_cost=draft.rng.choice((0.5, 0.75, 1)))
    _van_or_truck(draft, distance_cost=draft.rng.choice((1.5, 2, 2.5)))


def _any_costs(draft: Draft) -> None:
    for vehicle in draft.vehicles:
        vehicle["fixed_cost"] = draft.rng.randint(0, SIDE)
        vehicle["distance_cost"] = draft.rng.choice((0.5, 1, 1.5))


def _prizes(draft: Draft) -> None:
    """One prize is seldom worth the detour, and another always is."""
    poor, rich = draft.rng.sample(draft.customers, 2)
    poor["prize"], rich["prize"] = draft.rng.randint(1, 5), draft.rng.randint(3 * SIDE, 4 * SIDE)


def _overbooked(draft: Draft) -> None:
    """The only vehicle cannot take everybody, so without the prizes there is no plan."""
    weights = [customer["weight"] for customer in draft.customers]
    draft.limit(max_weight=draft.rng.randint(max(weights), sum(weights) - 1), count=1)
    for customer in draft.customers:
        customer["prize"] = draft.rng.randint(SIDE, 4 * SIDE)


def _nobody(draft: Draft) -> None:
    """No trip is worth its length."""
    for customer in draft.customers:
        customer["prize"] = draft.rng.randint(1, 3)


def _open_routes(draft: Draft) -> None:
    draft.limit(returns=False)


def _open_end(draft: Draft) -> None:
    """The depot closes before a vehicle could be back, which an open route need not be."""
    _open_routes(draft)
    draft.depots[0]["close"] = max(map(draft.reach, draft.customers))


_NO_PRIZES, _RETURNING = without("customers", "prize"), without("vehicles", "returns")

COSTS = (
    Recipe("fixed_cost", ("vehicle_costs",), _fixed_cost, without("vehicles", "fixed_cost"), True),
    Recipe(
        "distance_cost",
        ("vehicle_costs",),
        _distance_cost,
        without("vehicles", "distance_cost"),
        True,
    ),
    Recipe("prizes", ("prizes",), _prizes, _NO_PRIZES),
    Recipe("overbooked", ("prizes", "weight", "fleet"), _overbooked, _NO_PRIZES),
    Recipe("nobody_served", ("prizes",), _nobody, _NO_PRIZES),
    Recipe("open_routes", ("open_routes",), _open_routes, _RETURNING, True),
    Recipe("open_end", ("open_routes", "depot_hours"), _open_end, _RETURNING, True),
)

SECOND_COSTS = {"vehicle_costs": _any_costs, "prizes": _prizes, "open_routes": _open_routes}
