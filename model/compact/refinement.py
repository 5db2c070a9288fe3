"""From a rounded model to a true result: solve, audit, cut off what fails, solve again.

The model admits every valid plan, so its bound is a true bound. A cut removes only a route that
is proven invalid, or a plan that is no cheaper than the best one kept.
"""

from collections import deque
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from math import inf
from time import monotonic

from ...instances import Interrupted, Placement, Plan, Problem, Route, Vehicle
from ...instances.entities import has_costs
from ...instances.solver_types import OnProgress, progress_at
from ...instances.values import EXACT
from ...verify import audit
from ...verify.gate import audited_plan, no_plan, num_missing
from ..floor.loading import load_exactly
from .network import Network
from .network_builder import network_of
from .relaxation import Listener, OutOfTime, Relaxation, Solution, Tour, check_time
from .rounding import Number

RELATIVE_GAP = 1e-7
ABSOLUTE_GAP = 1e-6
"""A plan is optimal once no plan can be cheaper by more than the sum of these two."""

_FLOOR_RULES = {"bounds", "overlap", "lifo", "axle", "gap"}
_QUICK_SECONDS = 0.2

Builder = Callable[[Network, float], Relaxation]


class Refinement:
    """One solve of one problem. The clock starts when it is made.

    Under `Rules.partial` it looks at the plans that leave out at most `most_missing` customers
    without a prize, at no cost. Its status and bound speak of those plans only.
    """

    def __init__(
        self,
        problem: Problem,
        method: str,
        time_limit: float,
        on_progress: OnProgress | None,
        most_missing: int = 0,
    ) -> None:
        self._problem, self._method, self._on_progress = problem, method, on_progress
        self._most_missing = most_missing if problem.rules.partial else 0
        self._has_costs = has_costs(problem.vehicles, problem.customers)
        self._started = monotonic()
        self._deadline = self._started + time_limit
        self._routes: tuple[Route, ...] | None = None
        self._cost = inf
        self._bound = 0.0
        self._no_plan_reason = "No plan meets all the rules: the search was complete."
        self._found: deque[Solution] = deque()

    def run(
        self, build: Builder, resolution: int, start: tuple[Route, ...] | None, workers: int
    ) -> Plan:
        """The best plan and bound at the proof, the time limit or Ctrl-C.

        A `start` that leaves out too many customers is passed over.
        """
        if start is not None:
            self._keep(start)
        if not _must_drive(self._problem):
            self._keep(())
        try:
            self._report("building")
            with suppress(OutOfTime):
                self._search(build, resolution, workers)
        except KeyboardInterrupt:
            raise Interrupted(self._result("The search was interrupted")) from None
        return self._result("The time ran out")

    def _search(self, build: Builder, resolution: int, workers: int) -> None:
        if self._is_closed():
            return
        check_time(self._deadline)
        network = network_of(self._problem, resolution, self._most_missing)
        reason = _unserved(network) or _idle(network)
        if reason or not network.kinds:
            self._bound, self._no_plan_reason = inf, reason or self._no_plan_reason
            return
        model = build(network, self._deadline)
        listener = Listener(self._found.append, self._raise_bound, lambda: self._tick(network))
        while not self._is_closed():
            check_time(self._deadline)
            try:
                answer = model.solve(self._deadline, self._cost, workers, listener)
            finally:
                self._take_found(network)
            self._raise_bound(answer.bound)
            if answer.solution is None:
                return
            seconds = max(self._deadline - monotonic(), _QUICK_SECONDS)
            invalid = self._judge(network, answer.solution, seconds)
            self._report("searching")
            if invalid is None or not answer.is_finished:
                return
            for tour in invalid:
                model.forbid([tour])
            if not invalid:
                served = {place for tour in answer.solution.tours for place in tour.places}
                model.forbid(answer.solution.tours, [i for i in network.stops if i not in served])

    def _tick(self, network: Network) -> None:
        self._take_found(network)
        self._report("searching")

    def _take_found(self, network: Network) -> None:
        """Judge the newest solutions first, as they are the cheapest."""
        until = monotonic() + _QUICK_SECONDS
        while self._found and monotonic() < until:
            if self._judge(network, self._found.pop(), _QUICK_SECONDS) == []:
                self._found.clear()

    def _judge(self, network: Network, solution: Solution, seconds: float) -> list[Tour] | None:
        """The tours that are proven invalid, or None if undecided. A valid plan may be kept."""
        until = monotonic() + seconds
        routes = [_route(network, tour, solution) for tour in solution.tours]
        violations = audit(self._problem, Plan(routes=tuple(routes))).violations
        invalid, is_undecided = [], False
        for index, tour in enumerate(solution.tours):
            broken = {v.rule for v in violations if v.route == index + 1}
            if broken - _FLOOR_RULES or (broken and not routes[index].load):
                invalid.append(tour)
            elif broken:
                # Coordinates from a rounded grid may fail where others would do.
                vehicle = network.kinds[tour.kind].vehicle
                customers = [network.stops[place].customer for place in tour.places]
                loading = load_exactly(vehicle, customers, self._problem.rules, until - monotonic())
                routes[index] = routes[index].model_copy(update={"load": loading.load})
                if loading.status == "impossible":
                    invalid.append(tour)
                elif loading.status == "unknown" or not self._is_valid(routes[index]):
                    is_undecided = True
        if not invalid and is_undecided:
            return None
        if not invalid:
            self._keep(tuple(routes))
        return invalid

    def _is_valid(self, route: Route) -> bool:
        return all(v.route is None for v in audit(self._problem, Plan(routes=(route,))).violations)

    def _keep(self, routes: tuple[Route, ...]) -> None:
        if num_missing(self._problem, routes) <= self._most_missing:
            cost = audited_plan(self._problem, routes, method=self._method).cost
            if cost is not None and cost < self._cost:
                self._routes, self._cost = routes, cost

    def _raise_bound(self, bound: float) -> None:
        """`bound` holds for all plans that are cheaper than the best one kept."""
        self._bound = max(self._bound, bound)

    def _is_closed(self) -> bool:
        return self._bound >= self._cost * (1 - RELATIVE_GAP) - ABSOLUTE_GAP

    def _report(self, phase: str) -> None:
        if self._on_progress is not None:
            seconds, bound = monotonic() - self._started, min(self._bound, self._cost) or inf
            self._on_progress(
                progress_at(phase, seconds, self._cost, bound, has_costs=self._has_costs)
            )

    def _result(self, cause: str) -> Plan:
        problem, method, bound = self._problem, self._method, min(self._bound, self._cost)
        if self._routes is not None:
            is_optimal = self._is_closed()
            return audited_plan(
                problem, self._routes, method=method, is_optimal=is_optimal, lower_bound=bound
            )
        if bound == inf:
            return no_plan(problem, "infeasible", self._no_plan_reason, method=method)
        reason = f"{cause} before a plan was found or ruled out."
        return no_plan(problem, "unknown", reason, method=method, lower_bound=bound)


def _must_drive(problem: Problem) -> list[Vehicle]:
    return [v for v in problem.vehicles if v.count and problem.rules.all_vehicles]


def _unserved(network: Network) -> str | None:
    arcs = {arc for kind in network.kinds for arc in kind.arcs}
    reached = {i for i, _ in arcs} & {j for _, j in arcs}
    beyond = [network.stops[i].customer for i in network.without_prize if i not in reached]
    if len(beyond) > network.most_missing:
        return f"No vehicle can serve customer {beyond[0].id} within its limits."
    return None


def _idle(network: Network) -> str | None:
    places = {kind.vehicle.id: len(kind.places) for kind in network.kinds}
    for vehicle in _must_drive(network.problem):
        if places.get(vehicle.id, 0) < (vehicle.count or 0) * network.problem.rules.min_stops:
            return f"Type {vehicle.id} can serve too few customers for all its vehicles to drive."
    return None


def _route(network: Network, tour: Tour, solution: Solution) -> Route:
    def measured(steps: Number) -> Decimal:
        return EXACT.divide(*(steps * network.scales.size.step).as_integer_ratio())

    stops = [network.stops[place] for place in tour.places]
    load = []
    for piece in (piece for stop in stops for piece in stop.pieces):
        x, y, is_turned = solution.spots[piece.name]
        load.append(Placement(item=piece.item.id, x=measured(x), y=measured(y), rotated=is_turned))
    return Route(
        vehicle=network.kinds[tour.kind].vehicle.id,
        stops=tuple(stop.customer.id for stop in stops),
        load=tuple(load),
    )
