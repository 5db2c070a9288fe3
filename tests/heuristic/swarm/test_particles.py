import numpy as np
from stowroute.heuristic import solve
from stowroute.heuristic.solution import Solution
from stowroute.heuristic.swarm.particles import match_labels, quantum_step
from stowroute.heuristic.translation import Translation
from stowroute.instances import Plan, generate
from stowroute.verify import audit


def solution(*routes):
    return Solution(tuple((0, np.array(stops)) for stops in routes), None, 0, None, None, 0)


def test_vehicles_are_matched_by_the_customers_that_they_share():
    reference = solution([1, 2, 3], [4, 5], [6, 7])
    assert match_labels(solution([7, 6, 1], [3, 2], [5], [4]), reference) == [2, 0, 1, 6]


def test_the_quantum_step_joins_whole_loaded_routes_of_both_parents():
    problem = generate(num_customers=60, num_depots=2, seed=2)
    translation, rng = Translation(problem), np.random.default_rng(0)
    own, leader = (translation.solution_of(solve(problem, iterations=k).routes) for k in (0, 1))
    mine, theirs = ({tuple(stops) for _, stops in d.tours} for d in (own, leader))
    inherited = set()
    for _ in range(10):
        child = quantum_step(translation.data, own, leader, own, 0.75, rng)
        violations = audit(problem, Plan(routes=translation.routes_of(child))).violations
        assert [v.rule for v in violations] == ["assignment"] * len(child.absent)
        inherited |= {tuple(stops) for _, stops in child.tours}
    assert inherited & (mine - theirs)
    assert inherited & (theirs - mine)
