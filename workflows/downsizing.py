"""Among vehicles of equal cost, the smaller floor and then the smaller payload."""

import math
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

from ..instances import Problem, Route, Vehicle
from .diagnosis.goods import area_of
from .diagnosis.lookup import Lookup
from .floor_decision import load_repeatably

_EQUAL = 1e-9  # relative
_EFFORTS = 6  # of the packer: a millisecond or two
_MOST_TRIES = 1000  # of other floors, so that a vast plan is not late
_FEW_ROUTES, _EFFORTS_ON_FEW = 20, 12


def downsized(problem: Problem, routes: Sequence[Route]) -> list[Route]:
    """The routes, each on the smallest spare vehicle that is found to take it at no more cost."""
    by_size, changed = sorted(problem.vehicles, key=_size), list(routes)
    if _size(by_size[0]) == _size(by_size[-1]):
        return changed
    lookup, used = Lookup(problem), Counter(route.vehicle for route in routes)
    efforts = _EFFORTS_ON_FEW if len(routes) <= _FEW_ROUTES else _EFFORTS
    tries_left = _MOST_TRIES
    # A small route goes first, since the vehicle that it frees may do for a larger one.
    for k in sorted(range(len(routes)), key=lambda k: _size(lookup.vehicles[routes[k].vehicle])):
        own = lookup.vehicles[routes[k].vehicle]
        if problem.rules.all_vehicles and own.count is not None:
            continue
        most = lookup.cost(routes[k]) * (1 + _EQUAL)
        for vehicle in (v for v in by_size if _size(v) < _size(own) and used[v.id] != v.count):
            route = Route(vehicle=vehicle.id, stops=routes[k].stops)
            if lookup.cost(route) > most or not lookup.keeps_limits(route):
                continue
            is_alike = all(
                getattr(vehicle, name) == getattr(own, name)
                for name in ("length", "width", "axles")
            )
            if not is_alike and (tries_left := tries_left - 1) < 0:
                continue
            load = (
                routes[k].load
                if is_alike
                else load_repeatably(*lookup.floor_of(route), problem.rules, efforts)
            )
            if load is not None:
                changed[k] = route.model_copy(update={"load": load})
                used.update({own.id: -1, vehicle.id: 1})
                break
    return changed


def _size(vehicle: Vehicle) -> tuple[Decimal, Decimal | float]:
    return area_of(vehicle), math.inf if vehicle.max_weight is None else vehicle.max_weight
