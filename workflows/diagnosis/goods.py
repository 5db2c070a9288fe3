"""Whether a vehicle could carry a customer's goods, whatever else it carries."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from time import monotonic

from ...instances import Customer, Item, Problem, Vehicle
from ...instances.values import TOLERANCE, plain
from .obstacle import Obstacle

_SPLIT = "--split, which delivers it in parts"


def _size(shape: Item | Vehicle) -> str:
    return f"{plain(shape.length or Decimal(0))} x {plain(shape.width or Decimal(0))}"


def area_of(shape: Item | Vehicle) -> Decimal:
    """Of one piece, or of a floor."""
    return (shape.length or Decimal(0)) * (shape.width or Decimal(0))


def _fits(length: Decimal, width: Decimal, vehicle: Vehicle) -> bool:
    return length <= (vehicle.length or 0) and width <= (vehicle.width or 0)


def misfit(
    problem: Problem, customer: Customer, item: Item, fleet: Sequence[Vehicle]
) -> str | None:
    """A sentence, if the item fits no floor."""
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


def payload_of(vehicle: Vehicle) -> Decimal | None:
    """The most that it carries: its weight limit, or what all its axles leave."""
    limits = [] if vehicle.max_weight is None else [vehicle.max_weight]
    axles = vehicle.axles.named.values() if vehicle.axles else ()
    rooms = [axle.max - axle.empty for axle in axles if axle.max is not None]
    if axles and len(rooms) == len(axles):
        limits.append(max(Decimal(0), sum(rooms, Decimal(0))))
    return min(limits, default=None)


def may_carry(vehicle: Vehicle) -> Decimal | None:
    """The same, with the tolerance that axles have."""
    payload = payload_of(vehicle)
    if payload is None or payload == vehicle.max_weight:
        return payload
    return payload + 3 * Decimal(str(TOLERANCE))


def too_heavy(customer: Customer, vehicle: Vehicle) -> Obstacle | None:
    """The goods weigh more than the vehicle carries."""
    weight, payload, limit = customer.total_weight, payload_of(vehicle), may_carry(vehicle)
    if payload is None or limit is None or weight <= limit:
        return None
    whose = "its limit" if payload == vehicle.max_weight else "its axles' room"
    remedy = f"a payload of {plain(weight)}"
    if all(item.weight <= payload for item in customer.items):
        remedy = f"{_SPLIT}, or {remedy}"
    return Obstacle(f"the goods weigh {plain(weight)}, over {whose} of {plain(payload)}", remedy)


class Floors:
    """Exact loading of one customer's goods, where they do not simply stand in single file.

    Axles are not looked at: goods that overload one when alone may not do so among others.
    """

    def __init__(
        self, problem: Problem, time_limit: float, before_search: Callable[[], None]
    ) -> None:
        self._before_search = before_search
        self._rules, self._deadline = problem.rules, monotonic() + time_limit
        self._is_impossible: dict[object, bool] = {}

    def obstacle(self, customer: Customer, vehicle: Vehicle) -> Obstacle | None:
        """The goods are proven not to fit the floor."""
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

            vehicle = vehicle.model_copy(update={"axles": None})
            loading = load_exactly(vehicle, [customer], self._rules, 0)
            if loading.status == "unknown" and left > 0:
                self._before_search()
                self._deadline = monotonic() + left
                loading = load_exactly(vehicle, [customer], self._rules, left / 2)
            self._is_impossible[key] = loading.status == "impossible"
        if not self._is_impossible.get(key):
            return None
        pieces, area = sum(i.quantity for i in items), sum(area_of(i) * i.quantity for i in items)
        return Obstacle(
            f"the {pieces} pieces, of area {plain(Decimal(area))}, cannot be arranged on "
            f"its floor of {_size(vehicle)}",
            f"{_SPLIT}, or a larger floor",
        )
