"""Multi-depot instances with time windows that are sure to have a plan."""

import math
import random
from collections.abc import Sequence
from decimal import Decimal
from statistics import fmean

from .entities import Customer, Depot, Item, Travel, Vehicle
from .errors import input_error
from .limits import MAX_CUSTOMERS
from .plan import Plan, Route
from .problem import Problem
from .witness import point_of, tours_from

MAX_DEPOTS = 100

# The paper's second experiment: kilometres at 50 km/h, from 08:00 to 17:00.
_SPEED, _OPEN, _CLOSE = 50, 8 * 60, 17 * 60
_SERVICE = 10.0
_LONGEST_DRIVE_HOURS = 2
_REGION = 80
_SPARE_VEHICLES = 1.1


def generate(
    *,
    num_customers: int | None = None,
    num_depots: int = 2,
    base: Problem | None = None,
    seed: int = 0,
) -> Problem:
    """A solvable instance; the same arguments give the same one.

    It has `num_customers` random customers (25 by default), or those of `base`, an instance with
    one depot and one vehicle type, whose windows, depot hours, speed and fleet size are replaced.
    """
    return generate_with_witness(num_customers, num_depots, base, seed)[0]


def generate_with_witness(
    num_customers: int | None, num_depots: int, base: Problem | None, seed: int
) -> tuple[Problem, Plan]:
    """The instance, and the plan that its windows and its fleet were set around."""
    _check(num_customers, num_depots, base)
    rng = random.Random(seed)
    if base is None:
        base = _random_base(num_customers or 25, rng)
        points = [_random_point(rng, margin=_REGION / 5) for _ in range(num_depots - 1)]
    else:
        points = [_towards_customers(base, rng) for _ in range(num_depots - 1)]
    taken = {customer.id for customer in base.customers}
    depots = [
        Depot(id=_free_id(f"D{k}", taken), x=x, y=y, open=_OPEN, close=_CLOSE)
        for k, (x, y) in enumerate([point_of(base.depots[0]), *points], 1)
    ]
    name = f"{base.name or 'extended'}-d{num_depots}-s{seed}"
    return _around_witness(name, base, depots, rng)


def _check(num_customers: int | None, num_depots: int, base: Problem | None) -> None:
    sizes = {"customers": (num_customers, MAX_CUSTOMERS), "depots": (num_depots, MAX_DEPOTS)}
    for what, (count, most) in sizes.items():
        if count is not None and not 1 <= count <= most:
            raise input_error("", f"cannot generate {count} {what}; ask for 1 to {most:,}")
    if base is None:
        return
    objections = {
        "brings its own customers; leave out their number": num_customers is not None,
        "must have customers": not base.customers,
        "must have one depot and one vehicle type": len(base.depots) + len(base.vehicles) > 2,
        "must give x and y for every place, and no matrix, so that depots can be added": (
            base.travel.distances or base.travel.durations or base.depots[0].x is None
        ),
    }
    for message, applies in objections.items():
        if applies:
            raise input_error("the base instance", message)


def _free_id(wanted: str, taken: set[str]) -> str:
    while wanted in taken:
        wanted += "'"
    return wanted


def _random_point(rng: random.Random, margin: float = 0.0) -> tuple[float, float]:
    x, y = (round(rng.uniform(margin, _REGION - margin), 1) for _ in range(2))
    return x, y


def _towards_customers(base: Problem, rng: random.Random) -> tuple[float, float]:
    """The paper's recipe: a random point between the first depot and the customers' centre."""
    centre = map(fmean, zip(*map(point_of, base.customers), strict=True))
    ends = zip(point_of(base.depots[0]), centre, strict=True)
    x, y = (round(rng.uniform(*pair), 2) for pair in ends)
    return x, y


def _random_base(num_customers: int, rng: random.Random) -> Problem:
    """Crates, in metres and kilograms, for a rigid truck."""
    customers = []
    for number in range(1, num_customers + 1):
        items = tuple(
            Item(
                id=f"{number}-{k}",
                length=Decimal(rng.randint(8, 22)) / 10,
                width=Decimal(rng.randint(6, 14)) / 10,
                weight=Decimal(rng.randint(10, 80) * 10),
            )
            for k in range(1, rng.randint(1, 3) + 1)
        )
        x, y = _random_point(rng)
        customers.append(Customer(id=str(number), x=x, y=y, items=items))
    x, y = _random_point(rng, margin=_REGION / 5)
    truck = Vehicle(
        id="V1", depot="D1", max_weight=Decimal(6000), length=Decimal("7.2"), width=Decimal("2.4")
    )
    return Problem(
        name=f"random-n{num_customers}",
        depots=(Depot(id="D1", x=x, y=y),),
        vehicles=(truck,),
        customers=tuple(customers),
    )


def _around_witness(
    name: str, base: Problem, depots: Sequence[Depot], rng: random.Random
) -> tuple[Problem, Plan]:
    nearby: dict[str, list[Customer]] = {depot.id: [] for depot in depots}
    farthest = 0.0
    for customer in base.customers:
        distance, home = min((math.dist(point_of(customer), point_of(d)), d.id) for d in depots)
        nearby[home].append(customer.model_copy(update={"service": customer.service or _SERVICE}))
        farthest = max(farthest, distance)
    speed = max(_SPEED, math.ceil(farthest / _LONGEST_DRIVE_HOURS))
    travel = Travel(speed=speed, rounding=base.travel.rounding)

    vehicles, routes, timed = [], [], {}
    for k, depot in enumerate(depots, 1):
        tours = list(tours_from(depot, base.vehicles[0], nearby[depot.id], base.rules, travel))
        count = max(1, math.ceil(_SPARE_VEHICLES * len(tours)))
        fleet = {"id": f"V{k}", "depot": depot.id, "count": count}
        vehicles.append(base.vehicles[0].model_copy(update=fleet))
        for tour in tours:
            stops = tuple(customer.id for customer in tour.customers)
            routes.append(Route(vehicle=f"V{k}", stops=stops, load=tour.floor.load))
            for customer, start in zip(tour.customers, tour.starts, strict=True):
                timed[customer.id] = customer.model_copy(update=_window(start, rng))
    problem = Problem(
        name=name,
        rules=base.rules,
        travel=travel,
        depots=tuple(depots),
        vehicles=tuple(vehicles),
        customers=tuple(timed[customer.id] for customer in base.customers),
        has_clock_times=True,
    )
    return problem, Plan(routes=tuple(routes))


def _window(start: float, rng: random.Random) -> dict[str, float]:
    """Two to four hours, on quarters of an hour, that hold `start`."""
    quarters = rng.choice((8, 12, 16))
    ready = max(_OPEN, 15 * (int(start // 15) - rng.randrange(quarters)))
    return {"ready": float(ready), "due": float(min(_CLOSE, ready + 15 * quarters))}
