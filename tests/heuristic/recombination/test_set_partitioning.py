import itertools
import math
from threading import Event

import numpy as np
import pytest
from stowroute.heuristic.budget import Budget
from stowroute.heuristic.recombination.master_lp import Columns, relax
from stowroute.heuristic.recombination.set_partitioning import sweep

BUDGET = Budget(0.01, True, math.inf, Event())


@pytest.mark.parametrize("seed", range(20))
def test_the_sweep_finds_the_best_partition_within_the_fleet(seed):
    rng, counts = np.random.default_rng(seed), np.array([3, 1])
    routes = [[0, 1, 2], [3, 4, 5], [6, 7]]
    routes += [sorted(rng.choice(8, rng.integers(1, 5), replace=False)) for _ in range(25)]
    vehicles = np.concatenate(([0, 0, 0], rng.integers(2, size=25)))
    sizes = np.array([len(route) for route in routes])
    costs = np.concatenate(([30, 30, 30], sizes[3:] * rng.uniform(2, 10, 25)))
    pool = Columns(np.arange(28), vehicles, costs, sizes, np.concatenate(routes))
    best = min(
        costs[list(chosen)].sum()
        for size in (2, 3, 4)
        for chosen in itertools.combinations(range(28), size)
        if sorted(row for k in chosen for row in routes[k]) == list(range(8))
        and (np.bincount(vehicles[list(chosen)], minlength=2) <= counts).all()
    )

    prices = relax(pool, np.arange(3), counts, BUDGET)
    chosen = sweep(pool, prices.reduced_costs(pool), counts, 91 - prices.bound, rng, BUDGET)
    assert prices.bound <= best + 1e-3
    assert costs[chosen].sum() == pytest.approx(best)
