"""The paper's particle, a 4 x n matrix, and its quantum step (equations 16 to 18).

The rows are customer, depot, vehicle and position. Vehicle numbers are mere labels, so those of
two particles are first matched by the customers that their routes share. A label between two others
means nothing either, so the step measures "same" or "different" and not a difference of numbers.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ...runtime.records import Array
from ..problem_data import ProblemData
from ..solution import Solution, Tour, copy_loads, nearest_first, stops_of

CUSTOMER, DEPOT, VEHICLE, POSITION = range(4)

_UNLIKE, _JUMP_OFF = 0.2, 0.5
"""The distance between two different labels, and the jump that throws a customer off its route."""

_FOLLOWED_SHARES = 0.2, 0.8
"""The range of the share of the leader's routes to follow, so that both parents contribute."""


def encode(data: ProblemData, solution: Solution, reference: Solution) -> Array:
    """The matrix of `solution`, a column per place, with vehicles labelled as in `reference`."""
    matrix = np.full((4, len(data.places)), -1.0)
    matrix[CUSTOMER] = np.arange(len(data.places))
    for label, (vehicle, stops) in zip(
        match_labels(solution, reference), solution.tours, strict=True
    ):
        matrix[DEPOT, stops] = data.vehicles["depot"][vehicle]
        matrix[VEHICLE, stops] = label
        matrix[POSITION, stops] = np.arange(len(stops))
    return matrix


def match_labels(solution: Solution, reference: Solution) -> list[int]:
    """For each route, the number of the reference's route that it is most like, or a new number."""
    owner = {stop: k for k, (_, stops) in enumerate(reference.tours) for stop in stops.tolist()}
    shared = Counter(
        (own, owner[stop])
        for own, (_, stops) in enumerate(solution.tours)
        for stop in stops.tolist()
        if stop in owner
    )
    labels: dict[int, int] = {}
    taken = set()
    for (own, theirs), _ in shared.most_common():
        if own not in labels and theirs not in taken:
            labels[own] = theirs
            taken.add(theirs)
    return [labels.get(own, len(reference.tours) + own) for own in range(len(solution.tours))]


def mean_best(solutions: Sequence[Solution]) -> Solution:
    """Equation 16: the particle whose fitness is nearest the mean."""
    mean = np.mean([solution.cost for solution in solutions])
    return min(solutions, key=lambda solution: abs(solution.cost - mean))


def quantum_step(
    data: ProblemData,
    own: Solution,
    leader: Solution,
    middle: Solution,
    alpha: float,
    rng: np.random.Generator,
) -> Solution:
    """A new position from a particle's best, the swarm's best and the mean best.

    Each resulting route is part of a route of one parent, so it keeps that route's load. On a
    vehicle with axles only a whole route does. The customers that the step throws off are left for
    the local step to place.
    """
    mine, theirs = encode(data, own, leader), encode(data, leader, leader)
    is_followed = _draw_phi(data, leader, rng)
    followed = np.flatnonzero(is_followed)
    # Equation 17, with phi 0 or 1 for a whole vehicle at a time.
    follows = np.isin(theirs[VEHICLE], followed)
    attractor = np.where(follows, theirs, mine)
    is_displaced = ~follows & np.isin(mine[VEHICLE], followed)
    # Equation 18. Positions count only as part of a vehicle: a route and its reverse are one.
    is_unlike = (encode(data, middle, leader) != attractor)[DEPOT : VEHICLE + 1].any(axis=0)
    jump = alpha * _UNLIKE * is_unlike * rng.exponential(size=len(data.places))
    stays = ~is_displaced & (jump < _JUMP_OFF)

    tours = [_part(data, v, s, stays) for k, (v, s) in enumerate(leader.tours) if is_followed[k]]
    spots, stays_own = own.spots.copy(), stays & ~follows
    copy_loads(data, stops_of(tours), leader.spots, spots)
    rest = [_part(data, v, s, stays_own) for v, s in own.tours]
    spare = data.vehicles["count"].copy()
    kept = []
    for vehicle, stops in tours + sorted(rest, key=lambda tour: -len(tour[1])):
        if spare[vehicle] > 0 and len(stops):
            spare[vehicle] -= 1
            kept.append((vehicle, stops))
    return Solution.of(data, kept, spots)


def _part(data: ProblemData, vehicle: int, stops: Array, stays: Array) -> Tour:
    kept = stops[stays[stops]]
    is_spoilt = len(kept) < len(stops) and data.vehicles["has_axles"][vehicle]
    return vehicle, kept[:0] if is_spoilt else kept


def _draw_phi(data: ProblemData, leader: Solution, rng: np.random.Generator) -> Array:
    """Which of the leader's routes to follow: a random share, lying together so as to mesh."""
    centre = rng.integers(data.traits["num_depots"][0], len(data.places))
    ranks: Array = np.argsort(nearest_first(data, leader.tours, int(centre)))
    return ranks < rng.uniform(*_FOLLOWED_SHARES) * len(ranks)
