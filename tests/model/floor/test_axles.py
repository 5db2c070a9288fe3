"""Both loaders on vehicles with axles, against exhaustive search over real positions."""

import random
from collections import Counter
from itertools import permutations

import pytest
from exhaustive import axle_problem, can_fit, can_load
from stowroute.heuristic import pack
from stowroute.instances import Plan, Problem, Route
from stowroute.model import load_exactly
from stowroute.model.floor import loading
from stowroute.verify import audit
from stowroute.workflows.reloading import LOAD_RULES


def floors_of(seed):
    problem, rng = axle_problem(seed), random.Random(seed)
    orders = [o for size in range(1, 5) for o in permutations(problem.customers, size)]
    return [(problem, problem.vehicles[0], order) for order in rng.sample(orders, 6)]


def broken(problem, vehicle, customers, load):
    route = Route(vehicle=vehicle.id, stops=[customer.id for customer in customers], load=load)
    return {v.rule for v in audit(problem, Plan(routes=[route])).violations} & set(LOAD_RULES)


@pytest.mark.parametrize("seed", range(80))
def test_the_exact_loader_and_the_packer_agree_with_exhaustive_search(seed):
    for problem, vehicle, customers in floors_of(seed):
        fits = can_load(vehicle, customers, problem.rules)
        exact = load_exactly(vehicle, customers, problem.rules, 60)
        assert exact.status == ("fits" if fits else "impossible")
        packed = pack(vehicle, customers, problem.rules, 60 if fits else 0.002)
        assert packed.status == ("fits" if fits else "unknown")
        for found in (exact, packed) if fits else ():
            assert not broken(problem, vehicle, customers, found.load)


@pytest.mark.parametrize("seed", range(40))
def test_the_complete_search_needs_none_of_the_quick_tests(seed, monkeypatch):
    monkeypatch.setattr(loading, "is_unbalanced", lambda _: False)
    monkeypatch.setattr(loading, "_fitted", lambda *_: "unknown")
    for problem, vehicle, customers in floors_of(seed):
        if any(customer.items for customer in customers):
            fits = can_load(vehicle, customers, problem.rules)
            exact = load_exactly(vehicle, customers, problem.rules, 60)
            assert exact.status == ("fits" if fits else "impossible")
            assert not (fits and broken(problem, vehicle, customers, exact.load))


def test_these_floors_tell_axles_from_geometry_and_a_route_from_its_reverse():
    kinds = Counter()
    for problem, vehicle, customers in (floor for seed in range(80) for floor in floors_of(seed)):
        if can_fit(vehicle, customers, problem.rules):
            fits = can_load(vehicle, customers, problem.rules)
            kinds["only axles"] += not fits
            kinds["one way"] += fits and not can_load(vehicle, customers[::-1], problem.rules)
            kinds["not shorter"] += fits and not can_load(vehicle, customers[:-1], problem.rules)
    assert min(kinds.values()) >= 5


def truck(axles, *orders, length=3, width=2):
    customers = [
        {"id": f"c{k}", "x": k, "y": 1, "items": [{"id": f"i{k}", **item}]}
        for k, item in enumerate(orders)
    ]
    vehicle = {"id": "V", "depot": "D", "length": length, "width": width, "axles": axles}
    problem = Problem(depots=[{"id": "D", "x": 0, "y": 0}], vehicles=[vehicle], customers=customers)
    return problem, problem.vehicles[0], problem.customers


@pytest.mark.parametrize("loader", [load_exactly, pack])
def test_one_piece_may_have_to_stand_off_the_grid_to_hold_two(loader):
    """The heavy pair must both be in the second row, so the light piece straddles their lanes."""
    axles = {"front": {"y": 0, "max": 5.75}, "rear": {"y": 2}}
    unit = {"length": 1, "width": 1}
    problem, vehicle, customers = truck(
        axles, {**unit, "quantity": 2, "weight": 10}, {**unit, "weight": 1}, length=2
    )
    found = loader(vehicle, customers, problem.rules, 60)
    assert found.status == "fits"
    assert not broken(problem, vehicle, customers, found.load)
    assert [0 < at.x < 1 for at in found.load if at.item == "i1"] == [True]


def test_with_gaps_the_only_position_may_be_a_third():
    axles = {"front": {"y": 0, "max": 13}, "rear": {"y": 3, "max": 5}, "gaps": True}
    problem, vehicle, customers = truck(axles, {"length": 1, "width": 1, "weight": 18})
    found = load_exactly(vehicle, customers, problem.rules, 60)
    assert float(found.load[0].y) == pytest.approx(1 / 3, abs=1e-6)
    assert not broken(problem, vehicle, customers, found.load)


def test_a_full_floor_of_pallets_is_refuted_without_a_solver():
    """22 pallets fill the floor, so the centre is at 440 and the front gets 31,900 x 210 / 550."""
    pallets = {"length": 80, "width": 120, "weight": 1450}
    orders = [{**pallets, "quantity": quantity} for quantity in (6, 5, 7, 4)]
    for most, status in ((12_179, "impossible"), (14_000, "fits")):
        axles = {"front": {"y": 100, "max": most}, "rear": {"y": 650}}
        problem, vehicle, customers = truck(axles, *orders, length=912, width=244)
        assert load_exactly(vehicle, customers, problem.rules, 0).status == status
