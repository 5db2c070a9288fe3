"""The parts of a problem: its rules, travel, depots, vehicle types, customers and items."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import Field

from .values import Amount, Count, Exact, Flag, Id, Minutes, Real, Size, Value, Weight

Unloading = Literal["lifo", "free"]


Convention = Literal["iori"]
Rounding = Literal["none", "nearest", "floor", "nearest1", "floor1"]


Text = Annotated[str, Field(strict=True)]

FOR_PEOPLE: dict[str, Any] = {
    "name": True,
    "has_clock_times": True,
    "customers": {
        "__all__": {
            **dict.fromkeys(("name", "address", "note"), True),
            "items": {"__all__": {"name", "note"}},
        }
    },
}
"""The fields of a problem that no solver reads, as `model_dump` takes them to exclude."""


Matrix = tuple[tuple[Amount | None, ...], ...]


class Rules(Value):
    """How goods may lie on a floor, and what is asked of the plan as a whole.

    With `partial`, a plan may leave out anybody, but should serve as many as it can.
    """

    unloading: Unloading = "lifo"
    rotation: Flag = False
    all_vehicles: Flag = False
    min_stops: Annotated[Count, Field(ge=1)] = 1
    partial: Flag = False


class Travel(Value):
    """How long each leg is. Matrices run over the depots, then the customers; None is no road."""

    speed: Annotated[Real, Field(gt=0)] = 60.0
    rounding: Rounding = "none"
    distances: Matrix | None = Field(default=None, repr=False)
    durations: Matrix | None = Field(default=None, repr=False)
    detour: Annotated[Real, Field(gt=0)] = 1.0


class Place(Value):
    """Somewhere a vehicle goes: on a plane, on the globe, or known only by a matrix."""

    id: Id
    x: Real | None = None
    y: Real | None = None
    lat: Annotated[Real, Field(ge=-90, le=90)] | None = None
    lon: Annotated[Real, Field(ge=-180, le=180)] | None = None


class Depot(Place):
    """Where vehicles leave from, no earlier than `open`, and are back by `close`."""

    open: Minutes = 0.0
    close: Minutes | None = None


class Axle(Value):
    """An axle or a group of them, `y` behind the front wall. The limits include `empty`."""

    y: Exact
    empty: Weight = Decimal(0)
    max: Weight | None = None
    min: Weight | None = None


class Axles(Value):
    """A rigid truck's two axles or, with `drive` and `kingpin`, those of a semi-trailer.

    Without `gaps`, every piece stands against the front wall or the rear of another.
    """

    front: Axle
    drive: Axle | None = None
    kingpin: Exact | None = None
    rear: Axle
    gaps: Flag = False

    @property
    def named(self) -> dict[str, Axle]:
        """The axles that it has, from the front."""
        axles = {"front": self.front, "drive": self.drive, "rear": self.rear}
        return {name: axle for name, axle in axles.items() if axle is not None}


class Vehicle(Value):
    """A vehicle type at one depot. A limit of None is no limit.

    `open` and `close` are its shift. Unless it `returns`, its route ends with the last service.
    """

    id: Id
    depot: Id
    count: Count | None = None
    max_weight: Weight | None = None
    length: Size | None = None
    width: Size | None = None
    max_distance: Amount | None = None
    max_duration: Minutes | None = None
    fixed_cost: Amount = 0.0
    distance_cost: Amount = 1.0
    open: Minutes | None = None
    close: Minutes | None = None
    returns: Flag = True
    axles: Axles | None = None


class Item(Value):
    """`quantity` equal pieces. `length` runs along the floor and `width` across it."""

    id: Id
    length: Size
    width: Size
    quantity: Annotated[Count, Field(ge=1)] = 1
    weight: Weight = Decimal(0)
    rotatable: Flag | None = None
    fragile: Flag = False
    name: Text | None = None
    note: Text | None = None

    def may_rotate(self, rules: Rules) -> bool:
        """Whether a piece may be turned: the item's own word, else the general rule."""
        return rules.rotation if self.rotatable is None else self.rotatable


class Customer(Place):
    """A delivery whose service starts between `ready` and `due`. Its texts are for people.

    With a `prize` it may be left out, at that cost. `vehicles` are the types that may serve it.
    """

    ready: Minutes = 0.0
    due: Minutes | None = None
    service: Minutes = 0.0
    weight: Weight = Decimal(0)
    items: tuple[Item, ...] = ()
    prize: Amount | None = None
    vehicles: tuple[Id, ...] | None = None
    name: Text | None = None
    address: Text | None = None
    note: Text | None = None

    @property
    def total_weight(self) -> Decimal:
        """The customer's own weight and that of all its pieces."""
        return self.weight + sum(item.weight * item.quantity for item in self.items)

    def admits(self, vehicle: Vehicle) -> bool:
        """Whether that type may serve the customer."""
        return self.vehicles is None or vehicle.id in self.vehicles


def sizes_of(vehicles: Iterable[Vehicle], customers: Iterable[Customer]) -> list[Decimal]:
    """Every side of these floors and of these customers' items."""
    floors = [side for v in vehicles for side in (v.length, v.width) if side is not None]
    return floors + [side for c in customers for i in c.items for side in (i.length, i.width)]


def weights_of(vehicles: Iterable[Vehicle], customers: Iterable[Customer]) -> list[Decimal]:
    """Every weight limit, and the total weight of every customer."""
    limits = [v.max_weight for v in vehicles if v.max_weight is not None]
    return limits + [customer.total_weight for customer in customers]


def has_costs(vehicles: Iterable[Vehicle], customers: Iterable[Customer]) -> bool:
    """Whether a plan's cost can be anything but its distance."""
    is_priced = any(v.fixed_cost or v.distance_cost != 1 for v in vehicles)
    return is_priced or any(customer.prize is not None for customer in customers)
