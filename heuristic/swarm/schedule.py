"""How the swarm spends its time, by the size of the instance and the length of its routes."""

import math

from ..recombination.partial_plans import MAX_ROWS

TOGETHER_FROM = 110
"""With this many customers, all workers share the first annealing run."""

# A good annealing run on n customers takes about n ** _RUN_GROWTH / _RUNS_PER_SECOND seconds.
_RUNS_PER_SECOND, _RUN_GROWTH = 2500.0, 1.8
_LEAST_CUSTOMERS = 10  # smaller instances are scheduled like this one, as set-up then dominates
_GENERATIONS_WANTED = 5  # before further time goes into more particles,
_MOST_PARTICLES_PER_WORKER = 4  # and then into more generations again

_RECOMBINING_SHARE = 0.45  # of a generation, where routes are short
_SHORT_ROUTE = 8  # stops; the share falls with the square of a greater length,
_LEAST_RECOMBINING = 0.2  # but never under this part of it
_FIRST_RECOMBINING = 0.35  # the part of it in the first generation, when few routes are known

_ROUND_SECONDS = 0.2  # between new borders of the regions; splitting and merging take time too,
_CUSTOMERS_PER_ROUND_SECOND = 8000  # so rounds are longer on large instances

# One recombination: a fixed time for the LP's set-up, and some for each customer in it.
_RECOMBINATION_SECONDS, _RECOMBINATION_SECONDS_PER_CUSTOMER = 0.025, 0.002


def swarm_size(
    num_customers: int, seconds: float, num_workers: int, fixed: int | None
) -> tuple[int, int]:
    """The particles and generations that leave each annealing run long enough to be good."""
    size = max(num_customers, _LEAST_CUSTOMERS)
    runs_per_worker = seconds * _RUNS_PER_SECOND / size**_RUN_GROWTH
    turns = max(1, min(_MOST_PARTICLES_PER_WORKER, round(runs_per_worker / _GENERATIONS_WANTED)))
    num_particles = fixed or max(2, turns * num_workers)
    num_generations = math.ceil(runs_per_worker / math.ceil(num_particles / num_workers))
    return num_particles, max(1, num_generations)


def first_share(num_generations: int) -> float:
    """The first generation starts from a poor plan, so it counts twice."""
    return 2 / (num_generations + 1)


def recombining_share(num_stops: int, num_routes: int, is_first: bool) -> float:
    """Set partitioning pays where routes are short: long ones seldom fit together in new ways."""
    if is_first and num_stops > MAX_ROWS:
        return 0  # Windows of so large a plan gain less than a first annealing run does.
    by_length = (_SHORT_ROUTE * max(1, num_routes) / max(1, num_stops)) ** 2
    return (
        _RECOMBINING_SHARE
        * max(_LEAST_RECOMBINING, min(1, by_length))
        * (_FIRST_RECOMBINING if is_first else 1)
    )


def num_rounds(num_customers: int, seconds: float) -> int:
    """How often the regions get new borders while all workers anneal one plan."""
    return math.ceil(seconds / max(_ROUND_SECONDS, num_customers / _CUSTOMERS_PER_ROUND_SECOND))


def recombination_seconds(num_customers: int) -> float:
    """The time for one recombination of that many customers."""
    return _RECOMBINATION_SECONDS + _RECOMBINATION_SECONDS_PER_CUSTOMER * num_customers
