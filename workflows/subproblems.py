"""A problem with other customers, each of whom stands where one of its own does."""

from collections.abc import Sequence

from ..instances import Customer, Problem


def with_customers(problem: Problem, customers: Sequence[tuple[int, Customer]]) -> Problem:
    """Each customer comes with the position of the one whose legs it takes over."""
    first = len(problem.depots)
    places = [*range(first), *(first + position for position, _ in customers)]
    matrices = {
        name: tuple(tuple(0.0 if i == j else matrix[i][j] for j in places) for i in places)
        for name in ("distances", "durations")
        if (matrix := getattr(problem.travel, name)) is not None
    }
    travel = problem.travel.model_copy(update=matrices)
    return problem.model_copy(
        update={"travel": travel, "customers": tuple(c for _, c in customers)}
    )
