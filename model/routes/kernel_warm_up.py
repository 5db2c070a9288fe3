"""Calling every kernel of the prover once, so that compilation is over before its clock starts."""

import math
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np

from ...instances import Customer, Depot, Problem, Vehicle
from ...instances.solver_types import OnProgress
from ...runtime.jit import on_compilation
from ..floor.search import FITS
from .closing import close_gap, route_lister, set_lister
from .columns import Columns
from .context import Context
from .fleet import Fleet
from .fleet_branch import FleetBranch
from .generation import Prices
from .graph import graphs_of
from .incumbent import Incumbent
from .loads import Loads
from .master import Master
from .sequences import new_checker, note_unbalanced


def warm_up(on_progress: OnProgress | None = None) -> None:
    """Load the compiled code, compiling it first if this is its first use on this machine."""
    with on_compilation(on_progress):
        _exercise_kernels()


@cache
def _exercise_kernels() -> None:
    depots, vehicles = (Depot(id="D", x=0, y=0),), (Vehicle(id="V", depot="D"),)
    fleet = Fleet(
        Problem(depots=depots, vehicles=vehicles, customers=(Customer(id="C", x=1, y=0),))
    )
    incumbent = Incumbent(math.inf)
    incumbent.dearest = 2
    with ThreadPoolExecutor(1, "stowroute-prover") as threads:
        context = Context(
            fleet,
            graphs_of(fleet),
            Loads(fleet, None),
            FleetBranch.root(fleet, incumbent),
            threads,
            1,
        )
        master = Master(context, Columns(context.graphs))
        master.columns.add([((0, [0]), FITS)])
        prices = Prices(2.0, master.solve(np.full(1, 3.0))[1], master.cuts, master.is_triple)
        note_unbalanced(context.loads.goods[0], new_checker(), np.zeros(1, np.int32))
        route_lister(context, prices, 0)(1.0)
        next(close_gap(context, prices, set_lister(context, prices), 0))
