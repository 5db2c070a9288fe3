import math
from collections import Counter

import pytest
from random_floors import VARIANTS, is_valid_load, random_floor
from stowroute.model.floor import compiled_search, cpsat_search
from stowroute.model.floor.geometry import Floor, Piece

WORK = 20_000_000


def floor_of(width, length, *stops):
    pieces = (Piece(stop, (shape,)) for stop, shapes in enumerate(stops) for shape in shapes)
    return Floor((width, length), tuple(pieces))


def fits(floor, work=WORK):
    outcome = compiled_search.search(floor, work)
    if isinstance(outcome, str):
        return {"impossible": False, "unknown": None}[outcome]
    assert is_valid_load(floor, outcome)
    return True


@pytest.mark.parametrize(("is_lifo", "may_turn"), VARIANTS)
def test_agrees_with_cp_sat_near_the_limit_of_fitting(is_lifo, may_turn):
    answers = Counter()
    for seed in range(120):
        floor = random_floor(seed, is_lifo, may_turn)
        if len(floor.pieces) <= 8:
            answers[answer := fits(floor)] += 1
            assert answer == (cpsat_search.search(floor, math.inf) != "impossible"), seed
    assert min(answers[True], answers[False]) > 15


def test_a_pinwheel_loads_only_in_an_order_that_follows_its_blades():
    pinwheel = [(3, 2)], [(2, 3)], [(1, 1)], [(2, 3)], [(3, 2)]
    assert fits(floor_of(5, 5, *pinwheel))
    assert fits(floor_of(5, 5, pinwheel[2], *pinwheel[:2], *pinwheel[3:])) is False


def test_a_limit_on_the_work_or_the_pieces_gives_no_proof():
    assert fits(floor_of(5, 5, [(3, 2), (3, 2), (2, 3), (2, 3), (1, 1)]), work=1) is None
    assert fits(floor_of(8, 8, [(1, 1)] * 63)) is None
    assert fits(floor_of(8, 8, [(1, 1)] * 62))


def test_sizes_with_too_many_sums_to_list_give_no_false_proof():
    strips = [(10**6 + 3**k, 10) for k in range(12)]
    width = sum(across for across, _ in strips)
    assert fits(floor_of(width, 10, *([strip] for strip in strips))) is not False
