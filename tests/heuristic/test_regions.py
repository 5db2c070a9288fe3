import pytest
from stowroute.heuristic.regions import one_vehicle_fewer
from stowroute.heuristic.solution import Solution, blank_spots
from stowroute.heuristic.translation import Translation
from stowroute.instances import from_arrays


@pytest.mark.parametrize(
    ("max_weight", "routes", "fleet"),
    [
        (6, [[1, 2], [3], [4]], [2]),
        (5, [[1, 2], [3], [4]], [2]),
        (4, [[1, 2], [3], [4]], None),
        (9, [[1, 2], [3]], None),
        (10, [[1, 2, 3, 4]], None),
    ],
)
def test_a_vehicle_is_spared_only_if_the_rest_could_carry_everybody(max_weight, routes, fleet):
    problem = from_arrays([(k, 0) for k in range(5)], [1, 2, 3, 4], max_weight=max_weight)
    data = Translation(problem).data
    fewer = one_vehicle_fewer(data, Solution.of(data, [(0, r) for r in routes], blank_spots(data)))
    assert (fewer if fewer is None else fewer.tolist()) == fleet
