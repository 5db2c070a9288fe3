import random
from decimal import Decimal

import pytest
from stowroute.instances import InputError, Problem, read_instance, write_instance
from workbooks import DAY, read_noting, write_folder

MATRIX = "{},Yard,Ash,Elm\nYard,0,5,6\nAsh,5,0,{}\nElm,6,7,0"
FLEET = (
    "id,depot,count,length (m),width (m)\nRigid,Yard,1,7,2\nRigid,Dock,1,7,2\n"
    '"Van, long",Yard,1,4,2\nVan,Yard,1,3,2'
)


@pytest.fixture
def noting(tmp_path):
    return lambda **tables: read_noting(write_folder(tmp_path / "day", **tables))


def plus(table, headers, *rows):
    lines = DAY[table].split("\n")
    return "\n".join(f"{a},{b}" for a, b in zip(lines, (headers, *rows), strict=True))


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        *(
            (h, "80", "fixed_cost", 80)
            for h in (
                "Fixed cost (EUR)",
                "Fixkosten €",
                "Cost/day",
                "€/Tag",
                "Fixed cost (per day)",
                "Coût fixe",
                "固定成本（元）",
            )
        ),
        ("Day rate", "£80.50", "fixed_cost", 80.5),
        *(
            (h, "2", "distance_cost", 2)
            for h in (
                "distance_cost",
                "Cost per km",
                "€/km",
                "Cost (EUR/km)",
                "Kosten pro km",
                "Coût au km",
                "Coste por km",
                "每公里成本",
            )
        ),
        *(
            (h, "1.609344", "distance_cost", 1)
            for h in ("Cost per mile (£)", "$/mi", "Mileage rate")
        ),
        ("Variable cost", "€1.609344 per mile", "distance_cost", 1),
        *((h, "07:00", "open", 420) for h in ("Shift start", "Start", "Schichtbeginn", "上班时间")),
        *((h, "14:00", "close", 840) for h in ("Shift end", "Return", "Fin de turno")),
        *((h, "07:00-14:00", "close", 840) for h in ("Shift", "Working hours", "Horaires")),
        ("Shift", "8:00", "max_duration", 480),
        ("Return to depot", "no", "returns", False),
        ("One way", "yes", "returns", False),
    ],
)
def test_planners_headers(noting, header, cell, field, value):
    problem, notes = noting(
        vehicles=plus("vehicles", header, cell), distances=MATRIX.format("km", 7)
    )
    assert (getattr(problem.vehicles[0], field), notes) == (pytest.approx(value), "")


@pytest.mark.parametrize(
    ("header", "cell"),
    [("GPS", "yes"), ("Start", "Yard"), ("Open", "yes"), ("From", "2027-01-04"), ("Driver", "12")],
)
def test_columns_that_only_look_like_terms_change_nothing(noting, header, cell):
    problem, notes = noting(vehicles=plus("vehicles", header, cell))
    assert problem == noting()[0]
    assert f"not read: {header}" in notes


@pytest.mark.parametrize("header", ["Cost", "Cost per 100 km", "Cost per km (pence)", "Axle load"])
def test_an_unclear_header_is_refused(noting, header):
    with pytest.raises(InputError, match="--column"):
        noting(vehicles=plus("vehicles", header, "90"))


def test_a_code_fence_is_no_vehicle(noting):
    assert noting(vehicles=f"```csv\n{DAY['vehicles']}\n```\n") == noting()


def test_a_distance_cost_follows_the_matrix(noting):
    metres = MATRIX.format("m", 7)
    problem, _ = noting(vehicles=plus("vehicles", "Cost/km", "1.5"), distances=metres)
    assert problem.vehicles[0].distance_cost == 0.0015
    assert (
        "read per m" in noting(vehicles=plus("vehicles", "distance cost", "2"), distances=metres)[1]
    )
    assert "EUR and GBP" in noting(vehicles=plus("vehicles", "€/km,Fixed cost", "2,£5"))[1]


def test_shifts_run_over_midnight(noting):
    orders = (
        DAY["orders"].replace("08:00,12:00", "01:00,03:00").replace("09:00,15:00", "22:30,23:30")
    )
    for hours, shift, expected in (
        (",", "22:00-06:00", 1320),
        ("21:00,07:00", "00:30-06:00", 1470),
    ):
        problem, _ = noting(
            depots=f"id,x,y,open,close\nYard,0,0,{hours}",
            vehicles=plus("vehicles", "Shift", shift),
            orders=orders,
        )
        assert (problem.vehicles[0].open, problem.vehicles[0].close) == (expected, 1800)
        assert problem.customers[0].due == 1620


def test_axles_take_units_and_are_located(noting):
    headers = (
        "Front axle position (mm),Vorderachse leer (kg),Max front axle load (t),"
        "front min,rear y (cm)"
    )
    axles = (
        noting(vehicles=plus("vehicles", headers, "-1200,3100,7.1,2 t,430"))[0].vehicles[0].axles
    )
    assert axles.front.model_dump() == {
        "y": Decimal("-1.2"),
        "empty": 3100,
        "max": 7100,
        "min": 2000,
    }
    assert axles.rear.y == Decimal("4.3")
    assert noting(vehicles=plus("vehicles", headers + ",gaps", "-,n/a,,,,no"))[0] == noting()[0]
    with pytest.raises(InputError, match="line 2, rear axle y: is missing"):
        noting(vehicles=plus("vehicles", headers, "-1200,3100,7.1,,"))


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        ("Allowed vehicles", "rigid", ("Rigid (Yard)", "Rigid (Dock)")),
        ("Fahrzeuge", "Rigid (Dock); Van", ("Rigid (Dock)", "Van")),
        ("vehicles", '"Van, long, Van"', ("Van, long", "Van")),
        ("Access", "Van only", ("Van",)),
        ("Access", "rear door", None),
        ("vehicles", "any", None),
        ("vehicles", "none", ()),
        ("Vehicle restriction", "none", None),
    ],
)
def test_access_lists(noting, header, cell, expected):
    depots = DAY["depots"] + "\nDock,5,5,06:00,18:00"
    problem, _ = noting(depots=depots, vehicles=FLEET, orders=plus("orders", header, cell, ""))
    assert [customer.vehicles for customer in problem.customers] == [expected, None]


def test_an_unknown_type_and_prizes_that_differ_are_located(noting):
    with pytest.raises(InputError, match="line 2, vehicles: there is no vehicle type 'not Rigid'"):
        noting(orders=plus("orders", "vehicles", "not Rigid", ""))
    with pytest.raises(InputError, match="line 3, prize: differs"):
        noting(orders="customer,x,y,Penalty (€)\nAsh,1,1,5\nAsh,1,1,6")


@pytest.mark.parametrize("cell", ["no road", "X", "n/a", "inf", "∞", "gesperrt", "", "-"])
def test_no_road(noting, cell):
    problem, notes = noting(distances=MATRIX.format("km", cell))
    assert problem.travel.distances[1] == (5, 0, None)
    assert ("from Ash to Elm" in notes) == (cell in ("", "-"))


def test_half_a_matrix_is_pointed_out(noting):
    assert "other half" in noting(distances=",Yard,Ash,Elm\nYard,0\nAsh,5,0\nElm,6,7,0")[1]


def random_day(seed):
    rng = random.Random(seed)
    names = rng.sample(
        ["a", "b", "a, b", "A", "none", "any", '"q"', "or", "7", "x y", "-", "=1"], 5
    )

    def some(**fields):
        return {key: value for key, value in fields.items() if rng.random() < 0.5}

    def axle(y):
        return {"y": y, **some(empty=900.5, max=8000, min=0)}

    def axles():
        trailer = rng.choice([{}, {"drive": axle(1), "kingpin": 0}])
        return {"front": axle(-1.25), "rear": axle(5), **trailer, **some(gaps=True)}

    def matrix():
        return [[rng.choice([None, 0, 4, 5.5]) for _ in range(7)] for _ in range(7)]

    return Problem(
        name="day",
        has_clock_times=bool(seed % 2),
        rules=some(all_vehicles=True, min_stops=2, partial=True),
        travel={"distances": matrix(), **some(durations=matrix())},
        depots=[{"id": "D"}],
        vehicles=[
            {"id": name, "depot": "D", "length": 6, "width": 2}
            | some(fixed_cost=rng.random(), distance_cost=rng.choice([0, 1 / 3]), returns=False)
            | some(open=rng.choice([0, 8, 400.5]), close=rng.choice([800, 1500]), axles=axles())
            for name in names
        ],
        customers=[
            {"id": f"C{k}"} | some(prize=rng.choice([0, 9.5]), vehicles=rng.sample(names, k % 3))
            for k in range(6)
        ],
    )


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(30))
def test_a_round_trip_loses_nothing_and_warns_of_nothing(tmp_path, seed):
    problem = random_day(seed)
    assert read_instance(write_instance(problem, tmp_path / "day.xlsx")) == problem
