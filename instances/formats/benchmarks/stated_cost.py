"""The cost that a solution file states, on the scale of its instance."""

import math
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

from ...entities import Rounding, Vehicle
from ...errors import warn
from ...problem import Problem
from ...values import STATED_DISTANCE_TOLERANCE, plain
from .plane import leg_length

Tour = tuple[Vehicle, Sequence[str]]
"""A vehicle and its stops."""

# Solvers that need whole numbers count in these.
_FRACTIONS = {10: "tenths", 100: "hundredths", 1000: "thousandths", 10_000: "ten-thousandths"}
_MULTIPLES = (10, 100, 1000)  # Instances scale their vehicles' costs up for the same reason.
_SAME_SCALE = 0.02  # more than another rounding of the legs changes a cost


def rescaled(
    stated: Decimal, tours: Sequence[Tour], problem: Problem, source: str
) -> Decimal | float:
    """The true cost takes the place of a stated one only if it explains all its digits."""
    if problem.travel.distances is None and problem.depots[0].x is None:
        return stated
    served = {stop for _, stops in tours for stop in stops}
    fees = math.fsum(vehicle.fixed_cost for vehicle, stops in tours if stops)
    fees += math.fsum(c.prize or 0 for c in problem.customers if c.id not in served)
    legs = _legs(tours, problem, problem.travel.rounding)
    actual, unrounded = (
        fees + math.fsum(rate * length for rate, length in priced)
        for priced in (legs, _legs(tours, problem, "none"))
    )

    def is_near(cost: Decimal) -> bool:
        return any(c and math.isclose(cost, c, rel_tol=_SAME_SCALE) for c in (actual, unrounded))

    for parts, name in _FRACTIONS.items():
        if is_near(stated / parts):
            warn(source, f"the cost {stated} is in {name} and was read as {stated / parts}.")
            stated /= parts
            break
    is_priced = any(v.fixed_cost or v.distance_cost != 1 for v in problem.vehicles)
    for factor in _MULTIPLES if is_priced else ():
        if is_near(stated * factor):
            is_exact = abs(float(stated) - actual / factor) <= STATED_DISTANCE_TOLERANCE
            warn(
                source,
                f"the instance's costs are {factor} times those behind the cost {stated}, which "
                f"was read as {f'{actual:.2f}' if is_exact else plain(stated * factor)}.",
            )
            return actual if is_exact else stated * factor
    if (
        problem.travel.rounding == "none"
        and abs(float(stated) - actual) > STATED_DISTANCE_TOLERANCE
    ):
        for whole in (round, math.floor):
            total = 1000 * fees + math.fsum(rate * whole(1000 * length) for rate, length in legs)
            if abs(1000 * float(stated) - total) < 0.5:
                message = (
                    f"each leg was rounded to thousandths; unrounded, the cost is {actual:.3f}."
                )
                warn(source, message)
                return actual
    return stated


def _legs(tours: Sequence[Tour], problem: Problem, rounding: Rounding) -> list[tuple[float, float]]:
    """Each leg's cost per unit of distance, and its length."""
    places, matrix = problem.places, problem.travel.distances
    index = {place.id: k for k, place in enumerate(places)}
    legs = []
    for vehicle, stops in tours:
        path = [vehicle.depot, *stops, *[vehicle.depot] * vehicle.returns]
        for i, j in pairwise(index[name] for name in path):
            length = matrix[i][j] if matrix else leg_length(places[i], places[j], rounding)
            legs.append((vehicle.distance_cost, length or 0.0))
    return legs
