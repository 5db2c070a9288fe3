"""A better plan from the LP's columns: set partitioning over the best of them, as a MIP."""

import math
from typing import Any

import highspy
import numpy as np

from ...runtime.records import Array
from ..floor.search import FITS, UNKNOWN
from .context import Context
from .master import Duals, Master
from .master_lp import sparse_rows

_ROUTES_PER_CUSTOMER = 12  # of least reduced cost; with more, HiGHS seldom finds a plan in time
_EFFORT = 7  # for undecided floors: enough to find most loads
_LOAD_SECONDS = 1.0  # to place the pieces of one route that is known to load


def improve_plan(context: Context, master: Master, duals: Duals, seconds: float) -> None:
    """Offer the incumbent the best plan that is found within about that time."""
    incumbent, columns = context.incumbent, master.columns
    reduced = master.reduced_costs(duals)
    best = np.argsort(reduced, kind="stable")[: _ROUTES_PER_CUSTOMER * context.fleet.size]
    best = best[
        columns.table["is_elementary"][best] & (reduced[best] < incumbent.cutoff - duals.value)
    ]
    unknown = best[columns.table["verdict"][best] == UNKNOWN]
    verdicts = context.check([columns.tour(k) for k in unknown], _EFFORT)
    columns.table["verdict"][unknown[verdicts == FITS]] = FITS
    best = best[columns.table["verdict"][best] == FITS]
    chosen = best[_choose(context, columns.table[best], columns.visits(best), seconds)]
    cost = math.fsum(columns.table["cost"][chosen])
    if (columns.visits(chosen).sum(axis=0) == 1).all() and cost < incumbent.cutoff:
        settled = context.map(
            lambda k, _: context.loads.settle(columns.tour(chosen[k]), _LOAD_SECONDS), len(chosen)
        )
        routes = [route for _, route in settled if route is not None]
        if len(routes) == len(chosen):
            incumbent.offer(routes, cost)


def _choose(context: Context, table: Array, visits: Array, seconds: float) -> Array:
    """Which of these routes make the cheapest plan found; none if none beats the cutoff."""
    fleet, cutoff, count = context.fleet, context.incumbent.cutoff, len(table)
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    options = {
        "output_flag": False,
        "threads": 1,
        "time_limit": max(0.0, min(seconds, context.incumbent.seconds_left)),
        "objective_bound": 1.0,
    }
    for name, value in options.items():
        highs.setOptionValue(name, value)
    highs.addVars(count, np.zeros(count), np.ones(count))
    indices = np.arange(count, dtype=np.int32)
    highs.changeColsCost(count, indices, table["cost"] / cutoff)
    highs.changeColsIntegrality(count, indices, np.ones(count, np.uint8))
    on_type = table["vehicle"] == np.arange(len(fleet.counts))[:, None]
    lower = np.append(np.ones(fleet.size), fleet.required)
    upper = np.append(np.ones(fleet.size), fleet.counts)
    highs.addRows(len(lower), lower, upper, *sparse_rows(np.vstack((visits.T, on_type))))
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(bool(context.incumbent.stop[0])))
    highs.run()
    if highs.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
        return np.zeros(count, bool)
    return np.array(highs.getSolution().col_value) > 0.5
