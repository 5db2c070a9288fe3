import math

import pytest
from stowroute.report.significance import holm, wilcoxon


@pytest.mark.parametrize(
    ("differences", "p"),
    [
        # Only one of the 32 ways to sign five ranks is as extreme, on either side.
        ([1, 2, 3, 4, 5], 2 / 32),
        # The negative rank is 2. The subsets of 1..6 with a sum up to 2 are {}, {1} and {2}.
        ([1, -2, 3, 4, 5, 6], 2 * 3 / 64),
        # The zero goes. The ranks are 1.5, 1.5, 3, 4.5, 4.5, and the negative one is 1.5: the
        # subsets with a sum up to that are {} and either 1.5.
        ([0, 1, -1, 2, 3, 3], 2 * 3 / 32),
        # Twenty equal ranks of 10.5, all positive: the sum 210 has mean 105 and variance 551.25.
        ([1] * 20, math.erfc(105 / math.sqrt(551.25) / math.sqrt(2))),
        ([1, -1], 1),
        ([7], 1),
        ([0, 0, 0], 1),
        ([], 1),
    ],
)
def test_wilcoxon_agrees_with_cases_worked_by_hand(differences, p):
    assert wilcoxon(differences) == pytest.approx(p)
    assert wilcoxon([-d for d in differences]) == pytest.approx(p)


def test_holm_steps_down_and_never_reorders():
    # Sorted: 3 x 0.01, 2 x 0.03, and 1 x 0.04, which is raised to the one before.
    assert holm([0.04, 0.01, 0.03]) == pytest.approx([0.06, 0.03, 0.06])
    assert holm([0.6, 0.6, 1.0]) == [1, 1, 1]
    assert holm([]) == []
