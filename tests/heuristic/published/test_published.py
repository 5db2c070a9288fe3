"""Each step of the published method, on examples small enough to follow by hand."""

import math

import numpy as np
import pytest
from exhaustive import optimum, random_problem
from stowroute.heuristic import PaperSettings, solve
from stowroute.heuristic.goods import FLOOR
from stowroute.heuristic.published import decoding, fitness
from stowroute.heuristic.published import loading_rules as loading
from stowroute.heuristic.published import particle_swarm as swarm
from stowroute.heuristic.published.hybrid import elite, position_of, tours_of
from stowroute.heuristic.translation import Translation
from stowroute.instances import Problem, generate

# Two depots with two vehicles each. Customers 0 to 3 are places 2 to 5, at x = 1 to 4.
LINE = Problem(
    depots=[{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": 10, "y": 0}],
    vehicles=[{"id": d, "depot": d, "count": 2, "max_weight": 3} for d in "AB"],
    customers=[{"id": str(c), "x": c + 1, "y": 0, "weight": 1, "due": 8} for c in range(4)],
)
PARTICLE = np.array([[0.0, -3, 0, 1], [0, -1, 7, 0], [9, 3, 5, 5]])


def squares(num_vehicles, num_customers):
    return Problem(
        depots=[{"id": "D", "x": 0, "y": 0}],
        vehicles=[{"id": "V", "depot": "D", "count": num_vehicles, "length": 3, "width": 3}],
        customers=[
            {"id": c, "x": 1, "y": 1, "items": [{"id": c, "length": 2, "width": 2}]}
            for c in map(str, range(num_customers))
        ],
    )


@pytest.fixture
def data():
    return Translation(LINE).data


def decoded(data, particle, experience=None):
    fleet = decoding.new_fleet(data, 0)
    decoding.decode(data, fleet, experience or fitness.new_experience(data, 1000), particle.copy())
    return fleet


def measured(data, particle):
    listings = decoded(data, particle).listings
    return listings["cost"].sum(), listings["violation"].sum()


def routes(data, particle):
    return [(v, (stops - 2).tolist()) for v, stops in tours_of(data, decoded(data, particle))]


def test_whole_numbers_name_the_nearest_depot_and_vehicle_and_positions_sort(data):
    assert routes(data, PARTICLE) == [(0, [1, 0]), (0, [2]), (1, [3])]


def test_a_number_between_two_others_sends_its_customer_where_it_adds_least(data):
    particle, fleet = PARTICLE.copy(), decoding.new_fleet(data, 0)
    particle[:, 3] = 0.9, 0.1, 5  # nearest to a vehicle of depot B
    total = decoding.decode(data, fleet, fitness.new_experience(data, 1000), particle)
    assert total == 4 + 8
    assert particle[:2, 3].tolist() == particle[:2, 2].tolist() == [0, 1]


def test_a_particle_far_less_fit_than_the_leader_takes_its_place(data):
    particles = swarm.new_particles(decoding.new_fleet(data, 0), 3, np.random.default_rng(0))
    particles.fitness[:] = particles.best_fitness[:] = 10, 12, 14
    before = particles.bests.copy()
    swarm.choose_guides(particles, 3.0)
    assert (particles.bests == before[[0, 1, 0]]).all()


def test_restarts_pay_for_a_failed_route_most_and_for_a_loaded_one_nothing():
    data = Translation(squares(1, 2)).data
    paid = {}
    for verdict in (None, True, False):
        experience, particle = (
            fitness.new_experience(data, 1000),
            np.array([[0.0, 0], [0, 0], [0, 1]]),
        )
        experience.weights["loading"] = 1
        if verdict is not None:
            key = int(decoded(data, particle).listings["key"][0])
            fitness.learn(experience, key, np.array([1, 2]), 9.0, verdict)
        (listing,) = decoded(data, particle, experience).listings
        paid[verdict] = listing["fitness"] - listing["cost"]
    assert 0 == paid[True] < paid[None] < paid[False] - 2


def test_restarts_learn_that_the_shortest_routes_do_not_load():
    # Any two of the squares have room on a floor by area, and no two fit.
    plan = solve(squares(8, 8), method="paper", iterations=400)
    assert [len(route.stops) for route in plan.routes] == [1] * 8


def test_a_plan_of_forty_customers_is_near_that_of_the_default_method():
    problem = generate(num_customers=40, seed=3)
    ours, theirs = solve(problem, iterations=2), solve(problem, method="paper", iterations=2000)
    assert theirs.distance < 1.2 * ours.distance


def test_a_plan_encodes_to_a_particle_that_decodes_to_it():
    translation = Translation(LINE)
    solution, data = translation.solution_of(solve(LINE, iterations=1).routes), translation.data
    particle = position_of(data, decoding.new_fleet(data, 0), solution)
    assert routes(data, particle) == [(v, (stops - 2).tolist()) for v, stops in solution.tours]


def test_fitness_counts_distance_lateness_and_overload(data):
    assert measured(data, PARTICLE) == (4 + 6 + 12, 0)
    # All four from depot B, farthest last: it is reached at 9, and a quarter is overweight.
    crowded = np.array([[1.0] * 4, [0.0] * 4, [4.0, 3.0, 2.0, 1.0]])
    assert measured(data, crowded) == (18, (1 + 1) + (1 + 25))


def test_mbest_is_the_particle_nearest_the_mean_fitness_and_the_elite_is_the_fittest(data):
    particles = swarm.new_particles(decoding.new_fleet(data, 0), 4, np.random.default_rng(0))
    particles.fitness[:], particles.best_fitness[:] = (
        (10, 20, 45, 85),
        (10, 7, 30, 5),
    )  # the mean is 40
    particles.bests[:] += 1
    swarm.choose_guides(particles, math.inf)
    assert (particles.guides[0] == particles.bests[3]).all()
    assert (particles.guides[1] == particles.positions[2]).all()
    assert (np.array(list(elite(particles, 2))) == particles.bests[[3, 1]]).all()


def test_the_quantum_step_follows_equations_17_to_19():
    # The attractor is 0.25 * 2 + 0.75 * 6 = 5, and the jump 0.5 * |4 - 1| * ln(e * e) = 3.
    assert swarm.quantum_value(1.0, (2.0, 6.0, 4.0), 0.25, math.exp(-2), 0.5) == pytest.approx(8)
    assert swarm.quantum_value(1.0, (2.0, 6.0, 4.0), 0.25, math.exp(-2), -0.5) == pytest.approx(2)
    assert [swarm.alpha_at(g, 3, 1.0, 0.5) for g in range(3)] == [1.0, 0.75, 0.5]


@pytest.mark.parametrize(
    ("is_within_route", "outcomes"),
    [
        (True, {"01 2 3", "10 2 3"}),  # a route of one has nobody to swap with
        (False, {"20 1 3", "12 0 3", "30 2 1", "13 2 0", "10 3 2"}),
    ],
)
def test_the_mutations_exchange_two_customers(data, is_within_route, outcomes):
    source, seen = np.zeros(1, decoding.SOURCE), set()
    for _ in range(100):
        particle = np.array([[0.0, 0, 0, 1], [0, 0, 1, 0], [1, 0, 0, 0]])
        swarm.exchange(decoded(data, particle), particle, source[0], is_within_route)
        seen.add(" ".join("".join(map(str, stops)) for _, stops in routes(data, particle)))
    assert seen == outcomes


def boxes_of(*pieces):
    boxes = np.zeros(len(pieces), loading.BOX)
    boxes[["stop", "width", "length"]] = list(pieces)
    boxes["item"] = range(len(pieces))
    return boxes


@pytest.mark.parametrize(
    ("rule", "order"),
    [
        (loading.BY_AREA, [5, 2, 1, 3, 4, 0]),
        (loading.BY_LENGTH, [5, 3, 2, 4, 1, 0]),
        (loading.BY_WIDTH, [5, 1, 2, 4, 3, 0]),
    ],
)
def test_the_last_stop_loads_first_and_fragile_items_last(rule, order):
    boxes = boxes_of((0, 9, 9), (0, 6, 2), (0, 3, 4), (0, 1, 7), (0, 2, 3), (1, 1, 1))
    assert loading.loading_order(boxes, boxes["item"] == 0, rule)["item"].tolist() == order


def floor_of(width, length, is_lifo=True):
    floors = np.zeros(1, FLOOR)
    floors[["width", "length", "is_lifo"]] = width, length, is_lifo
    return floors[0]


@pytest.mark.parametrize(
    ("rule", "size", "score"),
    [
        (loading.LEAST_WASTE, (2, 8), 1),
        (loading.LEAST_WASTE, (2, 5), 2),
        (loading.LEAST_WASTE, (1, 8), 3),
        (loading.LEAST_WASTE, (1, 5), 4),
        (loading.LEFT_FIRST, (2, 5), 4),
        (loading.FRONT_FIRST, (2, 5), 0),
        (loading.MOST_TOUCHING, (2, 5), -(3 + 2 + 5)),
        (loading.MOST_TOUCHING_PIECES, (2, 5), -3),
        (loading.SMALLEST_SPACE, (2, 5), 16),
    ],
)
def test_the_scores_of_the_corner_beside_a_first_piece(rule, size, score):
    boxes = boxes_of((1, 4, 3), (0, *size))
    boxes["x"][1] = 4
    assert loading.position_score(floor_of(6, 8), boxes[:1], boxes[1], rule) == score


def test_the_first_piece_takes_the_front_corner_and_the_next_the_least_waste():
    boxes, corners = boxes_of((1, 4, 3), (0, 1, 5)), np.zeros(9, loading.CORNER)
    assert loading.place_all(floor_of(6, 8), boxes, corners, loading.LEAST_WASTE)
    assert boxes[["x", "y"]].tolist() == [(0, 0), (0, 3)]


@pytest.mark.parametrize("is_lifo", [True, False])
def test_a_piece_may_not_go_in_front_of_one_for_a_later_stop(is_lifo):
    boxes = boxes_of((2, 1, 2), (1, 2, 1), (0, 1, 2))
    placed = loading.load(floor_of(2, 3, is_lifo), boxes, np.zeros(3, bool))
    assert (placed is None) == is_lifo


def test_without_a_loadable_elite_it_restarts_up_to_the_limit_and_says_unknown():
    problem = squares(1, 2)
    seen, settings = [], PaperSettings(num_generations=4, max_restarts=2)
    plan = solve(problem, method="paper", settings=settings, on_progress=seen.append)
    assert plan.status == "unknown"
    # The first run reports its start and four generations, each restart one, and the solve its end.
    assert sum(progress.phase == "searching" for progress in seen) == 5 + 2 + 1


def test_tiny_instances_mostly_get_a_plan_and_never_a_false_one():
    num_solved = 0
    for seed in range(40):
        problem = random_problem(seed)
        plan = solve(
            problem, method="paper", iterations=60, settings=PaperSettings(num_generations=20)
        )
        if plan.status == "feasible":
            num_solved += 1
            assert plan.distance >= optimum(problem) - 1e-6
    assert num_solved > 20
