"""Legs that are measured on demand, as on instances too large for a table."""

import random
import tracemalloc

import numpy as np
import pytest
from exhaustive import best, planning_problem
from stowroute import heuristic
from stowroute.heuristic import legs
from stowroute.heuristic.translation import Translation
from stowroute.instances import Problem
from stowroute.verify.gate import num_missing


def scattered(count, axes="xy", rounding="none", returns=True, extent=3):
    rng = random.Random(0)

    def place(name):
        return {"id": name, **{axis: round(rng.uniform(0, extent), 1) for axis in axes}}

    return Problem(
        travel={"rounding": rounding, **({} if axes == "xy" else {"detour": 1.3})},
        depots=[place("D")],
        vehicles=[{"id": "V", "depot": "D", "returns": returns, "max_weight": 10}],
        customers=[{**place(str(k)), "weight": 1} for k in range(count)],
    )


@pytest.mark.parametrize("returns", [True, False])
@pytest.mark.parametrize("rounding", ["none", "nearest", "floor", "nearest1", "floor1"])
@pytest.mark.parametrize("axes", ["xy", ("lat", "lon")])
def test_measured_legs_are_those_of_the_table(axes, rounding, returns, monkeypatch):
    problem = scattered(60, axes, rounding, returns)
    table = Translation(problem).data.legs.distances
    monkeypatch.setattr(legs, "MOST_TABLED", 0)
    measured, places = Translation(problem).data.legs, np.arange(len(table))
    assert not measured.distances.size
    assert legs.lengths(measured, places[:, None], places) == pytest.approx(table, abs=1e-9)


def test_neighbours_are_the_nearest_customers(monkeypatch):
    problem = scattered(200)
    table = Translation(problem).data.legs.distances
    monkeypatch.setattr(legs, "MOST_TABLED", 0)
    near = Translation(problem).data.neighbours
    nearest = np.sort(table[:, 1:])[:, : near.shape[1]]
    assert np.take_along_axis(table, near, axis=1) == pytest.approx(nearest, abs=1e-6)


def test_customers_at_one_spot_are_all_somebody_s_neighbours(monkeypatch):
    monkeypatch.setattr(legs, "MOST_TABLED", 0)
    assert set(Translation(scattered(300, extent=0)).data.neighbours.flat) == set(range(1, 301))


@pytest.mark.parametrize("seed", range(40))
def test_tiny_instances_are_solved_without_a_table_like_exhaustive_search(seed, monkeypatch):
    monkeypatch.setattr(legs, "MOST_TABLED", 0)
    problem = planning_problem(seed)
    plan, rank = heuristic.solve(problem, iterations=3, workers=1), best(problem)
    found = None if plan.cost is None else (num_missing(problem, plan.routes), plan.cost)
    assert found == (rank and pytest.approx(rank, abs=1e-5))


def test_the_arrays_grow_with_the_customers_and_not_their_square():
    def peak(problem):
        tracemalloc.start()
        try:
            Translation(problem)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    small, large = scattered(2000), scattered(8000)
    Translation(small)  # Imports do not count.
    assert peak(large) < 5 * peak(small)


@pytest.mark.parametrize("method", ["gls-qpso", "paper"])
def test_a_large_instance_gets_a_plan_with_no_time_at_all(method):
    assert heuristic.solve(scattered(3000), method=method, time_limit=0).status == "feasible"
