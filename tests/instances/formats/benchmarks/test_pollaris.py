import random
from contextlib import suppress

import pytest
from stowroute.instances import InputError
from workbooks import read_noting

TEXT = """Name two
Number_of_Customers 2
Number_of_Items 6
Number_of_ItemTypes 2
Number_of_Vehicles 3
TimeWindows 0

VEHICLE
Mass_Capacity 9000
CargoSpace_Length 600
CargoSpace_Width 240
CargoSpace_Height 200
Wheelbase 400
Max_Mass_FrontAxle 4000
Max_Mass_RearAxle 7000
Distance_FrontAxle_CargoSpace 50

CUSTOMERS
i x y Demand ReadyTime DueDate ServiceTime DemandedMass DemandedVolume
0 0 0 0 0 0 0 0 0
1 3 4 2 0 0 0 1000 20000
2 -1.5 2 4 0 0 0 1400 25000

ITEMS
Type Length Width Height Mass Fragility LoadBearingStrength
Bt1 100 100 200 500 0 0
Bt2 50 100 200 300 0 0

DEMANDS PER CUSTOMER
i Type Quantity
1 Bt1 2
2 Bt2 3 Bt1 1
"""


@pytest.fixture
def read(tmp_path):
    def read_text(text):
        (tmp_path / "any").write_text(text)
        return read_noting(tmp_path / "any")

    return read_text


def test_pallets_and_axles(read):
    problem, notes = read(TEXT)
    (truck,), items = problem.vehicles, problem.customers[1].items
    assert (truck.id, truck.count, truck.max_weight, truck.length, notes) == (
        "V1",
        3,
        9000,
        600,
        "",
    )
    assert [(a.y, a.max) for a in truck.axles.named.values()] == [(-50, 4000), (350, 7000)]
    assert [(i.id, i.quantity, i.length, i.weight) for i in items] == [
        ("2-1", 3, 50, 300),
        ("2-2", 1, 100, 500),
    ]
    assert problem.customers[0].due is None


def test_windows_are_read_where_the_file_has_them(read):
    text = TEXT.replace("Windows 0", "Windows 1").replace("4 2 0 0 0", "4 2 10 20 5")
    first = read(text)[0].customers[0]
    assert (first.ready, first.due, first.service) == (10, 20, 5)


@pytest.mark.parametrize(
    ("old", "new", "name"),
    [
        ("100 200 300", "100 90 300", "Height"),
        ("500 0 0", "500 1 0", "Fragility"),
        ("500 0 0", "500 0 2", "LoadBearingStrength"),
        ("1400", "1900", "DemandedMass"),
        ("25000", "26000", "DemandedVolume"),
        ("4 2 0 0", "4 2 5 9", "DueDate"),
    ],
)
def test_what_is_not_used_is_named(read, old, new, name):
    assert name in read(TEXT.replace(old, new))[1]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("Wheelbase", "Max_Mass_TrailerAxle 9\nWheelbase", "line 13: Max_Mass_TrailerAxle is not"),
        ("Strength", "Strength Colour", "line 25: Colour is not modelled"),
        ("100 200 300", "100 201 300", "line 27: the Height 201"),
        ("Wheelbase 400\n", "", "Wheelbase is missing"),
        ("Bt2 3", "Bt7 3", "line 32: ITEMS has no type 'Bt7'"),
        (" Bt1 1\n", "", "Number_of_Items is 6, but the file has 5"),
        ("Bt2 50", "Bt2 -50", "line 27, length"),
    ],
)
def test_what_is_wrong_or_not_modelled_is_refused(read, old, new, expected):
    with pytest.raises(InputError, match=expected):
        read(TEXT.replace(old, new))


def test_damage_gives_a_problem_or_an_input_error(read):
    rng, num_read = random.Random(0), 0
    for _ in range(300):
        k = rng.randrange(len(TEXT))
        damage = rng.choice(["", "-", "9", " ", "\n", ".5", "e99"])
        with suppress(InputError):
            num_read += bool(read(TEXT[:k] + damage + TEXT[k + rng.randrange(3) :]))
    assert 0 < num_read < 300
