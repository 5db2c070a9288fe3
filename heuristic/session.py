"""Searches of one problem, which keep what the workers have learnt from one to the next."""

import math
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from threading import Event

import numpy as np

from ..instances import Plan, Problem, Progress, Route
from ..instances.entities import has_costs
from ..instances.solver_types import Loader, progress_at
from ..verify.gate import audited_plan, may_stay_home, no_plan
from .budget import Budget
from .exact_fallback import load_hard_customers
from .packing.known_routes import loaded_routes
from .problem_data import ProblemData
from .published.hybrid import PaperMethod
from .search.worker import Worker
from .settings import (
    PaperSettings,
    Settings,
)
from .swarm.qpso import Swarm
from .swarm.worker_pool import WorkerPool, new_workers
from .translation import Translation

_GENERATION_SECONDS_PER_CUSTOMER = 0.004  # the work that one counted generation stands for
# What the plan's making and its audit take for each piece and customer, and the most of the time
# that is kept for them: a late plan is better than none.
_AUDIT_SECONDS_PER_ENTRY, _MOST_AUDIT_SHARE = 2.5e-5, 0.5
_MOST_NAMED = 20  # hard customers in a message
_MOST_HANDED_OVER = 20_000  # routes; the rest belong to poor plans


class Session:
    """It can give its `result` at any moment. The compiled code must have been warmed up."""

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        seed: int,
        num_workers: int,
        exact_loader: Loader | None,
    ) -> None:
        self._problem, self._settings, self._seed = problem, settings, seed
        self._num_workers, self._exact_loader = num_workers, exact_loader
        self._rng = np.random.default_rng(seed)
        self._has_costs = has_costs(problem.vehicles, problem.customers)
        self._solver: Swarm | PaperMethod | None = None
        self._workers: list[Worker] = []

    @cached_property
    def _translation(self) -> Translation:
        return Translation(self._problem)

    def search(
        self,
        start: Sequence[Route] | None,
        time_limit: float,
        iterations: int | None,
        goes_on: Callable[[Progress], bool],
        counts: Mapping[str, int] | None = None,
    ) -> None:
        """Search from these audited routes, with at most `counts` vehicles of the types named.

        `goes_on` hears the progress, and may end the search. Ctrl-C raises `KeyboardInterrupt`.
        """
        problem, started, stop, self._solver = self._problem, time.monotonic(), Event(), None
        if not problem.customers or all(vehicle.count == 0 for vehicle in problem.vehicles):
            return

        def report() -> None:
            cost = self._solver.cheapest if self._solver else math.inf
            seconds = time.monotonic() - started
            if not goes_on(progress_at("searching", seconds, cost, has_costs=self._has_costs)):
                stop.set()

        translation = self._translation
        first, data = translation.solution_of(start or ()), self._narrowed(counts or {})
        # The audit of the result is part of the solve, so it gets its share of the time.
        auditing = _AUDIT_SECONDS_PER_ENTRY * (len(first.spots) + len(problem.customers))
        auditing = min(auditing, _MOST_AUDIT_SHARE * time_limit)
        seconds = (iterations or 0) * _GENERATION_SECONDS_PER_CUSTOMER * len(problem.customers)
        budget = Budget(seconds, iterations is not None, started + time_limit - auditing, stop)
        if isinstance(self._settings, PaperSettings):
            is_fragile = np.array([i.fragile for c in problem.customers for i in c.items], bool)
            self._solver = PaperMethod(data, is_fragile, self._settings, self._seed, first)
            self._solver.run(budget, iterations, report)
        else:
            self._workers = self._workers or new_workers(data, self._num_workers, self._rng)
            with WorkerPool(data, self._workers, budget.stop, report) as pool:
                self._solver = swarm = Swarm(data, pool, self._settings, self._rng)
                swarm.start_from(first, budget.with_grace(len(problem.customers)))
                if self._exact_loader and len(swarm.best.missing):
                    loaded = load_hard_customers(
                        translation, swarm.best, self._exact_loader, budget
                    )
                    swarm.start_from(loaded, budget)
                report()
                swarm.run(budget if budget.is_counted else budget.rest(), iterations)
        report()

    def _narrowed(self, counts: Mapping[str, int]) -> ProblemData:
        data = self._translation.data
        fleet = data.vehicles.copy()
        for vehicle, row in zip(self._problem.vehicles, fleet, strict=True):
            if vehicle.id in counts and not row["is_required"]:
                row["count"] = min(row["count"], counts[vehicle.id])
        return data._replace(vehicles=fleet)

    def result(self, start: Sequence[Route] | None) -> Plan:
        """The best plan so far of the search that began with `start`."""
        method = "paper" if isinstance(self._settings, PaperSettings) else "gls-qpso"
        routes, hard = start, []
        if self._solver and self._solver.best.is_plan(self._translation.data):
            routes = self._translation.routes_of(self._solver.best)
        elif isinstance(self._solver, Swarm):
            hard = self._translation.names(self._solver.best.missing)
        if routes is not None or may_stay_home(self._problem):
            return audited_plan(self._problem, routes or (), method=method, seed=self._seed)
        reason = "No plan was found within the limit; one may still exist."
        if hard:
            more = f" and {len(hard) - _MOST_NAMED} more" if len(hard) > _MOST_NAMED else ""
            names = ", ".join(hard[:_MOST_NAMED])
            reason += f" Hard to place: customer{'s' * (len(hard) > 1)} {names}{more}."
        is_limited = any(vehicle.count is not None for vehicle in self._problem.vehicles)
        reason += f" Try more time{', more vehicles' * is_limited} or fewer goods."
        return no_plan(self._problem, "unknown", reason, method=method, seed=self._seed)

    def improve(
        self,
        start: Sequence[Route] | None,
        counts: Mapping[str, int],
        seconds: float,
        goes_on: Callable[[float | None], bool],
    ) -> Plan:
        """One turn for the prover. `goes_on` hears each best cost, and may end the turn."""
        self.search(start, seconds, None, lambda progress: goes_on(progress.cost), counts)
        return self.result(start)

    def loaded_routes(self) -> Iterator[tuple[str, list[int]]]:
        """Valid routes of good plans: a vehicle's id, and positions in the list of customers."""
        for worker in self._workers[:1]:  # The workers have shared what they know.
            vehicles, first = self._problem.vehicles, self._translation.first_customer
            for v, places in loaded_routes(worker.search.packer.cache, _MOST_HANDED_OVER):
                yield vehicles[v].id, [place - first for place in places]
