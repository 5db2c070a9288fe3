"""The prover's entry point: its time limit, its progress, its first bound and its result."""

import math
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from threadpoolctl import threadpool_limits

from ...instances import Interrupted, Plan, Problem, Route
from ...instances.entities import has_costs
from ...instances.solver_types import Loader, OnProgress, progress_at
from ...runtime.stopping import run_stoppably
from ...verify.gate import audited_plan, may_stay_home, no_plan, num_missing
from ..floor.search import FITS, UNKNOWN
from . import course
from .columns import Columns, Tour
from .context import Context
from .first_bound import common_step, dearest_plan, least_amount, quick_bound
from .fleet import Fleet
from .fleet_branch import FleetBranch
from .graph import graphs_of
from .heuristic_turns import Heuristic, Turns
from .incumbent import Incumbent, Stopped
from .loads import Loads
from .sequences import MAX_CUSTOMERS

_METHOD = "routes"
# Legs that stand for "no road" would put the LP's numbers out of range. So plans are first sought
# only up to this many times the bound, and the ceiling rises once none is proven to lie under it.
_CEILING_FACTOR = 32
_MOST_ARCS = 10_000_000  # over all vehicle types; beyond that there is only the quick bound


def solve(
    problem: Problem,
    *,
    time_limit: float,
    workers: int,
    start: tuple[Route, ...] | None,
    packer: Loader | None,
    on_progress: OnProgress | None,
    heuristic: Heuristic | None = None,
    most_missing: int = 0,
) -> Plan:
    """The best plan and bound in the time. `start` must have passed the audit.

    The `heuristic` gets a share of the time, and hands over its plans and its routes. Plans leave
    out at most `most_missing` customers without a prize.
    """
    incumbent = Incumbent(time_limit)
    if start is None and num_missing(problem, ()) <= most_missing and may_stay_home(problem):
        start = ()
    if not problem.customers or all(vehicle.count == 0 for vehicle in problem.vehicles):
        if start is not None:
            return audited_plan(problem, (), method=_METHOD, is_optimal=True)
        reason = "There is no vehicle." if problem.customers else "There is nobody to drive to."
        return no_plan(problem, "infeasible", reason, method=_METHOD)
    if start is not None:
        incumbent.offer(start, audited_plan(problem, start, method=_METHOD).cost or 0.0)
    turns = None if heuristic is None else Turns(heuristic, incumbent, problem, most_missing)
    is_priced = has_costs(problem.vehicles, problem.customers)

    def stop() -> None:
        incumbent.stop[0] = 1

    def tick() -> None:
        if incumbent.seconds_left <= 0:
            stop()
        if on_progress:
            cost = min(incumbent.cost, (turns and turns.searching) or math.inf)
            bound = min(incumbent.bound, cost)
            on_progress(progress_at("proving", incumbent.seconds, cost, bound, has_costs=is_priced))

    try:
        run_stoppably(
            lambda: _prove(Fleet(problem, most_missing), incumbent, packer, turns, workers),
            stop,
            tick,
        )
    except KeyboardInterrupt:
        raise Interrupted(_result(problem, incumbent)) from None
    return _result(problem, incumbent)


def _result(problem: Problem, incumbent: Incumbent) -> Plan:
    if incumbent.routes is not None:
        bound = min(incumbent.bound, incumbent.cost)
        return audited_plan(
            problem,
            incumbent.routes,
            method=_METHOD,
            is_optimal=incumbent.is_proven,
            lower_bound=bound,
        )
    if incumbent.is_proven:
        reason = "No choice of routes serves every customer within the rules and the fleet."
        return no_plan(problem, "infeasible", reason, method=_METHOD)
    reason = "Neither a plan nor a proof that there is none was found within the limits."
    return no_plan(problem, "unknown", reason, method=_METHOD, lower_bound=incumbent.bound)


def _prove(
    fleet: Fleet, incumbent: Incumbent, packer: Loader | None, turns: Turns | None, workers: int
) -> None:
    incumbent.dearest = dearest_plan(fleet)
    incumbent.raise_bound(quick_bound(fleet))
    if turns and not incumbent.is_proven:
        turns.take_first()
    if len(fleet.counts) * fleet.size**2 <= _MOST_ARCS and fleet.size <= MAX_CUSTOMERS:
        incumbent.step = common_step(fleet)
        threads = ThreadPoolExecutor(workers, "stowroute-prover")
        with threads, threadpool_limits(1, "blas"), suppress(Stopped):
            loads = Loads(fleet, packer)
            while incumbent.bound >= incumbent.ceiling or incumbent.ceiling == math.inf:
                if incumbent.is_proven:
                    return
                incumbent.ceiling = _CEILING_FACTOR * (incumbent.bound or least_amount(fleet))
                graphs = graphs_of(fleet, incumbent.ceiling)
                _search(
                    Context(
                        fleet, graphs, loads, FleetBranch.root(fleet, incumbent), threads, workers
                    ),
                    turns,
                )
    if turns and not incumbent.is_proven and not incumbent.stop[0] and incumbent.seconds_left > 0:
        turns.take_rest()


def _search(context: Context, turns: Turns | None) -> None:
    fleet, incumbent = context.fleet, context.incumbent
    columns = Columns(context.graphs)
    types = {vehicle.id: v for v, vehicle in enumerate(fleet.vehicles)}
    numbers = {customer.id: c for c, customer in enumerate(fleet.problem.customers)}

    def learn() -> None:
        tours: list[Tour] = [
            (types[r.vehicle], [numbers[s] for s in r.stops]) for r in incumbent.routes or ()
        ]
        tours += turns.known_tours(fleet) if turns else []
        for tour, route in zip(tours, incumbent.routes or (), strict=False):
            context.loads.note_load(tour, route)
        context.loads.note_loaded(tours)
        columns.add((tour, FITS) for tour in tours)

    def between_steps() -> None:
        if turns and turns.take_if_due():
            learn()

    learn()
    incumbent.between_steps = between_steps
    columns.add(
        ((v, [c]), UNKNOWN if v < len(types) else FITS)
        for v, graph in enumerate(context.graphs)
        for c in range(fleet.size if graph.limits["min_stops"][0] == 1 else 0)
    )
    course.search(context, columns)
