import highspy
import pytest
from exhaustive import axle_problem, best, optimum, planning_problem, random_problem
from stowroute import model
from stowroute.instances import InputError, Problem


def solved_file(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    return pytest.approx(highs.getObjectiveValue(), abs=1e-3)


def named(name, count=1, num_customers=1):
    item = {"id": name, "length": 1.2, "width": 0.8, "quantity": 3}
    return Problem(
        name=name,
        depots=[{"id": f"{name}D", "x": 0, "y": 0}],
        vehicles=[{"id": name, "depot": f"{name}D", "length": 1.3, "width": 2.4, "count": count}],
        customers=[{"id": name, "x": 3, "y": 4, "due": 5, "items": [item]}][:num_customers],
    )


@pytest.mark.parametrize("suffix", [".lp", ".MPS"])
def test_the_file_alone_gives_the_optimum(tmp_path, suffix):
    problems = [random_problem(seed, num_customers=4) for seed in range(12)]
    for problem in [*problems, named("a", count=0), named("a", num_customers=0)]:
        path = tmp_path / f"model{suffix}"
        model.export(problem, path)
        readable = path.rename(path.with_suffix(suffix.lower()))
        assert solved_file(readable) == optimum(problem), problem.name


@pytest.mark.parametrize(("make", "suffix"), [(planning_problem, ".lp"), (axle_problem, ".mps")])
def test_the_file_holds_the_rules_of_planning_and_the_axles(tmp_path, make, suffix):
    for seed in range(20):
        problem = make(seed, num_customers=3, partial=False)
        path = model.export(problem, tmp_path / f"model{suffix}")
        assert solved_file(path) == optimum(problem), problem.name


def test_the_file_of_a_partial_plan_ranks_the_number_served_first(tmp_path):
    numbers_missing = set()
    for seed in range(25):
        problem = planning_problem(seed, num_customers=3, partial=True)
        value = solved_file(model.export(problem, tmp_path / "model.lp"))
        if (found := best(problem)) is None:
            assert value is None, problem.name
            continue
        missing, cost = found
        penalties = [10**digits for digits in range(1, 5) if 10**digits > cost]
        assert any(value == missing * penalty + cost for penalty in penalties), problem.name
        numbers_missing.add(missing)
    assert numbers_missing >= {0, 1}


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_rows_are_named_by_equation_and_hold_no_text_of_the_user(tmp_path, suffix):
    plain, odd = tmp_path / f"plain{suffix}", tmp_path / f"odd{suffix}"
    model.export(named("a"), plain)
    model.export(named("*\\\nEnd\nENDATA <= 3 ü"), odd)
    assert odd.read_bytes() == plain.read_bytes()
    assert solved_file(odd) == 10
    for row in ("eq2_assignment_1", "eq7_area_1", "eq12_overlap_1_1_1_1_1_2", "eq15_due_1"):
        assert row in odd.read_text()


def test_another_suffix_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"\.lp or \.mps"):
        model.export(named("a"), tmp_path / "model.txt")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_sizes_of_seven_decimals_give_a_file_that_highs_accepts(tmp_path, suffix):
    problem = Problem(
        depots=[{"id": "D", "x": 0, "y": 0}],
        vehicles=[{"id": "V", "depot": "D", "length": 13.6, "width": 2.4}],
        customers=[
            {"id": name, "x": 3, "y": 4, "items": [{"id": name, "length": side, "width": 2.4}]}
            for name, side in (("a", 6.1234567), ("b", 7.2345671))
        ],
    )
    model.export(problem, tmp_path / f"model{suffix}")
    assert solved_file(tmp_path / f"model{suffix}") == 10
