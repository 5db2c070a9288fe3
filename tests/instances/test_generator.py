import pytest
from stowroute.instances import InputError, Problem, generate, read_instance
from stowroute.instances.examples import FOLDER, copy_examples
from stowroute.instances.generator import generate_with_witness
from stowroute.verify import audit


def standard(items=((30, 4), (8, 16), (9, 9)), **changes):
    customers = [
        {
            "id": str(c),
            "x": c * 37 % 101 * 9,
            "y": c * 53 % 89 * 9,
            "weight": 10 + c,
            "items": [
                {"id": f"{c}-{k}", "length": length, "width": width}
                for k, (length, width) in enumerate(items[: 1 + c % 3])
            ],
        }
        for c in range(1, 21)
    ]
    truck = {"id": "V1", "depot": "D1", "count": 2, "max_weight": 90, "length": 40, "width": 20}
    fields = {"depots": [{"id": "D1", "x": 0, "y": 0}], "vehicles": [truck], "customers": customers}
    return Problem(**fields | changes)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(("customers", "depots"), [(1, 1), (2, 5), (12, 2), (200, 4)])
def test_the_witness_passes_the_audit(customers, depots, seed):
    problem, witness = generate_with_witness(customers, depots, None, seed)
    assert (len(problem.customers), len(problem.depots)) == (customers, depots)
    assert all(120 <= c.due - c.ready <= 240 or c.due == 17 * 60 for c in problem.customers)
    assert audit(problem, witness).verdict == "feasible"


@pytest.mark.parametrize("rounding", ["none", "nearest", "floor1"])
@pytest.mark.parametrize("rotation", [False, True])
def test_an_extension_keeps_the_goods_and_has_a_plan(rounding, rotation):
    base = standard().with_overrides(rounding=rounding, rotation=rotation)
    problem, witness = generate_with_witness(None, 3, base, 1)
    assert [c.items for c in problem.customers] == [c.items for c in base.customers]
    assert audit(problem, witness).verdict == "feasible"
    centre_x = sum(c.x for c in base.customers) / 20
    assert all(0 <= depot.x <= centre_x for depot in problem.depots)


def test_the_seed_decides_the_instance():
    assert generate(seed=3) == generate(seed=3)
    assert generate(seed=3).customers != generate(seed=4).customers


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"num_customers": 0}, "0 customers"),
        ({"num_customers": 10**9}, "50,000"),
        ({"num_depots": 0}, "0 depots"),
        ({"base": standard(), "num_customers": 5}, "own customers"),
        ({"base": generate()}, "one depot"),
        ({"base": standard(travel={"distances": [[1] * 21] * 21})}, "no matrix"),
        ({"base": standard(items=((41, 1),))}, "no way to serve"),
    ],
)
def test_what_cannot_be_generated_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        generate(**options)


@pytest.mark.parametrize(
    ("name", "customers", "depots", "seed"),
    [("six-customers", 6, 2, 1), ("two-depots", 12, 2, 4), ("three-depots", 40, 3, 1)],
)
def test_bundled_examples_come_from_the_generator(name, customers, depots, seed):
    made = generate(num_customers=customers, num_depots=depots, seed=seed)
    assert read_instance(FOLDER / f"{name}.json") == made.model_copy(update={"name": name})


def test_copying_the_examples_keeps_changed_files(tmp_path):
    assert copy_examples(tmp_path) == ()
    changed = tmp_path / "two-depots.json"
    changed.write_text("mine")
    (tmp_path / "six-customers.json").unlink()
    assert copy_examples(tmp_path) == (changed,)
    assert changed.read_text() == "mine"
    assert {p.name for p in tmp_path.iterdir()} == {p.name for p in FOLDER.iterdir()}
