"""Proofs that the fleet as a whole cannot do the day's work."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import accumulate

from ...instances import Customer, Problem, Vehicle
from ...instances.values import plain
from .goods import area_of, may_carry, payload_of

_MOST_SCALING = 4  # gaps can at most double a piece along each axis


def too_many_vehicles(problem: Problem) -> Iterator[str]:
    """The routes that must be driven need more customers than there are."""
    rules, size = problem.rules, len(problem.customers)
    count = sum(vehicle.count or 0 for vehicle in problem.vehicles) * rules.all_vehicles
    is_due = not rules.partial and any(customer.prize is None for customer in problem.customers)
    if count * rules.min_stops > size:
        yield (
            f"All {count} vehicles must drive, which takes {count * rules.min_stops} customers, "
            f"but there are only {size}."
        )
    elif is_due and rules.min_stops > size:
        yield f"A route must serve {rules.min_stops} customers, but there are only {size}."


def too_few_vehicles(
    problem: Problem, customers: Sequence[Customer], fleet: Sequence[Vehicle], has_cause: bool
) -> Iterator[str]:
    """The goods of these customers are too much. With `has_cause`, only plain totals are tried."""
    if any(vehicle.count is None for vehicle in fleet):
        return
    yield from _too_little_payload(customers, fleet, has_cause)
    area = sum((area_of(i) * i.quantity for c in customers for i in c.items), Decimal(0))
    floors = sum(((v.count or 0) * area_of(v) for v in fleet), Decimal(0))
    if area > floors:
        yield (
            f"The items cover {plain(area)}, but the fleet of {_count(fleet)} has "
            f"only {plain(floors)} of floor."
        )
    elif area * _MOST_SCALING > floors and not has_cause:
        yield from _too_few_floors(problem, customers, fleet)


def _count(fleet: Sequence[Vehicle]) -> int:
    return sum(vehicle.count or 0 for vehicle in fleet)


def _too_little_payload(
    customers: Sequence[Customer], fleet: Sequence[Vehicle], has_cause: bool
) -> Iterator[str]:
    """Of the heaviest orders, a vehicle takes no more than it does of the lightest among them."""
    limits = [(v.count or 0, limit) for v in fleet if (limit := may_carry(v)) is not None]
    if len(limits) < len(fleet):
        return
    weights = sorted(customer.total_weight for customer in customers)
    sums = list(accumulate(weights, initial=Decimal(0)))
    room = sum(count * limit for count, limit in limits)
    if sums[-1] > room:
        payload = sum(((v.count or 0) * (payload_of(v) or Decimal(0)) for v in fleet), Decimal(0))
        yield (
            f"The goods weigh {plain(sums[-1])}, but the fleet of {_count(fleet)} "
            f"carries only {plain(payload)}."
        )
        return
    for first in range(len(weights) if 2 * sums[-1] > room and not has_cause else 0):
        most = sum(n * (bisect_right(sums, sums[first] + limit) - 1 - first) for n, limit in limits)
        if most < len(weights) - first:
            yield (
                f"{len(weights) - first} orders weigh {plain(weights[first])} or more, but the "
                f"fleet of {_count(fleet)} carries at most {most} of them."
            )
            return


def _too_few_floors(
    problem: Problem, customers: Sequence[Customer], fleet: Sequence[Vehicle]
) -> Iterator[str]:
    """Pieces also need the gaps beside them that nothing can fill."""
    from ...model.floor.shares import most_pieces

    items = [item for customer in customers for item in customer.items]
    total, most = sum(item.quantity for item in items), most_pieces(fleet, items, problem.rules)
    if most < total:
        yield (
            f"The fleet of {_count(fleet)} has floor for at most {most} of the {total} pieces, "
            "because of the gaps that they leave."
        )
