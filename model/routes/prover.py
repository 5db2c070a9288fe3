"""The prover's course: a quick bound, column generation, and then ever larger pools of routes."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from time import monotonic

import numpy as np

from ...instances import Customer, Depot, Interrupted, Plan, Problem, Progress, Route, Vehicle
from ...instances.solver_types import Loader, OnProgress
from ...runtime.jit import on_compilation
from ...runtime.stopping import run_stoppably
from ...verify.gate import audited_plan, no_plan
from . import enumeration
from .branching import Tree
from .completion import costs_of
from .first_bound import longest_plan, quick_bound
from .generation import Generation, Prices
from .graph import Array, Fleet, Graph
from .incumbent import Incumbent
from .labelling import Pricer
from .master_lp import Stopped
from .set_costs import SetCosts

_METHOD = "routes"
_MOST_ARCS = 10_000_000  # over all vehicle types; beyond that there is only the quick bound
_SMALL_POOL = 60_000


def solve(
    problem: Problem,
    *,
    time_limit: float,
    workers: int,
    start: tuple[Route, ...] | None,
    packer: Loader | None,
    on_progress: OnProgress | None,
) -> Plan:
    """The best plan and bound in the time. `start` must have passed the audit."""
    began = monotonic()
    incumbent = Incumbent(began + time_limit)
    if not problem.customers:
        return audited_plan(problem, (), method=_METHOD, is_optimal=True)
    if all(vehicle.count == 0 for vehicle in problem.vehicles):
        return no_plan(problem, "infeasible", "There is no vehicle.", method=_METHOD)
    if start is not None:
        incumbent.offer(start, audited_plan(problem, start, method=_METHOD).distance or 0.0)

    def stop() -> None:
        incumbent.stop[0] = 1

    def tick() -> None:
        if incumbent.seconds_left <= 0:
            stop()
        if on_progress:
            distance = None if incumbent.routes is None else incumbent.distance
            on_progress(
                Progress(
                    "proving",
                    monotonic() - began,
                    distance,
                    min(incumbent.bound, incumbent.distance),
                )
            )

    try:
        run_stoppably(lambda: _prove(problem, incumbent, packer, workers), stop, tick)
    except KeyboardInterrupt:
        raise Interrupted(_result(problem, incumbent)) from None
    return _result(problem, incumbent)


def warm_up(on_progress: OnProgress | None = None) -> None:
    """Load the compiled code, compiling it first if this is its first use on this machine."""
    with on_compilation(on_progress):
        _exercise_kernels()


@cache
def _exercise_kernels() -> None:
    depots, vehicles = (Depot(id="D", x=0, y=0),), (Vehicle(id="V", depot="D"),)
    problem = Problem(depots=depots, vehicles=vehicles, customers=(Customer(id="C", x=1, y=0),))
    _prove(problem, Incumbent(np.inf), None, 1)


def _result(problem: Problem, incumbent: Incumbent) -> Plan:
    if incumbent.routes is not None:
        bound = min(incumbent.bound, incumbent.distance)
        return audited_plan(
            problem,
            incumbent.routes,
            method=_METHOD,
            is_optimal=incumbent.is_settled,
            lower_bound=bound,
        )
    if incumbent.is_settled:
        reason = "No choice of routes serves every customer within the rules and the fleet."
        return no_plan(problem, "infeasible", reason, method=_METHOD)
    reason = "Neither a plan nor a proof that there is none was found within the limits."
    return no_plan(problem, "unknown", reason, method=_METHOD, lower_bound=incumbent.bound)


def _prove(problem: Problem, incumbent: Incumbent, packer: Loader | None, workers: int) -> None:
    fleet = Fleet(problem)
    incumbent.longest = longest_plan(fleet)
    incumbent.raise_bound(quick_bound(fleet))
    if (
        incumbent.is_settled
        or len(fleet.vehicles) * fleet.size**2 > _MOST_ARCS
        or fleet.size > 1500
    ):
        return
    steps = [
        step
        for step in (1, 0.1)
        if np.allclose(fleet.distances, np.round(fleet.distances / step) * step, 0, 1e-10)
    ]
    incumbent.step = max(steps, default=0.0)
    graphs = fleet.graphs()
    types = {vehicle.id: v for v, vehicle in enumerate(fleet.vehicles)}
    numbers = {customer.id: c for c, customer in enumerate(problem.customers)}
    start = [
        (types[route.vehicle], [numbers[stop] for stop in route.stops])
        for route in incumbent.routes or ()
    ]
    can_enumerate = fleet.size <= enumeration.MAX_CUSTOMERS
    with ThreadPoolExecutor(workers, "stowroute-prover") as threads, suppress(Stopped):
        generation = Generation(fleet, graphs, incumbent, threads)
        generation.run(start, incumbent.seconds_left * (0.25 if can_enumerate else 1))
        if can_enumerate and generation.prices is not None:
            set_costs = SetCosts(fleet, graphs, packer, incumbent, threads)
            _close_gap(fleet, graphs, generation.prices, set_costs, incumbent)


def _close_gap(
    fleet: Fleet, graphs: Sequence[Graph], prices: Prices, set_costs: SetCosts, incumbent: Incumbent
) -> None:
    """A plan shorter than the bound plus some gap has only routes whose reduced cost is within it.

    So each pool that is searched to the end proves that much, and then a larger gap is tried.
    """
    pricer, done, too_wide = Pricer(), 0.0, np.inf
    gap = max(0.004 * abs(prices.bound), 1e-4 * (incumbent.cutoff - prices.bound), 1e-6)
    while not incumbent.is_settled and too_wide > 1.08 * done:
        incumbent.check()
        whole = incumbent.cutoff - prices.bound
        gap = min(whole if whole < min(1.3 * gap, too_wide) else gap, whole)
        groups = _pool(graphs, prices, gap, pricer, incumbent)
        if groups is None:
            too_wide, gap = gap, (done + gap) / 2
            if gap < 1e-4 * abs(prices.bound):
                return
        elif len(groups) < _SMALL_POOL / 3 and gap < whole and too_wide == np.inf:
            gap *= 1.5
        else:
            limit = incumbent.cutoff if gap == whole else prices.bound + gap
            Tree(fleet, groups, limit, set_costs, incumbent).search(prices.cuts)
            done, gap = gap, min(1.4 * gap, (gap + too_wide) / 2)


def _pool(
    graphs: Sequence[Graph], prices: Prices, gap: float, pricer: Pricer, incumbent: Incumbent
) -> Array | None:
    """Every group with a route within the gap, or None if there are too many."""
    below = gap + prices.least + 1e-7 * (1 + abs(prices.bound))
    parts: list[Array] = []
    for v, (graph, arcs) in enumerate(zip(graphs, prices.arcs, strict=True)):
        costs = pricer.tightened(graph, costs_of(graph, arcs, incumbent.stop), below)
        most = enumeration.MAX_PATHS - sum(map(len, parts))
        if (groups := enumeration.enumerate_groups(graph, costs, below, most)) is None:
            return None
        groups["vehicle"] = v
        parts.append(groups)
    return np.concatenate(parts)
