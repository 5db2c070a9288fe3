"""The facts of an audited plan in words and figures, for the terminal and the page alike."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from ..instances import Axles, Customer, Plan, Problem, Route, Unserved, Vehicle
from ..instances.entities import has_costs
from ..instances.values import format_time, plain
from ..verify import Audit, Violation
from ..verify.findings import RouteFacts
from ..verify.gate import left_out
from ..verify.legs import Legs

SCHEDULE_HEADERS = ("Stop", "Place", "Arrival", "Wait", "Start", "Leave", "Window")

MOST_PAGED_ROUTES = 2500
"""So that the file of a vast plan stays small enough to open."""


@dataclass(frozen=True)
class RouteView:
    """One route with its ids looked up. `customers` leaves out the stops that are none.

    `path` names the places driven through, and `roadless` counts from 0 its legs without a road.
    """

    number: int
    route: Route
    vehicle: Vehicle | None
    customers: tuple[Customer, ...]
    facts: RouteFacts
    violations: tuple[Violation, ...]
    is_undecided: bool
    path: tuple[str, ...]
    roadless: tuple[int, ...]

    @property
    def distance(self) -> str:
        """The distance, where the vehicle is known and every leg has a road."""
        return self._total(self.facts.distance)

    @property
    def cost(self) -> str:
        """The cost, likewise."""
        return self._total(self.facts.cost)

    def _total(self, value: float | None) -> str:
        return "?" if value is None or self.roadless else f"{value:.2f}"

    @property
    def is_open(self) -> bool:
        """Whether the route ends at its last stop."""
        return self.vehicle is not None and not self.vehicle.returns

    @property
    def axles(self) -> Axles | None:
        """The vehicle's, if it has any."""
        return self.vehicle.axles if self.vehicle else None

    @property
    def positions(self) -> list[int]:
        """The number of each customer among the route's stops."""
        known = {customer.id for customer in self.customers}
        return [k for k, stop in enumerate(self.route.stops, 1) if stop in known]

    @property
    def late(self) -> set[str]:
        """The customers whose windows are missed."""
        return {name for v in self.violations if v.rule == "time_window" for name in v.customers}

    def shift(self, is_clock: bool) -> str:
        """The vehicle's own hours, if it has any."""
        vehicle = self.vehicle
        return window_text(vehicle.open or 0, vehicle.close, is_clock) if vehicle else ""

    @property
    def weight_share(self) -> float | None:
        """The share of the weight limit in use, if there is one."""
        return _share(self.facts.weight, self.vehicle.max_weight if self.vehicle else None)

    @property
    def floor_share(self) -> float | None:
        """The share of the floor in use, if there is one."""
        vehicle = self.vehicle
        return _share(
            self.facts.area,
            (vehicle.length or 0) * (vehicle.width or Decimal(0)) if vehicle else None,
        )

    @property
    def weight(self) -> str:
        """The weight, against its limit."""
        limit = self.vehicle.max_weight if self.vehicle else None
        return plain(self.facts.weight) + ("" if limit is None else f" / {plain(limit)}")

    @property
    def floor(self) -> str:
        """The floor in use, in percent."""
        return "-" if self.floor_share is None else f"{self.floor_share:.0%}"


def _share(used: Decimal, limit: Decimal | None) -> float | None:
    return float(used / limit) if limit else None


def route_views(problem: Problem, plan: Plan, audit: Audit) -> list[RouteView]:
    """The plan's routes."""
    vehicles = {vehicle.id: vehicle for vehicle in problem.vehicles}
    known = {customer.id: customer for customer in problem.customers}
    legs, views = Legs(problem), []
    for number, (route, facts) in enumerate(zip(plan.routes, audit.routes, strict=True), 1):
        vehicle = vehicles.get(route.vehicle)
        path = stops = tuple(stop for stop in route.stops if stop in known)
        roadless: tuple[int, ...] = ()
        if vehicle is not None and stops:
            path = (vehicle.depot, *stops, *[vehicle.depot] * vehicle.returns)
            roadless = tuple(k for k, leg in enumerate(pairwise(path)) if not legs.has_road(*leg))
        view = RouteView(
            number,
            route,
            vehicle,
            tuple(known[stop] for stop in stops),
            facts,
            tuple(violation for violation in audit.violations if violation.route == number),
            number in audit.undecided,
            path,
            roadless,
        )
        views.append(view)
    return views


def schedule_rows(view: RouteView, is_clock: bool) -> list[tuple[str, ...]]:
    """A row for the departure, each stop and any return, under `SCHEDULE_HEADERS`."""
    schedule = view.facts.schedule
    if schedule is None or view.vehicle is None or not schedule.visits:
        return []

    def at(minutes: float) -> str:
        return format_time(minutes, is_clock)

    depot, shift = view.vehicle.depot, view.shift(is_clock)
    rows: list[tuple[str, ...]] = [("", depot, "", "", "", at(schedule.departure), shift)]
    for stop, (customer, visit) in enumerate(zip(view.customers, schedule.visits, strict=True), 1):
        window = window_text(customer.ready, customer.due, is_clock)
        wait = (
            f"{visit.start - visit.arrival:.0f} min" if visit.start - visit.arrival >= 0.5 else ""
        )
        rows.append(
            (
                str(stop),
                customer.id,
                at(visit.arrival),
                wait,
                at(visit.start),
                at(visit.end),
                window,
            )
        )
    return rows if view.is_open else [*rows, ("", depot, at(schedule.back), "", "", "", "")]


def window_text(start: float, end: float | None, is_clock: bool) -> str:
    """A window or a shift; nothing if it is the whole day."""
    if end is None:
        return f"from {format_time(start, is_clock)}" if start else ""
    return f"{format_time(start, is_clock)}-{format_time(end, is_clock)}"


def rules_text(problem: Problem) -> str:
    """The rules and the rounding under which everything was measured."""
    unloading = "LIFO" if problem.rules.unloading == "lifo" else "free"
    rotation = "rotation allowed" if problem.rules.rotation else "no rotation"
    source = (
        "distances from the matrix"
        if problem.travel.distances
        else f"rounding: {problem.travel.rounding}"
    )
    parts = [f"{unloading} unloading", rotation, source]
    parts += ["every vehicle drives"] * problem.rules.all_vehicles
    parts += [f"at least {problem.rules.min_stops} stops a route"] * (problem.rules.min_stops > 1)
    return ", ".join(parts + ["customers may be left out"] * problem.rules.partial)


def shows_cost(problem: Problem) -> bool:
    """Whether the cost is worth a figure beside the distance."""
    return has_costs(problem.vehicles, problem.customers)


def unserved_of(problem: Problem, plan: Plan, audit: Audit) -> list[Unserved]:
    """Those left out, with reasons. An absence that is only a violation is not listed."""
    stated = {entry.customer: entry for entry in plan.unserved if entry.reason}
    prized = {c.id for c in problem.customers if c.prize is not None}
    known = {entry.customer: entry for entry in left_out(problem, prized)} | stated
    return [
        known.get(name) or Unserved(customer=name, reason="The plan gives no reason.")
        for name in audit.unserved
        if name in known or problem.rules.partial
    ]


def with_own_pages(views: Sequence[RouteView]) -> list[RouteView]:
    """The routes that get pages of their own: in a vast plan, first those that break a rule."""
    chosen = sorted(views, key=lambda view: not (view.violations or view.is_undecided))
    return sorted(chosen[:MOST_PAGED_ROUTES], key=lambda view: view.number)
