import threading

import pytest
from exhaustive import axle_problem, best, optimum, planning_problem, random_problem
from stowroute import heuristic
from stowroute.heuristic import PaperSettings, SwarmSettings
from stowroute.heuristic.swarm import worker_pool
from stowroute.instances import InputError, Interrupted, Loading, Placement, Problem, generate
from stowroute.verify import audit
from stowroute.verify.gate import num_missing


@pytest.fixture(scope="module")
def medium():
    return generate(num_customers=40, num_depots=2, seed=3)


def on_a_line(customers, **vehicle):
    return Problem(
        depots=[{"id": "D", "x": 0, "y": 0}],
        vehicles=[{"id": "V", "depot": "D", **vehicle}],
        customers=[{"id": f"c{k}", "x": k + 1, "y": 0, **c} for k, c in enumerate(customers)],
    )


@pytest.mark.parametrize("seed", range(150))
def test_tiny_instances_reach_the_optimum_of_exhaustive_search(seed):
    problem = random_problem(seed)
    plan, least = heuristic.solve(problem, iterations=3, workers=1), optimum(problem)
    assert plan.status == ("unknown" if least is None else "feasible")
    assert plan.distance == (least and pytest.approx(least, abs=1e-5))


@pytest.mark.parametrize("seed", range(100))
@pytest.mark.parametrize("make", [planning_problem, axle_problem])
def test_costs_fleet_rules_and_axles_are_solved_like_exhaustive_search(make, seed):
    problem = make(seed)
    plan, rank = heuristic.solve(problem, iterations=3, workers=1), best(problem)
    found = None if plan.cost is None else (num_missing(problem, plan.routes), plan.cost)
    assert found == (rank and pytest.approx(rank, abs=1e-5))


def test_a_route_that_pays_only_with_many_stops_is_driven():
    problem = on_a_line([{"prize": 20}] * 30, fixed_cost=530)
    assert heuristic.solve(problem, iterations=2, workers=1).cost == 530 + 60


def test_a_long_route_that_does_not_pay_is_given_up():
    problem = on_a_line([{"prize": 20}] * 30, fixed_cost=530)
    start = heuristic.solve(problem, iterations=2, workers=1)
    dearer = on_a_line([{"prize": 20}] * 30, fixed_cost=550)
    assert heuristic.solve(dearer, iterations=2, workers=1, start=start).cost == 600


@pytest.mark.parametrize(("num_customers", "workers"), [(30, 1), (30, 3), (130, 2)])
def test_the_same_seed_iterations_and_workers_give_the_same_plan(num_customers, workers):
    problem = generate(num_customers=num_customers, num_depots=2, seed=1)
    plans = [heuristic.solve(problem, iterations=2, seed=5, workers=workers) for _ in range(2)]
    assert plans[0].status == "feasible"
    assert plans[0] == plans[1]


def test_searching_improves_on_the_first_plan_and_never_on_less_than_the_start(medium):
    first = heuristic.solve(medium, iterations=0)
    better = heuristic.solve(medium, iterations=2, start=first)
    assert better.distance < first.distance
    assert heuristic.solve(medium, iterations=0, start=better).distance == better.distance


def test_a_broken_start_is_refused(medium):
    plan = heuristic.solve(medium, iterations=0)
    with pytest.raises(InputError, match="is on no route"):
        heuristic.solve(medium, start=plan.model_copy(update={"routes": plan.routes[1:]}))


def test_a_fleet_without_any_room_to_spare_gets_a_plan():
    weights = [5, 7, 8, 3, 6, 11, 9, 2, 9, 4, 4, 12, 10, 1, 9]  # five loads of exactly 20
    problem = on_a_line([{"weight": weight} for weight in weights], count=5, max_weight=20)
    assert len(heuristic.solve(problem, iterations=3).routes) == 5


def test_failure_is_unknown_and_names_who_was_hard_to_place():
    plan = heuristic.solve(on_a_line([{"weight": 1}, {"weight": 9}], max_weight=5), iterations=1)
    assert (plan.status, plan.routes) == ("unknown", ())
    assert "customer c1." in plan.reason
    assert "impossible" not in plan.reason


def test_no_customers_and_no_vehicles():
    assert heuristic.solve(on_a_line([])).distance == 0
    assert heuristic.solve(on_a_line([{}], count=0)).status == "unknown"


def test_the_exact_loader_rescues_a_customer_whom_the_packer_cannot_load():
    # 300 strips of different lengths make more steps than the packer's skyline can hold.
    items = [{"id": str(k), "length": 1000 + k, "width": 1} for k in range(300)]
    problem = on_a_line([{"items": items}], length=1400, width=300)
    side_by_side = Loading("fits", tuple(Placement(item=str(k), x=k, y=0) for k in range(300)))
    assert heuristic.solve(problem, iterations=0).status == "unknown"
    assert (
        heuristic.solve(problem, iterations=0, exact_loader=lambda *_: side_by_side).distance == 2
    )


def test_a_full_cache_makes_room_and_the_plan_stays_valid(medium, monkeypatch):
    monkeypatch.setattr(worker_pool, "_CACHE_BITS", 1)
    monkeypatch.setattr(worker_pool, "_LEAST_CACHE_BITS", 1)
    first = heuristic.solve(medium, iterations=0)
    assert heuristic.solve(medium, iterations=3, workers=2).distance < first.distance


@pytest.mark.parametrize("switch", ["quantum_step", "recombination"])
def test_parts_can_be_switched_off(medium, switch):
    plan = heuristic.solve(medium, iterations=2, settings=SwarmSettings(**{switch: False}))
    assert audit(medium, plan).verdict == "feasible"


def test_progress_goes_to_the_callback_and_nothing_is_printed(medium, capfd):
    seen = []
    plan = heuristic.solve(medium, iterations=2, on_progress=seen.append)
    distances = [progress.distance for progress in seen if progress.distance]
    assert distances == sorted(distances, reverse=True)
    assert distances[-1] == pytest.approx(plan.distance)
    assert capfd.readouterr() == ("", "")


def test_an_interruption_carries_the_best_plan_and_leaves_no_thread(medium):
    def interrupt(progress):
        if progress.seconds > 0.3 and progress.distance:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as caught:
        heuristic.solve(medium, time_limit=3600, on_progress=interrupt)
    assert audit(medium, caught.value.plan).verdict == "feasible"
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("stowroute")]


@pytest.mark.parametrize(
    "options",
    [
        {"time_limit": float("nan")},
        {"iterations": -1},
        {"workers": 0},
        {"seed": -1},
        {"method": "tabu"},
        {"settings": PaperSettings()},
    ],
)
def test_bad_options_are_refused(options):
    with pytest.raises(ValueError, match="found"):
        heuristic.solve(on_a_line([{}]), **options)


def test_each_of_many_full_loads_gets_its_own_route_in_the_first_plan():
    box = {"length": 1, "width": 1, "quantity": 24}
    customers = [{"items": [{"id": str(k), **box}]} for k in range(100)]
    plan = heuristic.solve(on_a_line(customers, length=6, width=4), time_limit=0)
    assert len(plan.routes) == 100
