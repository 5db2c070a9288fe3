"""A second judge: a plan's values put into the model's rows, in exact fractions, with no solver."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from math import fsum

from ...instances import Customer, Plan, Problem, Route
from ...instances.values import STATED_DISTANCE_TOLERANCE, TOLERANCE
from ...verify import Violation
from ..compact.rounding import Number
from ..size_limits import check_plan_size
from . import axles, contact, itinerary, packing, routing
from .plan_values import plan_values
from .rows import Row, Scope, loaded, skipped

Family = Callable[[Scope], Iterable[Row]]

_TRIP_FAMILIES: tuple[tuple[str, Family], ...] = (
    ("flow", routing.order),
    ("road", itinerary.road),
    ("access", itinerary.access),
    ("min_stops", itinerary.min_stops),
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
    A route with too many pieces raises `InputError`.
    """
    check_plan_size(problem, plan)
    checker = _Checker(problem)
    for number, route in enumerate(plan.routes, 1):
        checker.check_route(number, route)
    checker.check_coverage()
    checker.check_totals(plan)
    return ModelCheck(tuple(checker.rows), tuple(checker.violations))


def _excess(row: Row, values: Mapping[str, Number]) -> Number:
    over = sum(factor * value for factor, name in row.terms if (value := values.get(name)))
    over -= row.limit
    return {"<=": over, ">=": -over, "==": max(over, -over)}[row.sense]


def _switched_on(rows: Iterable[Row], values: Mapping[str, Number]) -> Iterator[Row]:
    """A big-M row presumes pieces on the floor: only those that a binary switches on apply."""
    return (row for row in rows if values.get(row.terms[-1][1]))


class _Checker:
    def __init__(self, problem: Problem) -> None:
        self.rows: list[str] = []
        self.violations: list[Violation] = []
        self._knows_vehicles = True
        self._problem = problem
        self._vehicles = {vehicle.id: vehicle for vehicle in problem.vehicles}
        self._customers = {
            c.id: (i, c) for i, c in enumerate(problem.customers, len(problem.depots))
        }
        self._names = [place.id for place in problem.places]
        self._visits: dict[int, list[str]] = defaultdict(list)
        self._uses: dict[str, list[str]] = {name: [] for name in self._vehicles}
        self._lengths: list[float] = []
        self._costs: list[float] = []

    def _new_node(self, name: str) -> int:
        """What the model has no place for gets a number after those of the places."""
        self._names.append(name)
        return len(self._names) - 1

    def check_route(self, number: int, route: Route) -> None:
        customers, path = self._stops(number, route)
        vehicle = self._vehicles.get(route.vehicle)
        if vehicle is None or route.stops:
            self._uses.setdefault(route.vehicle, []).append(f"used_{number}")
        self._knows_vehicles &= vehicle is not None
        scope, values = plan_values(self._problem, number, route, vehicle, customers, path)
        for truck in scope.trucks:
            self._evaluate("flow", routing.flow(truck), values, number)
        for rule, family in _LOAD_FAMILIES + (_TRIP_FAMILIES if scope.trucks else ()):
            self._evaluate(rule, family(scope), values, number)
        self._evaluate("overlap", _switched_on(packing.gaps(scope), values), values, number)
        if route.load is not None:
            self._check_items(number, route, customers)
        if route.load is not None or not scope.network.pieces:
            for family in (axles.unloading, axles.limits):
                self._evaluate("axle", family(scope), values, number)
            self._evaluate("gap", contact.held(scope), values, number)
            self._evaluate("gap", _switched_on(contact.touching(scope), values), values, number)
        self._lengths += [length * values[name] for length, name in routing.distance(scope)]
        self._costs += [cost * values[name] for cost, name in routing.cost(scope)]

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
        rules = self._problem.rules
        for place, customer in self._customers.values():
            visits = self._visits[place]
            row = routing.assignment(place, visits, rules.partial or customer.prize is not None)
            self._evaluate("assignment", [row], dict.fromkeys(visits or [skipped(place)], 1))
            self._costs += [] if visits else [customer.prize or 0.0]
        for number, (name, uses) in enumerate(self._uses.items(), 1):
            count = self._vehicles[name].count if name in self._vehicles else 0
            if count is not None:
                rows = [routing.fleet(number, uses, count)]
                rows += [itinerary.all_vehicles(number, uses, count)] * rules.all_vehicles
                self._evaluate("fleet", rows, dict.fromkeys(uses, 1), subject=f"type {name}")

    def check_totals(self, plan: Plan) -> None:
        """With an unknown vehicle or a leg without a road, the true totals cannot be known."""
        if not self._knows_vehicles or any(v.rule == "road" for v in self.violations):
            return
        distance, cost = fsum(self._lengths), fsum(self._costs)
        self._check_stated("distance", plan.distance, distance)
        # Where the cost only repeats the distance, one wrong figure is one violation.
        if (plan.cost, cost) != (plan.distance, distance):
            self._check_stated("cost", plan.cost, cost)

    def _check_stated(self, rule: str, stated: float | None, actual: float) -> None:
        error = 0.0 if stated is None else abs(actual - stated)
        if error > STATED_DISTANCE_TOLERANCE + TOLERANCE:
            message = f"The objective eq1_{rule} is {error:.6g} off the stated {rule}."
            self.rows.append(f"eq1_{rule}")
            self.violations.append(Violation(rule, message, amount=error))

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
