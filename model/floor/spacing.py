"""Where gaps are allowed: the real positions along the floor for one order of pieces, by an LP."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, Literal

import highspy

from .geometry import ALONG
from .moments import Balance, Position

_CLEAR_MISS = 1e-8  # of the floor's length; ten times what the LP may be off
_MOST_DECIMALS = 12


def space_out(
    balance: Balance, load: Sequence[Position], order: Sequence[tuple[int, int]]
) -> list[Position] | Literal["impossible", "unknown"]:
    """The load with other gaps, such that the axles hold. Each pair of `order` keeps its order.

    The LP keeps every centre of gravity as far inside its span as it can.
    """
    length = balance.floor.size[ALONG]
    sides = [p.shapes[at.shape][ALONG] for p, at in zip(balance.floor.pieces, load, strict=True)]
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    highs.silent()
    for name in ("primal_feasibility_tolerance", "dual_feasibility_tolerance"):
        highs.setOptionValue(name, 1e-10)
    highs.setOptionValue("threads", 1)
    fronts = [highs.addVariable(0, 1 - side / length) for side in sides]
    margin = highs.addVariable(-1, 1)
    for ahead, behind in order:
        highs.addConstr(fronts[behind] - fronts[ahead] >= sides[ahead] / length)
    for leg, (least, most) in enumerate(balance.lenient):
        aboard = [k for k in balance.aboard(leg) if balance.weights[k]]
        if total := sum(balance.weights[k] for k in aboard):
            own = sum(balance.weights[k] * sides[k] for k in aboard) / Fraction(2)
            centre = highs.qsum(float(balance.weights[k] / total) * fronts[k] for k in aboard)
            highs.addConstr(centre - margin >= float((least - own) / total / length))
            highs.addConstr(centre + margin <= float((most - own) / total / length))
    highs.maximize(margin)
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return "unknown"
    if highs.val(margin) < -_CLEAR_MISS:
        return "impossible"
    found = [Fraction(highs.val(front)) * length for front in fronts]
    for decimals in range(_MOST_DECIMALS + 1):
        ys = [
            max(Fraction(0), min(round(y, decimals), Fraction(length - side)))
            for y, side in zip(found, sides, strict=True)
        ]
        spaced = [at._replace(y=y) for at, y in zip(load, ys, strict=True)]
        if all(ys[i] + sides[i] <= ys[j] for i, j in order) and balance.holds(spaced):
            return spaced
    return "unknown"
