"""Causes, each a proof, for which an instance has no plan. Finding none proves nothing."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal, localcontext
from time import monotonic

from ...instances import Customer, Item, Problem, Vehicle
from ...instances.values import EXACT, plain
from .reach import Reach

Obstacle = Callable[[Customer, Vehicle], str | None]
"""Why this vehicle type cannot serve this customer, if that can be shown."""

_MOST_TYPES_NAMED = 4
_MOST_SCALING = 4  # gaps can at most double a piece along each axis


def find_causes(
    problem: Problem, *, time_limit: float, before_search: Callable[[], None] = lambda: None
) -> tuple[str, ...]:
    """A sentence for each cause. The time limit holds for loading single customers exactly.

    `before_search` may compile the floor search; its time does not count.
    """
    fleet = [vehicle for vehicle in problem.vehicles if vehicle.count != 0]
    if not fleet:
        return ("There is no vehicle: every count is 0.",) if problem.customers else ()
    with localcontext(EXACT):
        obstacles = (
            _too_heavy,
            Reach(problem).obstacle,
            _Floors(problem, time_limit, before_search).obstacle,
        )
        causes = [
            cause
            for c in problem.customers
            for cause in _customer_causes(problem, c, fleet, obstacles)
        ]
        return (*causes, *_fleet_causes(problem, fleet, bool(causes)))


def _customer_causes(
    problem: Problem, customer: Customer, fleet: Sequence[Vehicle], obstacles: Sequence[Obstacle]
) -> Iterator[str]:
    if any(not any(obstacle(customer, vehicle) for obstacle in obstacles) for vehicle in fleet):
        return
    misfits = [
        cause for item in customer.items if (cause := _misfit(problem, customer, item, fleet))
    ]
    yield from misfits
    reasons = [
        [obstacle(customer, v) for v in fleet] for obstacle in obstacles[: -1 if misfits else None]
    ]
    general = [row for row in reasons if all(row)]
    # Otherwise each type fails, but not all for the same kind of reason.
    for row in general or (
        [] if misfits else [[next(filter(None, each)) for each in zip(*reasons, strict=True)]]
    ):
        named = [f"{v.id}: {reason}" for v, reason in zip(fleet, row, strict=True)][
            :_MOST_TYPES_NAMED
        ]
        more = f"; and likewise {len(fleet) - len(named)} more types" * (len(fleet) > len(named))
        yield f"No vehicle can serve customer {customer.id}. Type {'; type '.join(named)}{more}."


def _size(shape: Item | Vehicle) -> str:
    return f"{plain(shape.length or Decimal(0))} x {plain(shape.width or Decimal(0))}"


def _area(shape: Item | Vehicle) -> Decimal:
    return (shape.length or Decimal(0)) * (shape.width or Decimal(0))


def _fits(length: Decimal, width: Decimal, vehicle: Vehicle) -> bool:
    return length <= (vehicle.length or 0) and width <= (vehicle.width or 0)


def _misfit(
    problem: Problem, customer: Customer, item: Item, fleet: Sequence[Vehicle]
) -> str | None:
    fits_turned = any(_fits(item.width, item.length, vehicle) for vehicle in fleet)
    if any(_fits(item.length, item.width, v) for v in fleet) or (
        fits_turned and item.may_rotate(problem.rules)
    ):
        return None
    floors = ", ".join(dict.fromkeys(map(_size, fleet)))
    advice = "It would fit if it might be turned" if fits_turned else "Turning it would not help"
    return (
        f"Item {item.id} of customer {customer.id} is {_size(item)} and fits no "
        f"floor ({floors}). {advice}."
    )


def _too_heavy(customer: Customer, vehicle: Vehicle) -> str | None:
    if vehicle.max_weight is None or customer.total_weight <= vehicle.max_weight:
        return None
    return (
        f"the goods weigh {plain(customer.total_weight)}, over its limit of "
        f"{plain(vehicle.max_weight)}"
    )


class _Floors:
    """Exact loading of one customer's goods, where they do not simply stand in single file."""

    def __init__(
        self, problem: Problem, time_limit: float, before_search: Callable[[], None]
    ) -> None:
        self._before_search = before_search
        self._rules, self._deadline = problem.rules, monotonic() + time_limit
        self._is_impossible: dict[object, bool] = {}

    def obstacle(self, customer: Customer, vehicle: Vehicle) -> str | None:
        items = customer.items
        if not items or _fits(
            sum((i.length * i.quantity for i in items), Decimal(0)),
            max(i.width for i in items),
            vehicle,
        ):
            return None
        key = (
            vehicle.length,
            vehicle.width,
            *((i.length, i.width, i.quantity, i.rotatable) for i in items),
        )
        if key not in self._is_impossible and (left := self._deadline - monotonic()) > -0.2:
            from ...model import load_exactly

            loading = load_exactly(vehicle, [customer], self._rules, 0)
            if loading.status == "unknown" and left > 0:
                self._before_search()
                self._deadline = monotonic() + left
                loading = load_exactly(vehicle, [customer], self._rules, left / 2)
            self._is_impossible[key] = loading.status == "impossible"
        if not self._is_impossible.get(key):
            return None
        pieces, area = sum(i.quantity for i in items), sum(_area(i) * i.quantity for i in items)
        return (
            f"the {pieces} pieces, of area {plain(Decimal(area))}, cannot be arranged on "
            f"its floor of {_size(vehicle)}"
        )


def _fleet_causes(problem: Problem, fleet: Sequence[Vehicle], has_cause: bool) -> Iterator[str]:
    if any(vehicle.count is None for vehicle in fleet):
        return
    counts = [vehicle.count or 0 for vehicle in fleet]
    weight = sum((customer.total_weight for customer in problem.customers), Decimal(0))
    if all(vehicle.max_weight is not None for vehicle in fleet):
        limit = sum(
            (n * (v.max_weight or Decimal(0)) for n, v in zip(counts, fleet, strict=True)),
            Decimal(0),
        )
        if weight > limit:
            yield (
                f"The goods weigh {plain(weight)}, but the fleet of {sum(counts)} "
                f"carries only {plain(limit)}."
            )
    area = sum((_area(i) * i.quantity for c in problem.customers for i in c.items), Decimal(0))
    floors = sum((n * _area(v) for n, v in zip(counts, fleet, strict=True)), Decimal(0))
    if area > floors:
        yield (
            f"The items cover {plain(area)}, but the fleet of {sum(counts)} has "
            f"only {plain(floors)} of floor."
        )
    elif area * _MOST_SCALING > floors and not has_cause:
        yield from _too_few_floors(problem, fleet)


def _too_few_floors(problem: Problem, fleet: Sequence[Vehicle]) -> Iterator[str]:
    """Pieces also need the gaps beside them that nothing can fill."""
    from ...model.floor.shares import most_pieces

    items = [item for customer in problem.customers for item in customer.items]
    total, most = sum(item.quantity for item in items), most_pieces(fleet, items, problem.rules)
    if most < total:
        count = sum(vehicle.count or 0 for vehicle in fleet)
        yield (
            f"The fleet of {count} has floor for at most {most} of the {total} pieces, "
            "because of the gaps that they leave."
        )
