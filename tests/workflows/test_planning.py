"""Partial plans, split orders, edited plans and the choice among vehicles of equal cost."""

from decimal import Decimal

import pytest
from exhaustive import axle_problem, best, planning_problem
from stowroute import workflows
from stowroute.cli import main
from stowroute.instances import InputError, Plan, Problem, read_instance, write_instance, write_plan
from stowroute.verify import audit
from stowroute.verify.gate import num_missing

TRUCK = {"length": 7.2, "width": 2.45}
AXLES = {
    "front": {"y": -1, "empty": 2000, "max": 4000},
    "rear": {"y": 4, "empty": 1000, "max": 9000},
}


def day(customers, *vehicles, **fields):
    return Problem(
        depots=[{"id": "D", "x": 0, "y": 0}],
        vehicles=[{"id": f"V{k}", "depot": "D", **v} for k, v in enumerate(vehicles or [{}])],
        customers=[{"id": "abcdef"[k], "x": 10 + k, "y": 0, **c} for k, c in enumerate(customers)],
        **fields,
    )


def pallets(name, quantity, weight=200):
    size = {"length": 1.2, "width": 0.8}
    return {"items": [{"id": name, **size, "quantity": quantity, "weight": weight}]}


def solve(problem, **options):
    return workflows.solve(problem, iterations=2, workers=1, **options)


def read(problem, tmp_path, **options):
    return read_instance(write_instance(problem, tmp_path / "day.json"), **options)


@pytest.mark.parametrize("seed", range(200, 215))
@pytest.mark.parametrize("make", [planning_problem, axle_problem])
def test_a_partial_proof_serves_the_most_at_the_least_cost(make, seed):
    problem = make(seed, partial=False)
    plan = workflows.prove(problem, partial=True, workers=1)
    rank = best(problem.with_overrides(partial=True))
    assert plan.status == ("infeasible" if rank is None else "optimal")
    if rank is not None:
        assert (num_missing(problem, plan.routes), plan.cost) == pytest.approx(rank, abs=1e-5)
        assert all(entry.reason for entry in plan.unserved)


def test_a_late_order_points_to_partial_which_says_what_would_get_it_in():
    problem = day([{}, {"due": 5}, {}])
    assert "--partial" in solve(problem).reason
    plan = solve(problem, partial=True)
    assert (plan.status, plan.cost, [u.customer for u in plan.unserved]) == ("feasible", 24, ["b"])
    assert plan.unserved[0].reason.startswith("Proven: ")
    assert "a window that is open until 11" in plan.unserved[0].reason
    assert any("--partial" in note for note in audit(problem, plan).notes)
    assert workflows.complete(problem, plan, partial=True).plan.unserved == plan.unserved


def test_no_room_is_not_called_proven_unless_it_is():
    problem = day([{"weight": 600}] * 3, {"count": 2, "max_weight": 1000})
    assert "carries at most 2 of them" in solve(problem).reason
    found, proven = solve(problem, partial=True), workflows.prove(problem, partial=True)
    assert found.unserved[0].reason.startswith("No room was found")
    assert "One more vehicle of type V0" in found.unserved[0].reason
    assert (proven.status, proven.cost, proven.unserved[0].customer) == ("optimal", 42, "c")
    assert proven.unserved[0].reason.startswith("Proven: ")


def test_a_day_that_is_overbooked_in_time_is_proven_so():
    at_noon = {"ready": 100, "due": 105, "service": 30}
    assert workflows.solve(day([at_noon] * 3, {"count": 2}), time_limit=60).status == "infeasible"


@pytest.mark.parametrize("run", [solve, workflows.prove])
def test_at_equal_cost_the_smaller_floor_and_then_the_smaller_payload_is_taken(run):
    van = {"length": 4, "width": 2}
    fleet = [
        TRUCK,
        {**van, "max_weight": 3000},
        {**van, "max_weight": 900},
        {"length": 2, "width": 1},
    ]
    assert [r.vehicle for r in run(day([pallets("p", 2)], *fleet)).routes] == ["V2"]
    dearer = {**fleet[2], "fixed_cost": 0.01}
    assert [r.vehicle for r in run(day([pallets("p", 2)], TRUCK, dearer)).routes] == ["V0"]


def test_more_than_a_truck_points_to_split_which_takes_two(tmp_path):
    extra = {"id": "crate", "length": 0.5, "width": 0.5}
    order = {"items": [*pallets("p", 25)["items"], extra], "due": 50, "service": 3, "weight": 100}
    problem = day([order], TRUCK)
    assert "--split" in solve(problem).reason
    parts = read(problem, tmp_path, split=True)
    assert parts == read(problem, tmp_path, split=True)
    assert [(c.id, c.due, c.service) for c in parts.customers] == [("a/1", 50, 3), ("a/2", 50, 3)]
    quantities = {i.id: i.quantity for c in parts.customers for i in c.items}
    assert quantities == {"p/1": 18, "p/2": 7, "crate": 1}
    assert sum(c.weight for c in parts.customers) == 100
    plan = solve(parts)
    assert plan.cost == 40
    assert any("--split" in note for note in audit(problem, plan).notes)


def test_loose_weight_and_the_prize_divide_and_a_matrix_gains_the_parts(tmp_path):
    travel = {"distances": [[0, 1, 2], [3, 0, None], [5, 6, 0]]}
    problem = day([{"weight": 25, "prize": 50}, {}], {"max_weight": 10}, travel=travel)
    parts = read(problem, tmp_path, split=True)
    assert [(c.weight, c.prize) for c in parts.customers] == [
        (10, 20),
        (10, 20),
        (5, 10),
        (0, None),
    ]
    assert parts.travel.distances[2] == (3, 0, 0, 0, None)


def test_pieces_are_dealt_out_to_fewer_vehicles_than_filling_them_in_turn_takes(tmp_path):
    items = [
        {"id": f"i{k}", "length": 1, "width": 1, "weight": w}
        for k, w in enumerate((5, 4, 3, 3, 3, 2))
    ]
    parts = read(day([{"items": items}], {**TRUCK, "max_weight": 10}), tmp_path, split=True)
    assert [c.total_weight for c in parts.customers] == [10, 10]


def test_two_orders_are_not_both_cut_for_the_only_large_vehicle(tmp_path):
    fleet = {"count": 1, "max_weight": 10}, {"count": 5, "max_weight": 4}
    parts = read(day([{"weight": 12}] * 2, *fleet), tmp_path, split=True)
    assert [customer.weight for customer in parts.customers] == [10, 2, 4, 4, 4]
    assert solve(parts).status == "feasible"


def test_an_order_stays_whole_if_it_fits_or_if_a_piece_fits_nowhere(tmp_path):
    problem = day([pallets("p", 18), pallets("q", 2, weight=9000)], {**TRUCK, "max_weight": 5000})
    assert read(problem, tmp_path, split=True).customers == problem.customers


def test_a_part_never_takes_an_id_that_is_in_use(tmp_path):
    problem = day([{"weight": 15}, {"id": "a/2"}], {"max_weight": 10})
    with pytest.raises(InputError, match="customer a/2"):
        read(problem, tmp_path, split=True)


def test_split_honours_axles(tmp_path):
    problem = day([pallets("p", 12, weight=900)], {**TRUCK, "axles": AXLES})
    parts = read(problem, tmp_path, split=True)
    assert len(parts.customers) == 2
    assert solve(parts).status == "feasible"


def moved(plan):
    """The first stop of the first route goes to the end of the last. Loads and totals stay."""
    first, *between, last = plan.routes
    ends = (
        first.model_copy(update={"stops": first.stops[1:]}),
        last.model_copy(update={"stops": (*last.stops, first.stops[0])}),
    )
    return plan.model_copy(update={"routes": (ends[0], *between, ends[1])})


@pytest.mark.parametrize("axles", [None, AXLES])
def test_reload_keeps_what_holds_loads_the_rest_and_says_what_the_edit_cost(
    axles, tmp_path, capsys
):
    problem = day([pallets(f"p{k}", 2) for k in range(4)], {**TRUCK, "axles": axles})
    routes = [{"vehicle": "V0", "stops": list(stops)} for stops in ("ab", "c", "d")]
    plan = workflows.complete(problem, Plan(routes=routes)).plan
    edited = moved(plan)
    refused = workflows.complete(problem, edited).audit
    assert refused.verdict == "infeasible" and "--reload" in refused.notes[-1]
    done = workflows.complete(problem, edited, reload=True)
    assert (done.audit.verdict, done.plan.distance) == ("feasible", 72)
    assert done.plan.routes[1] == plan.routes[1]
    assert set(done.plan.routes[0].load) < set(plan.routes[0].load)
    assert done.audit.notes == ("Loaded afresh: route 3.", "The edit leaves the distance at 72.00.")
    assert solve(problem, start=edited, reload=True).cost == 26

    files = [
        str(write_instance(problem, tmp_path / "i.json")),
        str(
            write_plan(edited.model_copy(update={"cost": 70, "distance": 70}), tmp_path / "p.json")
        ),
    ]
    assert main(["verify", *files, "--reload"]) == 0
    assert "from 70.00 to 72.00 (+2.00)" in capsys.readouterr().out
    assert main(["solve", files[0], "--start", files[1], "--iterations", "1"]) == 2
    assert "--reload" in capsys.readouterr().err
    assert main(["solve", files[0], "--start", files[1], "--iterations", "1", "--reload"]) == 0
    assert main(["solve", files[0], "--reload"]) == 2


def test_a_route_that_fits_but_overloads_an_axle_is_told_apart_and_mended_by_its_reverse():
    """In one lane the heavy piece must stand behind the light one, and so be delivered first."""
    axles = {"front": {"y": 0, "max": 5}, "rear": {"y": 2}}
    orders = [{"items": [{"id": f"i{w}", "length": 1, "width": 1, "weight": w}]} for w in (1, 10)]
    problem = day(orders, {"length": 2, "width": 1, "axles": axles, "count": 1})
    done = workflows.complete(problem, Plan(routes=[{"vehicle": "V0", "stops": ["a", "b"]}]))
    (violation,) = done.audit.violations
    assert (violation.rule, violation.cause, violation.fix.kind) == ("unloadable", "axles", "order")
    assert "fit on the floor" in violation.message and "front axle" in violation.message
    assert violation.fix.routes[0][1].stops == solve(problem).routes[0].stops == ("b", "a")


def test_a_start_keeps_positions_that_no_grid_holds():
    axles = {"front": {"y": 0, "max": 13}, "rear": {"y": 3, "max": 5}, "gaps": True}
    order = {"items": [{"id": "i", "length": 1, "width": 1, "weight": 18}]}
    problem = day([order], {"length": 3, "width": 1, "axles": axles})
    load = [{"item": "i", "x": 0, "y": Decimal("0.3333333")}]
    start = Plan(routes=[{"vehicle": "V0", "stops": ["a"], "load": load}])
    assert solve(problem, start=start).routes == start.routes
    assert solve(problem).status == "feasible"


def test_the_convention_of_the_exact_literature(tmp_path):
    problem = read(day([{"y": 3}] * 4, {"count": 2}), tmp_path, convention="iori")
    plan = workflows.prove(problem)
    assert (plan.status, plan.cost) == ("optimal", (10 + 1 + 11) + (12 + 1 + 13))
    with pytest.raises(InputError, match="rounds legs down"):
        read(problem, tmp_path, convention="iori", rounding="nearest")


@pytest.mark.parametrize(
    ("problem", "name"),
    [
        (day([{"prize": 1}]), "prizes"),
        (day([{}], {**TRUCK, "axles": AXLES}), "axles"),
        (day([{}], rules={"partial": True}), "partial"),
    ],
)
def test_the_published_method_refuses_by_name_what_it_cannot_honour(problem, name):
    with pytest.raises(InputError, match=name):
        solve(problem, method="paper")


@pytest.mark.parametrize("seed", range(40))
def test_the_published_method_honours_the_other_rules(seed):
    problem = planning_problem(seed, partial=False)
    customers = tuple(c.model_copy(update={"prize": None}) for c in problem.customers)
    problem = problem.model_copy(update={"customers": customers})
    plan, rank = workflows.solve(problem, method="paper", iterations=30), best(problem)
    assert plan.cost is None or plan.cost >= rank[1] - 1e-6
    assert (plan.status == "infeasible") <= (rank is None)
