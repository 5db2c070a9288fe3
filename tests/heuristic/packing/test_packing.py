import random
from decimal import Decimal

import pytest
from exhaustive import can_load
from stowroute.heuristic import pack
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
                    id=f"{c}-{k}", **dict(zip(("length", "width", "quantity"), sizes, strict=False))
                )
                for k, sizes in enumerate(items)
            ],
        )
        for c, items in enumerate(stops)
    ]


def loads(vehicle, stops, rules):
    """Whether the packer finds a load, which must then pass the audit."""
    customers = customers_of(stops)
    loading = pack(vehicle, customers, rules, 60)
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
