"""Calling every kernel once, so that compilation is over before a solve's clock starts."""

import math
from functools import cache
from threading import Event

import numpy as np

from ..instances import Customer, Depot, Item, Problem, Vehicle
from .budget import Budget
from .packing.load_cache import fetch_load, forget, share
from .published.hybrid import PaperMethod
from .recombination.master_lp import Columns
from .recombination.pricing import TERMS, Duals, vary_routes
from .recombination.set_partitioning import sweep
from .regions import whole
from .search.cooling import Cooling
from .search.worker import Worker
from .settings import PaperSettings
from .translation import Translation


@cache
def exercise_kernels(is_paper: bool) -> None:
    """Solve a problem of one customer, with the kernels of one method."""
    vehicle = Vehicle.model_validate({"id": "V", "depot": "D", "length": 1, "width": 1})
    item = Item.model_validate({"id": "I", "length": 1, "width": 1})
    customer = Customer(id="C", x=1, y=0, items=(item,))
    problem = Problem(depots=(Depot(id="D", x=0, y=0),), vehicles=(vehicle,), customers=(customer,))
    translation = Translation(problem)
    data, empty, budget = (
        translation.data,
        translation.solution_of(()),
        Budget(0, True, math.inf, Event()),
    )
    if is_paper:
        PaperMethod(data, np.zeros(1, bool), PaperSettings(), 0, empty).run(budget, 1, lambda: None)
        return
    worker = Worker(data, 0, 4)
    ended, _ = worker.anneal(whole(data, empty), Cooling(1), budget)
    cache, one = worker.search.packer.cache, np.ones(1, np.int64)
    fetch_load(cache, 0, 1, ended.spots)
    duals = Duals(np.zeros(1, TERMS), ended.tours[0][1], np.zeros(2), np.zeros(1))
    vary_routes(data, worker.search, duals, one[:0], 0)
    sweep(
        Columns(one, 0 * one, 1.0 * one, one, 0 * one),
        np.zeros(1),
        one,
        1.0,
        np.random.default_rng(0),
        budget,
    )
    share(data, cache, cache)
    forget(cache)
