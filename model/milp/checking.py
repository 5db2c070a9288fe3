"""A second judge: a plan's values put into the model's rows, in exact fractions, with no solver."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from math import fsum

from ...instances import Customer, Plan, Problem, Route
from ...instances.values import STATED_DISTANCE_TOLERANCE, TOLERANCE
from ...verify import Violation
from ..compact.rounding import Number
from . import packing, routing
from .plan_values import plan_values
from .rows import Row, Scope, loaded

Family = Callable[[Scope], Iterable[Row]]

_TRIP_FAMILIES: tuple[tuple[str, Family], ...] = (
    ("flow", routing.order),
    ("weight", routing.weight),
    ("area", routing.area),
    ("max_distance", routing.max_distance),
    ("time_window", routing.time_window),
    ("depot_hours", routing.depot_hours),
    ("max_duration", routing.max_duration),
    ("bounds", packing.bounds),
)
_LOAD_FAMILIES: tuple[tuple[str, Family], ...] = (
    ("rotation", packing.rotation),
    ("overlap", packing.overlap),
    ("lifo", packing.lifo),
)
_WITHOUT_AMOUNT = {"flow", "rotation", "overlap", "lifo"}


@dataclass(frozen=True)
class ModelCheck:
    """The names of the rows that a plan breaks, and the same as violations, one to one."""

    rows: tuple[str, ...]
    violations: tuple[Violation, ...]


def check_plan(problem: Problem, plan: Plan) -> ModelCheck:
    """Evaluate the rows of the paper's model that `plan` touches.

    Vehicle k of the model drives route k. A route without a `load` has no pieces to check.
    """
    checker = _Checker(problem)
    for number, route in enumerate(plan.routes, 1):
        checker.check_route(number, route)
    checker.check_coverage()
    if plan.distance is not None and checker.knows_distance:
        checker.check_distance(plan.distance)
    return ModelCheck(tuple(checker.rows), tuple(checker.violations))


def _excess(row: Row, values: Mapping[str, Number]) -> Number:
    over = sum(factor * value for factor, name in row.terms if (value := values.get(name)))
    over -= row.limit
    return {"<=": over, ">=": -over, "==": max(over, -over)}[row.sense]


class _Checker:
    def __init__(self, problem: Problem) -> None:
        self.rows: list[str] = []
        self.violations: list[Violation] = []
        self.knows_distance = True
        self._problem = problem
        self._vehicles = {vehicle.id: vehicle for vehicle in problem.vehicles}
        self._customers = {
            c.id: (i, c) for i, c in enumerate(problem.customers, len(problem.depots))
        }
        self._names = [place.id for place in problem.places]
        self._visits: dict[int, list[str]] = defaultdict(list)
        self._uses: dict[str, list[str]] = {name: [] for name in self._vehicles}
        self._lengths: list[float] = []

    def _new_node(self, name: str) -> int:
        """What the model has no place for gets a number after those of the places."""
        self._names.append(name)
        return len(self._names) - 1

    def check_route(self, number: int, route: Route) -> None:
        customers, path = self._stops(number, route)
        vehicle = self._vehicles.get(route.vehicle)
        if vehicle is None or route.stops:
            self._uses.setdefault(route.vehicle, []).append(f"used_{number}")
        self.knows_distance &= vehicle is not None
        scope, values = plan_values(self._problem, number, route, vehicle, customers, path)
        for truck in scope.trucks:
            self._evaluate("flow", routing.flow(truck), values, number)
        for rule, family in _LOAD_FAMILIES + (_TRIP_FAMILIES if scope.trucks else ()):
            self._evaluate(rule, family(scope), values, number)
        # A big-M row presumes pieces on the floor: only those that a binary switches on apply.
        active = (row for row in packing.gaps(scope) if values.get(row.terms[-1][1]))
        self._evaluate("overlap", active, values, number)
        if route.load is not None:
            self._check_items(number, route, customers)
        self._lengths += [cost * values[name] for cost, name in routing.distance(scope)]

    def _stops(self, number: int, route: Route) -> tuple[dict[int, Customer], list[int]]:
        """A second visit on one route takes its time, but the goods are carried once."""
        customers: dict[int, Customer] = {}
        path: list[int] = []
        for stop in route.stops:
            if stop not in self._customers:
                rows = routing.balance(number, self._new_node(stop), ["in"], ["out"])
                self._evaluate("flow", rows, {"in": 1, "out": 1}, number)
                continue
            place, customer = self._customers[stop]
            self._visits[place].append(f"visit_{number}_{len(path)}")
            path.append(place)
            if place in customers:
                empty = customer.model_copy(update={"items": (), "weight": 0})
                customers[self._new_node(stop)] = empty
            else:
                customers[place] = customer
        return customers, path

    def _check_items(self, number: int, route: Route, customers: Mapping[int, Customer]) -> None:
        counts = Counter(placement.item for placement in route.load or ())
        ordered = [
            (place, position, item.id, item.quantity)
            for place, customer in customers.items()
            for position, item in enumerate(customer.items, 1)
        ]
        own = {name for _, _, name, _ in ordered}
        ordered += [(self._new_node(name), 1, name, 0) for name in counts if name not in own]
        for place, position, name, quantity in ordered:
            row = packing.items(place, position, quantity)
            row = row if quantity else row._replace(places=())
            self._evaluate("items", [row], {loaded(place, position): counts[name]}, number, name)

    def check_coverage(self) -> None:
        for place, _ in self._customers.values():
            visits = self._visits[place]
            row = routing.assignment(place, visits)
            self._evaluate("assignment", [row], dict.fromkeys(visits, 1))
        for number, (name, uses) in enumerate(self._uses.items(), 1):
            count = self._vehicles[name].count if name in self._vehicles else 0
            if count is not None:
                row = routing.fleet(number, uses, count)
                self._evaluate("fleet", [row], dict.fromkeys(uses, 1), subject=f"type {name}")

    def check_distance(self, stated: float) -> None:
        error = abs(fsum(self._lengths) - stated)
        if error > STATED_DISTANCE_TOLERANCE + TOLERANCE:
            message = f"The objective eq1_distance is {error:.6g} off the stated distance."
            self.rows.append("eq1_distance")
            self.violations.append(Violation("distance", message, amount=error))

    def _evaluate(
        self,
        rule: str,
        rows: Iterable[Row],
        values: Mapping[str, Number],
        route: int | None = None,
        item: str | None = None,
        subject: str | None = None,
    ) -> None:
        for row in rows:
            if (excess := _excess(row, values)) <= 0:
                continue
            places = row.places or tuple(dict.fromkeys(piece.place for piece in row.pieces))
            customers = tuple(self._names[place] for place in places)
            items = (item,) if item else tuple(piece.item.id for piece in row.pieces)
            about = subject or _listed("item", items) or _listed("stop", customers)
            start = "Row" if route is None else f"Route {route}: row"
            message = f"{start} {row.name} ({about}) is broken by {float(excess):.6g}."
            amount = None if rule in _WITHOUT_AMOUNT else float(excess)
            self.rows.append(row.name)
            self.violations.append(Violation(rule, message, route, customers, items, amount))


def _listed(word: str, names: tuple[str, ...]) -> str:
    return f"{word}{'s' * (len(names) > 1)} {', '.join(names)}" if names else ""
