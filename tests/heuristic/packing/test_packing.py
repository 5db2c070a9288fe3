import random
from decimal import Decimal

import pytest
from exhaustive import can_load
from stowroute.heuristic import pack
from stowroute.heuristic.goods import Goods
from stowroute.heuristic.packing.single_floor import pack_with
from stowroute.instances import Customer, Depot, Item, Plan, Problem, Route, Rules, Vehicle
from stowroute.verify import audit

VARIANTS = [Rules(unloading=u, rotation=r) for u in ("lifo", "free") for r in (False, True)]


def floor(length, width):
    return Vehicle(id="V", depot="D", length=length, width=width)


def customers_of(stops):
    return [
        Customer(
            id=str(c),
            x=0,
            y=0,
            items=[
                Item(
                    id=f"{c}-{k}",
                    **dict(zip(("length", "width", "quantity", "rotatable"), sizes, strict=False)),
                )
                for k, sizes in enumerate(items)
            ],
        )
        for c, items in enumerate(stops)
    ]


def loads(vehicle, stops, rules, efforts=None):
    """Whether the packer finds a load, which must then pass the audit."""
    customers = customers_of(stops)
    if efforts is None:
        loading = pack(vehicle, customers, rules, 60)
    else:
        loading = pack_with(vehicle, customers, rules, efforts)
    if loading.status == "unknown":
        return False
    depots = [Depot(id="D", x=0, y=0)]
    problem = Problem(rules=rules, depots=depots, vehicles=[vehicle], customers=customers)
    route = Route(vehicle="V", stops=[c.id for c in customers], load=loading.load)
    assert min(at.y for at in loading.load) == 0
    assert audit(problem, Plan(routes=[route])).violations == ()
    return True


def random_stops(rng, length, width, fill):
    stops, area = [], 0
    while area < fill * length * width:
        sides = [(rng.randint(1, length * 2 // 3), rng.randint(1, width * 2 // 3)) for _ in "ab"]
        stops.append(sides[: rng.randint(1, 2)])
        area += sum(a * b for a, b in stops[-1])
    return stops


@pytest.mark.parametrize("rules", VARIANTS)
def test_small_floors_agree_with_trying_every_cell(rules):
    rng, answers = random.Random(1), []
    for _ in range(60):
        stops = random_stops(rng, 6, 5, 0.7)[:5]
        answers.append(can_load(floor(6, 5), customers_of(stops), rules))
        assert loads(floor(6, 5), stops, rules) == answers[-1], stops
    assert 5 < sum(answers) < 59


@pytest.mark.parametrize("rules", VARIANTS)
def test_millimetres_without_a_common_divisor_load_like_whole_units(rules):
    rng, num_loaded = random.Random(2), 0
    for _ in range(25):
        stops = random_stops(rng, 40, 20, 0.65)
        if loads(floor(40, 20), stops, rules):
            num_loaded += 1
            fine = [
                [(137 * a - rng.randint(0, 2), 137 * b - rng.randint(0, 2)) for a, b in s]
                for s in stops
            ]
            assert loads(floor(40 * 137, 20 * 137), fine, rules), fine
    assert num_loaded > 10


@pytest.mark.parametrize("split", [(34,), (10, 9, 8, 7)])
def test_a_trailer_takes_33_pallets_or_34_if_they_may_turn(split):
    trailer, stops = floor(13.6, 2.4), [[(1.2, 0.8, count)] for count in split]
    assert loads(trailer, stops, Rules(rotation=True))
    assert not loads(trailer, stops, Rules())
    assert loads(trailer, [*stops[1:], [(1.2, 0.8, split[0] - 1)]], Rules())


def test_sizes_are_exact_to_the_last_digit():
    assert loads(floor(1, 2.4), [[(1, 0.8, 3)]], Rules())
    assert not loads(floor(1.5, 2.4), [[(1, Decimal("0.80000000001"), 3)]], Rules())


def test_a_floor_of_many_small_pieces_is_filled():
    assert loads(floor(60, 20), [[(2, 1, 200)], [(1, 1, 300), (3, 2, 60)]], Rules())


GRID_EFFORTS = range(6)


@pytest.mark.parametrize("rules", VARIANTS[:2])
def test_halves_that_meet_agree_with_trying_every_cell(rules):
    rng, answers = random.Random(3), []
    while len(answers) < 80:
        stops = random_stops(rng, 7, 5, 0.75)
        if 3 <= len(stops) <= 5:
            answers.append(can_load(floor(7, 5), customers_of(stops), rules))
            assert loads(floor(7, 5), stops, rules, GRID_EFFORTS) == answers[-1], stops
    assert 10 < sum(answers) < 70


def cut_up(rng, length, width, count):
    """Stops of two pieces each that cover the whole floor, in an order that LIFO allows."""
    pieces = [(0, length, width)]
    while len(pieces) < count:
        y, a, b = pieces.pop(max(range(len(pieces)), key=lambda k: pieces[k][1] * pieces[k][2]))
        if a > 2 * b:
            pieces += [(y, cut := rng.randint(1, a - 1), b), (y + cut, a - cut, b)]
        else:
            pieces += [(y, a, cut := rng.randint(1, b - 1)), (y, a, b - cut)]
    sides = [(a, b) for _, a, b in sorted(pieces, reverse=True)]
    return [sides[k : k + 2] for k in range(0, count, 2)]


@pytest.mark.parametrize(("length", "width"), [(40, 20), (160, 30)])
@pytest.mark.parametrize("rules", VARIANTS[:2])
def test_halves_meet_on_floors_without_a_free_cell(rules, length, width):
    rng = random.Random(4)
    cases = [cut_up(rng, length, width, 10) for _ in range(20)]
    assert sum(loads(floor(length, width), stops, rules, GRID_EFFORTS) for stops in cases) >= 18


@pytest.mark.parametrize("num_stops", [31, 32])
def test_as_many_pieces_as_the_grid_takes_and_two_more_fill_a_floor(num_stops):
    assert loads(floor(num_stops, 4), [[(2, 1, 2)]] * num_stops, Rules()) == (num_stops % 2 == 0)
    assert loads(floor(32, 4), [[(2, 1, 2)]] * num_stops, Rules())


def test_a_load_does_not_depend_on_the_loads_before_it():
    rng = random.Random(5)
    cases = [customers_of(cut_up(rng, 40, 20, 16)) for _ in range(15)]
    first, again = ([pack_with(floor(42, 20), c, Rules(), [3]) for c in cases] for _ in "ab")
    assert first == again
    assert any(loading.status == "fits" for loading in first)


@pytest.mark.parametrize(
    ("length", "width", "sides", "cells"),
    [
        (40, 20, [(7, 3)], (20, 40)),
        (1360, 241, [(120, 80), (100, 120)], (18, 136)),
        (1000, 997, [(50, 7)], (0, 0)),
    ],
)
def test_a_floor_gets_cells_only_if_little_is_lost_to_rounding(length, width, sides, cells):
    floors = Goods([floor(length, width)], customers_of([sides]), Rules()).floors
    assert floors[["cells_across", "cells_along"]][0].item() == cells


def test_pieces_that_fit_only_as_they_are_still_load():
    stops = [[(100, 119)], [(100, 121)], *[[(100, 80, 3)]] * 5]
    assert Goods([floor(600, 240)], customers_of(stops), Rules()).floors["cells_across"][0]
    assert loads(floor(600, 240), stops, Rules(), range(3))


def test_a_pole_as_long_as_a_roomy_floor_keeps_its_lane_from_the_first_efforts_on():
    # Each item: length, width, quantity, and whether it may turn.
    stops = [
        [(4, 15, 2, True)],
        [(1, 29, 1, False), (3, 15, 1, False)],
        [(3, 14, 2, False), (3, 23, 2, True)],
        [(3, 9, 2, False)],
        [(5, 4, 2, True)],
        [(40, 1, 1, False), (2, 29, 1, True)],
        [(20, 2, 2, False)],
        [(18, 1, 2, True), (20, 2, 1, False)],
    ]
    assert loads(floor(40, 30), stops, Rules(rotation=True), range(2))
