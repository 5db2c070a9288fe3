"""The cheapest single change after which an unloadable route loads and keeps every other rule."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, permutations
from time import monotonic
from typing import Literal

from ...instances import Plan, Route
from ...instances.entities import has_costs
from ...verify import Violation, audit
from ...verify.findings import Fix
from ..floor_decision import decide
from .lookup import Lookup

_MOST_STOPS_PERMUTED = 6
_MOST_OPTIONS = 20_000
_SECONDS_PER_FLOOR = 0.1


@dataclass(frozen=True)
class _Option:
    kind: Literal["order", "rotation", "vehicle", "move"]
    text: str
    routes: dict[int, Route]


class Fixer:
    """Looks for a fix of one route, with the rest of the plan as it is."""

    def __init__(self, lookup: Lookup, plan: Plan, number: int) -> None:
        self._lookup, self._number = lookup, number
        self._routes = dict(enumerate(plan.routes, 1))
        vehicle, customers = lookup.floor_of(self._routes[number])
        self._route = Route(vehicle=vehicle.id, stops=tuple(customer.id for customer in customers))
        used = Counter(route.vehicle for route in plan.routes if route.stops)
        counts = ((v.id, v.count or 0) for v in lookup.vehicles.values())
        idle = sum(max(0, count - used[name]) for name, count in counts)
        self._num_idle = idle * lookup.problem.rules.all_vehicles
        self._spare = [
            v.id for v in lookup.vehicles.values() if v.count is None or used[v.id] < v.count
        ]

    def cheapest(self, violation: Violation, seconds: float) -> Fix | None:
        """Try the options by the cost they add; among equals, the least disturbing first."""
        deadline = monotonic() + max(seconds, 0.2)
        options = [
            *islice(self._orders() if violation.cause != "goods" else (), _MOST_OPTIONS),
            *self._rotation(),
            *self._vehicles(),
            *islice(self._moves(violation.customers), _MOST_OPTIONS),
        ]
        priced = sorted(
            ((self._extra(option, self._lookup.cost), k) for k, option in enumerate(options))
        )
        for extra, k in priced:
            if monotonic() > deadline:
                break
            if routes := self._loaded(options[k]):
                problem = self._lookup.problem
                total = "cost" if has_costs(problem.vehicles, problem.customers) else "distance"
                message = f"Fix: {options[k].text}; this {_effect(extra)} the {total}."
                distance = self._extra(options[k], self._lookup.distance)
                return Fix(options[k].kind, message, distance, routes, extra)
        return None

    def _changed(self, stops: Sequence[str]) -> dict[int, Route]:
        return {self._number: Route(vehicle=self._route.vehicle, stops=tuple(stops))}

    def _orders(self) -> Iterator[_Option]:
        stops = self._route.stops
        orders: Iterator[tuple[str, ...]] = islice(permutations(stops), 1, None)
        if len(stops) > _MOST_STOPS_PERMUTED:
            rests = ((stop, stops[:k] + stops[k + 1 :]) for k, stop in enumerate(stops))
            orders = (
                (*rest[:k], stop, *rest[k:]) for stop, rest in rests for k in range(len(stops))
            )
        # Only to axles does the direction matter.
        has_axles = self._lookup.vehicles[self._route.vehicle].axles is not None
        for order in chain([stops[::-1]] * has_axles, orders):
            if order != stops and (has_axles or order != stops[::-1]):
                yield _Option(
                    "order",
                    f"visit the stops in the order {', '.join(order)}",
                    self._changed(order),
                )

    def _rotation(self) -> Iterator[_Option]:
        if not self._lookup.problem.rules.rotation:
            yield _Option(
                "rotation", "allow the items to be turned (--rotation)", {self._number: self._route}
            )

    def _vehicles(self) -> Iterator[_Option]:
        for vehicle in self._spare:
            if vehicle != self._route.vehicle:
                route = Route(vehicle=vehicle, stops=self._route.stops)
                yield _Option("vehicle", f"use a vehicle of type {vehicle}", {self._number: route})

    def _moves(self, customers: Sequence[str]) -> Iterator[_Option]:
        for name in customers:
            rest = self._changed([stop for stop in self._route.stops if stop != name])
            for vehicle in self._spare:
                alone = {len(self._routes) + 1: Route(vehicle=vehicle, stops=(name,))}
                yield _Option(
                    "move",
                    f"give customer {name} a vehicle of type {vehicle} of its own",
                    rest | alone,
                )
            for number, other in self._routes.items():
                if (
                    number != self._number
                    and other.stops
                    and other.vehicle in self._lookup.vehicles
                ):
                    for k in range(len(other.stops) + 1):
                        longer = Route(
                            vehicle=other.vehicle, stops=(*other.stops[:k], name, *other.stops[k:])
                        )
                        yield _Option(
                            "move",
                            f"move customer {name} to route {number}, as stop {k + 1}",
                            rest | {number: longer},
                        )

    def _extra(self, option: _Option, measure: Callable[[Route], float]) -> float:
        before = (self._routes[number] for number in option.routes if number in self._routes)
        return round(sum(map(measure, option.routes.values())) - sum(map(measure, before)), 6)

    def _loaded(self, option: _Option) -> tuple[tuple[int, Route], ...]:
        """The option's routes with their loads, if the audit finds nothing in them; else none."""
        problem = self._lookup.problem.with_overrides(rotation=option.kind == "rotation" or None)
        if not all(map(self._lookup.keeps_limits, option.routes.values())):
            return ()
        loaded = {}
        for number, route in option.routes.items():
            loading = decide(*self._lookup.floor_of(route), problem.rules, _SECONDS_PER_FLOOR)
            if loading.status != "fits":
                return ()
            loaded[number] = route.model_copy(update={"load": loading.load})
        violations = audit(problem, Plan(routes=tuple((self._routes | loaded).values()))).violations
        if any(v.route in loaded for v in violations) or _idle(violations) > self._num_idle:
            return ()
        return tuple(loaded.items())


def _idle(violations: Sequence[Violation]) -> float:
    return sum(v.amount or 0 for v in violations if v.rule == "fleet" and v.route is None)


def _effect(extra: float) -> str:
    if extra == 0:
        return "does not change"
    return f"adds {extra:.2f} to" if extra > 0 else f"takes {-extra:.2f} off"
