import math

import pytest
from stowroute.instances import InputWarning, Problem, read_plan


@pytest.mark.parametrize(("cost", "distance"), [(282_821, 200 * math.sqrt(2)), (282_800, 282.8)])
def test_only_the_sum_of_legs_rounded_to_thousandths_is_put_right(tmp_path, cost, distance):
    problem = Problem(
        depots=[{"id": "D", "x": 0, "y": 0}],
        vehicles=[{"id": "V", "depot": "D"}],
        customers=[{"id": str(k), "x": k, "y": k} for k in range(1, 101)],
    )
    nodes = " ".join(map(str, range(1, 101)))
    (tmp_path / "plan.sol").write_text(f"Route #1: {nodes}\nCost {cost}\n")
    with pytest.warns(InputWarning, match="thousandths"):
        assert read_plan(tmp_path / "plan.sol", problem).distance == pytest.approx(distance)
