import datetime
from decimal import Decimal

import pytest
from stowroute.instances import InputError, write_instance
from stowroute.instances.entities import FOR_PEOPLE
from workbooks import DAY, read_noting, write_folder

ORDERS, VEHICLES = DAY["orders"], DAY["vehicles"]


@pytest.fixture
def noting(tmp_path):
    return lambda options=None, **tables: read_noting(
        write_folder(tmp_path / "day", **tables), **(options or {})
    )


@pytest.fixture
def read(noting):
    return lambda options=None, **tables: noting(options, **tables)[0]


def with_column(text, header, *cells):
    return "\n".join(f"{a},{b}" for a, b in zip(text.split("\n"), (header, *cells), strict=True))


def windows(problem):
    return [(c.id, c.ready, c.due) for c in problem.customers]


def test_a_clean_day_has_no_warnings(noting):
    assert noting()[1] == ""


@pytest.mark.parametrize(
    ("name", "corner", "cell", "expected"),
    [
        ("durations", "hours", "1.5", 90),
        ("durations", "Travel time in s", "90", 1.5),
        ("durations", "from / to", "1:30", 90),
        ("durations_h", "", "2", 120),
        ("durations", "", "2 h", 120),
        ("distances", "miles", "10", 16.09344),
        ("distances", "Entfernung [m]", "500", 0.5),
    ],
)
def test_a_matrix_is_converted(read, name, corner, cell, expected):
    matrix = f"{corner},Yard,Ash,Elm\nYard,-,_,_\nAsh,_,,_\nElm,_,_,0".replace("_", cell)
    problem = read(vehicles=with_column(VEHICLES, "range (km)", "400"), **{name: matrix})
    assert getattr(problem.travel, name[:9])[0] == (0, expected, expected)


@pytest.mark.parametrize(
    ("unit", "setting", "speed"),
    [
        ("m", "speed (km/h),50", 50_000),
        ("km", "speed,40 mph", 64.37376),
        ("mi", "speed,40,mph", 40),
        ("km", "speed [m/s],10", 36),
        ("m", "name,monday", 60_000),
    ],
)
def test_a_speed_is_in_the_unit_of_the_distances(read, unit, setting, speed):
    depots = DAY["depots"].replace("x,y", f"x ({unit}),y ({unit})")
    assert read(depots=depots, settings=f"Name,Value\n{setting}").travel.speed == speed


def test_units_may_stand_in_cells_a_column_a_row_or_the_settings(read):
    bare = ORDERS.replace(" (m)", "").replace(" (kg)", "").replace("1.2,0.8", "120,80")
    bare = bare.replace("1.2,1,3,400", "120,100,3,0.4").replace("500", "0.5")
    assert read(orders=bare, settings="size unit,cm\nweight unit,tonnes") == read()
    assert read(orders=bare.replace("weight\n", "weight\n,,,,,cm,cm,,t\n")) == read()
    assert read(orders=ORDERS.replace("500", "0.5 t").replace("0.8", "80cm")) == read()
    mixed = ORDERS.replace(" (kg)", "").replace("500", "0.5")
    assert read(orders=with_column(mixed, "Weight UoM", "t", "kg")) == read()
    with pytest.raises(InputError, match=r"line 3, weight: .*has no unit"):
        read(orders=mixed.replace("0.5", "0.5 t"))


@pytest.mark.parametrize(
    ("old", "new", "options"),
    [
        ("due", "Cut-off", {"columns": {"cut-off": "due"}}),
        ("due", "Xyz", {"columns": ["orders:Xyz=due"]}),
        ("weight (kg)", "Burden (kg)", {"columns": ["Burden=weight"]}),
        ("weight (kg)", "Net mass", {"columns": ["Net mass=weight (kg)"]}),
        ("quantity", "Crates", {"columns": ["Crates=qty"]}),
        ("length (m)", "Depth (m)", {"columns": ["Depth (m)=length"]}),
    ],
)
def test_a_column_like_a_missing_constraint_is_refused_until_named(read, old, new, options):
    with pytest.raises(InputError, match=r"orders.csv, line 1: .*--column .*--ignore-column"):
        read(orders=ORDERS.replace(old, new))
    assert read(options, orders=ORDERS.replace(old, new)) == read()


def test_a_columns_sheet_does_as_the_options_do(read, noting):
    orders = with_column(ORDERS.replace("due", "Cut-off"), "Prize", "5", "6")
    columns = "Header,Field\nCut-off,due\nPrize,ignore"
    assert noting(orders=orders, columns=columns) == (read(), "")
    with pytest.raises(InputError, match="no table has both a column 'Kilos'"):
        read({"columns": ["Kilos=weight"]})


@pytest.mark.parametrize(
    ("table", "header", "cell"),
    [
        ("vehicles", "Cost per hour", "100"),
        ("vehicles", "Lunch", "12:00"),
        ("vehicles", "Max stops", "8"),
        ("vehicles", "Rear axle (kg)", "11500"),
        ("orders", "Optional", "yes"),
        ("orders", "Pickup", "yes"),
        ("orders", "Due 2", "17:00"),
    ],
)
def test_a_rule_that_is_not_modelled_is_refused_until_ignored(read, table, header, cell):
    text = with_column(DAY[table], header, *[cell] * DAY[table].count("\n"))
    with pytest.raises(InputError, match="--ignore-column"):
        read(**{table: text})
    assert read({"ignore_columns": [header]}, **{table: text}) == read()


def test_a_volume_is_refused_only_where_it_could_bind(read):
    orders = with_column(ORDERS, "Volume (m3)", "6", "6")
    assert read(orders=orders) == read()
    with pytest.raises(InputError, match="not modelled"):
        read(orders=orders, vehicles=with_column(VEHICLES, "m³", "8"))


@pytest.mark.parametrize(
    "column",
    [
        "Order date,2027-01-04,2027-01-05",
        "Unit price,4.5,7",
        "Height (m),1.1,1.4",
        "Service,Express,Standard",
        "Tag,red,blue",
        "Region,4,5",
        "Created,09:12,16:40",
        "Size,large,small",
        "Check,#N/A,#REF!",
    ],
)
def test_a_harmless_column_is_named_and_stops_nothing(noting, read, column):
    orders = "customer,x,y,demand\nAsh,30,40,1\nElm,60,80,2"
    problem, notes = noting(orders=with_column(orders, *column.split(",")))
    assert problem == read(orders=orders)
    assert f"not read: {column.split(',')[0]}" in notes


def test_text_for_people_is_kept_and_written(read, tmp_path):
    orders = with_column(
        ORDERS.replace("customer", "Customer No"),
        "Customer Name,Street,Town,Notes,Phone,Product",
        "=Ash Ltd,1 Mill Lane,Leeds,Ring first,0113,Tiles",
        ",,,,,",
    )
    problem = read(orders=orders)
    ash = problem.customers[0]
    assert (ash.id, ash.name, ash.address) == ("Ash", "=Ash Ltd", "1 Mill Lane, Leeds")
    assert (ash.note, ash.items[0].name) == ("Ring first; Phone: 0113", "Tiles")
    for name in ("copy.xlsx", "copy.json"):
        assert read_noting(write_instance(problem, tmp_path / name))[0] == problem
    assert problem.model_dump(exclude=FOR_PEOPLE) == read().model_dump(exclude=FOR_PEOPLE)


@pytest.mark.parametrize(
    "sheet",
    ["customer,service time\nAsh,20", ",Yard,Ash,Elm\nYard,0,1,2\nAsh,1,0,2\nElm,1,2,0"],
)
def test_an_unknown_sheet_is_refused_if_it_has_a_missing_rule(read, noting, sheet):
    with pytest.raises(InputError, match=r"extra.csv: unknown table.*--ignore-sheet"):
        read(extra=sheet)
    assert read({"ignore_sheets": ["extra"]}, extra=sheet) == read()
    assert "yesterday.csv is no known table" in noting(yesterday=ORDERS)[1]


@pytest.mark.parametrize(
    ("cell", "window"),
    [
        ("08:00-12:00", (480, 720)),
        ("8 – 12 Uhr", (480, 720)),
        ("0800-1230", (480, 750)),
        ("8.30 to 12.00", (510, 720)),
        ("1-3pm", (780, 900)),
        ("9-1pm", (540, 780)),
        ("de 8h à 12h30", (480, 750)),
        ("before 10:00", (0, 600)),
        ("ab 14:00", (840, None)),
        ("any", (0, None)),
        ("22:00-07:00", (0, 420)),
    ],
)
def test_a_window_in_one_cell(read, cell, window):
    assert windows(read(orders=f"customer,x,y,Time window\nAsh,3,4,{cell}")) == [("Ash", *window)]


@pytest.mark.parametrize("cell", ["10:00", "morning", "8-10 and 14-16", "9-5", "15:00-09:00"])
def test_a_doubtful_window_is_refused(read, cell):
    with pytest.raises(InputError, match="line 2"):
        read(orders=f"customer,x,y,Time window\nAsh,3,4,{cell}")


def test_times_without_a_colon(read):
    assert read(orders=ORDERS.replace(":", "")) == read()
    bare = ORDERS.replace(":", "").replace(",08", ",8").replace(",09", ",9")
    with pytest.raises(InputError, match="800 may be minutes or 8:00"):
        read(orders=bare)
    assert read(orders=bare.replace("ready,due", "ready (HHMM),due (HHMM)")) == read()
    assert windows(read(orders="customer,x,y,ready,due\nAsh,3,4,480,720")) == [("Ash", 480, 720)]


def test_a_night_shift_runs_over_midnight(read):
    depots = "id,x,y,open,close\nYard,0,0,20:00,05:00"
    orders = "customer,x,y,ready,due\nAsh,1,0,{0}22:30,{1}01:30\nElm,2,0,{1}02:00,{1}03:00"
    for days in (("", ""), ("2027-03-02 ", "2027-03-03 ")):
        problem = read(depots=depots, orders=orders.format(*days))
        assert windows(problem) == [("Ash", 1350, 1530), ("Elm", 1560, 1620)]
        assert problem.depots[0].close == 1740


@pytest.mark.parametrize(
    "days",
    [
        ("2027-03-02", "2027-03-03"),
        ("02.03.2027", "03.03.2027"),
        ("3/2/27", "3/3/27"),
        ("2 Mar 2027", "3 Mar 2027"),
        ("Tue", "Mittwoch"),
    ],
)
def test_several_days_are_refused_until_one_is_picked(read, days):
    orders = with_column(ORDERS, "Delivery day", *days)
    with pytest.raises(InputError, match=r"several days.*--date"):
        read(orders=orders)
    assert windows(read({"date": "2027-03-02"}, orders=orders)) == [("Ash", 480, 720)]
    assert windows(read({"date": datetime.date(2027, 3, 3)}, orders=orders)) == [("Elm", 540, 900)]
    with pytest.raises(InputError, match="no orders for 2027-03-04"):
        read({"date": "2027-03-04"}, orders=orders)


def test_lines_of_one_customer(noting):
    problem, notes = noting(
        orders="customer,x,y,ready,due,service,line weight (kg)\n"
        "Ash,3,4,08:00,12:00,20,1\nElm,6,8,,,10,2\nAsh,,,13:00,16:00,7,4\n"
        "Ash,,,08:00,12:00,5,8\nElm,,,,,10,16",
        distances=",Yard,Ash,Elm\nYard,0,5,10\nAsh,5,0,6\nElm,10,6,0",
    )
    assert [(c.id, c.x, c.due, c.service, c.weight) for c in problem.customers] == [
        ("Ash", 3, 720, 25, 9),
        ("Ash (2)", 3, 960, 7, 4),
        ("Elm", 6, None, 10, 18),
    ]
    assert problem.travel.distances[2] == (5, 0, 0, 6)
    assert "summed for Ash." in notes


def test_customers_and_their_lines_in_two_tables(read):
    customers = "customer,x,y,ready,due\nAsh,30,40,8:00,12:00\nOak,1,1,,\nElm,60,80,9:00,15:00"
    lines = "customer,length (m),width (m),qty,weight (kg)\nAsh,1.2,0.8,4,500\nElm,1.2,1,3,400"
    assert read(customers=customers, orders=lines) == read()


def test_depots_among_the_stops(read):
    orders = with_column(f"{ORDERS}\nYard,0,0,06:00,18:00,,,,", "Type", "Shop", "Shop", "Depot")
    assert read(depots=None, orders=None, Sheet1=orders) == read()


def test_lines_of_zero_quantity_carry_nothing(noting, read):
    problem, notes = noting(orders=f"{ORDERS}\nAsh,,,,,2,2,0,70\nOak,1,1,,,1,1,0,5")
    assert problem == read()
    assert "left out: Oak" in notes


def test_a_repeated_item_names_a_kind_of_goods(read):
    customers = read(orders=with_column(ORDERS, "item", "EUR", "EUR")).customers
    assert [(i.id, i.name) for c in customers for i in c.items] == [
        ("Ash-1", "EUR"),
        ("Elm-1", "EUR"),
    ]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("id,depot,count\nvan,A,2\nvan,B,3", [("van (A)", 2), ("van (B)", 3)]),
        ("type,depot\nvan,A\nvan,A\nbig,B", [("van", 2), ("big", 1)]),
        ("Registration,depot\nAB1,A\nAB2,A", [("AB1", 1), ("AB2", 1)]),
        ("Vehicle,depot\nAB1,A", [("AB1", None)]),
    ],
)
def test_rows_of_vehicles(noting, rows, expected):
    problem, notes = noting(
        depots="id,x,y\nA,0,0\nB,1,1", vehicles=rows, orders="customer,x,y\nAsh,3,4"
    )
    assert [(v.id, v.count) for v in problem.vehicles] == expected
    assert ("no count" in notes) == ("count" not in rows)


@pytest.mark.parametrize(
    ("floor", "columns", "sides"),
    [
        ("7.2,2.4", "pallets,pallet type\nAsh,3,4,2,EUR-Palette", (Decimal("1.2"), Decimal("0.8"))),
        ("720,240", "UK pallets\nAsh,3,4,2", (120, 100)),
        ("7200,2400", "qty,type\nAsh,3,4,2,Half pallet", (800, 600)),
    ],
)
def test_named_pallets_have_standard_sizes(read, floor, columns, sides):
    problem = read(
        vehicles=f"id,count,length,width\nvan,1,{floor}", orders=f"customer,x,y,{columns}"
    )
    assert [(i.length, i.width, i.quantity) for i in problem.customers[0].items] == [(*sides, 2)]


@pytest.mark.parametrize(
    "tables",
    [
        {"orders": ORDERS.replace("1.2,1,", ",,")},
        {"orders": "customer,x,y,pallets,pallet type\nAsh,3,4,2,Large"},
        {"orders": "customer,x,y,pallets\nAsh,3,4,8", "vehicles": "id,count,capacity\nvan,3,10"},
    ],
)
def test_counted_pieces_without_a_size_are_refused(read, tables):
    with pytest.raises(InputError, match="would take no floor"):
        read(**tables)


@pytest.mark.parametrize(
    ("kg", "total", "words"), [(500, 2000, "each piece"), (1600, 1600, "line")]
)
def test_a_weight_that_may_be_of_a_piece_or_a_line_says_how_it_was_read(noting, kg, total, words):
    problem, notes = noting(orders=f"customer,x,y,Euro pallets,Kg\nAsh,3,4,4,{kg}")
    assert problem.customers[0].total_weight == total
    assert f"{words}; if it is not, use --column" in notes


def test_thirds_still_fit_into_the_whole(read):
    problem = read(orders=ORDERS.replace("3,400", "3,666.6666666666667"))
    assert Decimal("1999.9999") < problem.customers[1].total_weight <= 2000


def test_a_weight_that_is_not_available_is_not_zero(read):
    with pytest.raises(InputError, match="line 2, weight"):
        read(orders=ORDERS.replace("500", "n/a"))


def test_a_column_of_weights_that_are_all_zero_points_to_formulas(noting):
    _, notes = noting(orders=ORDERS.replace("500", "0").replace("400", "0"))
    assert "0 for every weight; if these are formulas" in notes
