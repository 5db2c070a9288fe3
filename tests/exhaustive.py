"""Random tiny instances that mix all features, and their optimum by trying everything.

Nothing here shares code with the solvers or the audit.
"""

import math
import random
from functools import cache
from itertools import pairwise, permutations

from exhaustive_axles import can_balance, legs_of
from stowroute.instances import Problem, Vehicle


def random_problem(seed, unloading=None, rotation=None, num_customers=None):
    """Up to five customers on small whole-number floors. Some seeds have no plan."""
    rng = random.Random(seed)
    size = num_customers or rng.randint(2, 5)

    def sometimes(chance, **fields):
        return fields if rng.random() < chance else {}

    def spot():
        return {"x": rng.randint(0, 6) * 5, "y": rng.randint(0, 6) * 5}

    depots = [
        {
            "id": f"D{d}",
            **spot(),
            **sometimes(0.4, open=rng.randint(0, 20), close=rng.randint(120, 220)),
        }
        for d in range(rng.randint(1, 2))
    ]
    vehicles = [
        {
            "id": f"V{v}",
            "depot": rng.choice(depots)["id"],
            "length": rng.randint(4, 6),
            "width": rng.randint(3, 4),
            **sometimes(0.8, count=rng.randint(1, 3)),
            **sometimes(0.6, max_weight=rng.randint(10, 25)),
            **sometimes(0.3, max_distance=rng.randint(55, 110)),
            **sometimes(0.3, max_duration=rng.randint(70, 140)),
        }
        for v in range(rng.randint(1, 3))
    ]
    customers = []
    for c in range(size):
        items = [
            {
                "id": f"{c}-{k}",
                "length": rng.randint(1, 4),
                "width": rng.randint(1, 3),
                **sometimes(0.15, quantity=2, length=rng.randint(1, 2)),
                **sometimes(0.3, weight=1.5),
                **sometimes(0.15, rotatable=rng.random() < 0.5),
            }
            for k in range(rng.choice([0, 1, 1, 1, 1, 2]))
        ]
        ready = rng.randint(0, 80)
        customers.append(
            {
                "id": str(c),
                **spot(),
                "items": items,
                **sometimes(0.8, weight=rng.randint(1, 8)),
                **sometimes(0.4, ready=ready, due=ready + rng.randint(15, 60)),
                **sometimes(0.5, service=rng.randint(1, 10)),
            }
        )
    places = range(len(depots) + size)

    def matrix():
        return [[0 if i == j else rng.randint(0, 450) / 10 for j in places] for i in places]

    travel = {
        **sometimes(0.3, distances=matrix()),
        **sometimes(0.2, durations=matrix()),
        **sometimes(0.3, speed=rng.choice([50, 90])),
        **sometimes(0.3, rounding=rng.choice(["nearest", "floor", "nearest1", "floor1"])),
    }
    rules = {"unloading": rng.choice(["lifo", "lifo", "free"]), "rotation": rng.random() < 0.3}
    problem = Problem(
        name=f"random-{seed}",
        rules=rules,
        travel=travel,
        depots=depots,
        vehicles=vehicles,
        customers=customers,
    )
    return problem.with_overrides(unloading=unloading, rotation=rotation)


def planning_problem(seed, num_customers=None, partial=None):
    """A `random_problem` with costs, shifts, prizes, access, missing roads and fleet rules."""
    rng = random.Random(f"planning-{seed}")
    fields = random_problem(seed, num_customers=num_customers).model_dump()
    _add_planning(rng, fields, 1)
    return Problem(**fields | {"name": f"planning-{seed}"}).with_overrides(partial=partial)


def _add_planning(rng, fields, share):
    """Each feature is in some problems, and there in some places. `share` makes all rarer."""
    vehicles, customers, travel = fields["vehicles"], fields["customers"], fields["travel"]
    types = [vehicle["id"] for vehicle in vehicles]
    features = [
        (0.5, vehicles, "fixed_cost", lambda: rng.choice([0, 5, 12.5, 40, 100])),
        (0.5, vehicles, "distance_cost", lambda: rng.choice([0, 0.5, 1.25, 2, 3])),
        (0.3, vehicles, "open", lambda: rng.randint(0, 45)),
        (0.3, vehicles, "close", lambda: rng.randint(70, 170)),
        (0.4, vehicles, "returns", lambda: False),
        (0.4, customers, "prize", lambda: rng.choice([0, 4, 15.5, 30, 60, 200])),
        (0.3, customers, "vehicles", lambda: rng.sample(types, rng.randint(1, len(types)))),
        (0.2, [fields["rules"]], "all_vehicles", lambda: True),
        (0.3, [fields["rules"]], "min_stops", lambda: rng.choice([2, 2, 2, 3])),
        (0.4, [fields["rules"]], "partial", lambda: True),
    ]
    for chance, owners, name, value in features:
        for owner in owners if rng.random() < chance * share else ():
            if rng.random() < 0.6:
                owner[name] = value()
    if rng.random() < 0.3 * share:
        places = range(len(fields["depots"]) + len(customers))
        name = rng.choice(["distances", "distances", "durations"])
        legs = travel[name] or [[rng.randint(0, 450) / 10 for _ in places] for _ in places]
        travel[name] = [[None if rng.random() < 0.2 else leg for leg in row] for row in legs]


def axle_problem(seed, num_customers=None, partial=None):
    """Up to five pieces, on trucks and semi-trailers whose limits are near a real load's."""
    rng = random.Random(f"axles-{seed}")
    fields = random_problem(seed, num_customers=num_customers or rng.randint(3, 4)).model_dump()
    spare = 5 - len(fields["customers"])
    for customer in fields["customers"]:
        quantities = rng.choice([[], [1], [1], [1], [1], *([[2], [1, 1]] if spare > 0 else [])])
        spare -= sum(quantities) - 1
        customer["items"] = [
            {
                "id": f"{customer['id']}-{k}",
                "length": rng.randint(1, 3),
                "width": rng.randint(1, 3),
                "quantity": quantity,
                "weight": rng.choice([0, 1, 2.5, 4, 8]),
            }
            for k, quantity in enumerate(quantities)
        ]
        customer["weight"] = rng.choice([0, 0, 2, 5])
        if rng.random() < 0.6:
            customer.update(ready=0, due=None)
    plain = Problem(**fields)
    for number, vehicle in enumerate(fields["vehicles"]):
        if rng.random() < 0.7:
            vehicle.update(count=None, max_weight=None, max_distance=None, max_duration=None)
        if number == 0 or rng.random() < 0.85:
            vehicle["axles"] = _random_axles(rng, vehicle["length"], plain.customers)
    _add_planning(rng, fields, 0.4)
    return Problem(**fields | {"name": f"axles-{seed}"}).with_overrides(partial=partial)


def _random_axles(rng, length, customers):
    """A rear axle well ahead of the door lets the goods behind it lift the front."""
    length = int(length)
    axles = {
        "front": {"y": rng.choice([-1.5, -1, 0, 0.5])},
        "rear": {"y": length - rng.choice([0.5, 1, 2, 2.5])},
    }
    if rng.random() < 0.4:
        axles["front"]["y"] = -2
        axles |= {"drive": {"y": rng.choice([1, 1.25])}, "kingpin": rng.choice([0, 0.5, 1])}
    bare = Vehicle(id="V", depot="D", length=length, width=1, axles=axles)
    legs = legs_of(bare, customers)
    centres = [rng.uniform(0.5, length - 1.5) for _ in range(2 * len(customers))]
    for name in bare.axles.named:
        loads = [0, *(leg[name].at(centres) for leg in legs)]
        empty = axles[name]["empty"] = rng.choice([0, 6, 10])
        if rng.random() < 0.7:
            most = max(loads) * rng.uniform(0.55, 1.1) + rng.uniform(0, 0.5)
            axles[name]["max"] = empty + math.ceil(4 * most) / 4
        if rng.random() < 0.45:
            least = max(0, empty + rng.choice([-0.5, 0, 0.1, 0.2]) * max(loads))
            least = math.floor(4 * least) / 4
            axles[name]["min"] = min(least, axles[name].get("max", least))
    return axles | {"gaps": rng.random() < 0.45}


def can_load(vehicle, customers, rules):
    """Whether some load keeps the floor's rules and the axles'. Sizes must be whole numbers."""
    if not can_fit(vehicle, customers, rules):
        return False
    return vehicle.axles is None or can_balance(vehicle, customers, rules)


def can_fit(vehicle, customers, rules):
    """Try every cell for every piece, without a look at the axles."""
    pieces = [
        (stop, int(item.width), int(item.length), item.may_rotate(rules))
        for stop, customer in enumerate(customers)
        for item in customer.items
        for _ in range(item.quantity)
    ]
    pieces.sort(key=lambda piece: -piece[1] * piece[2])
    width, length = int(vehicle.width or 0), int(vehicle.length or 0)

    def agree(a, b):
        (stop_a, xa, ya, wa, la), (stop_b, xb, yb, wb, lb) = a, b
        if xa + wa <= xb or xb + wb <= xa:
            return True
        if rules.unloading == "free" or stop_a == stop_b:
            return ya + la <= yb or yb + lb <= ya
        return yb + lb <= ya if stop_a < stop_b else ya + la <= yb

    def extend(options):
        if not options:
            return True
        first, *rest = sorted(options, key=len)
        return any(extend([[b for b in other if agree(a, b)] for other in rest]) for a in first)

    options = [
        [
            (stop, x, y, across, along)
            for across, along in {(w, h), (h, w) if turns else (w, h)}
            for x in range(width - across + 1)
            for y in range(length - along + 1)
        ]
        for stop, w, h, turns in pieces
    ]
    return sum(w * h for _, w, h, _ in pieces) <= width * length and extend(options)


def _leg(problem, i, j):
    travel, a, b = problem.travel, problem.places[i], problem.places[j]
    if any(matrix and matrix[i][j] is None for matrix in (travel.distances, travel.durations)):
        return math.inf, math.inf
    if travel.distances:
        distance = travel.distances[i][j]
    else:
        exact = math.hypot(a.x - b.x, a.y - b.y)
        distance = {
            "none": exact,
            "nearest": int(exact + 0.5),
            "floor": int(exact),
            "nearest1": int(exact * 10 + 0.5) / 10,
            "floor1": int(exact * 10) / 10,
        }[travel.rounding]
    return distance, travel.durations[i][j] if travel.durations else distance * 60 / travel.speed


def _limit(value):
    return math.inf if value is None else float(value) + 1e-6


def route_length(problem, vehicle, order):
    """The length of the route, or infinity if it breaks a rule other than loading."""
    home = [depot.id for depot in problem.depots].index(vehicle.depot)
    depot, customers = problem.depots[home], [problem.customers[c] for c in order]
    path = [home, *(c + len(problem.depots) for c in order), home]
    legs = [_leg(problem, i, j) for i, j in pairwise(path)]
    if not vehicle.returns:
        legs[-1] = 0, 0
    distances, durations = zip(*legs, strict=True)
    is_barred = any(c.vehicles is not None and vehicle.id not in c.vehicles for c in customers)
    if is_barred or math.inf in distances or len(order) < problem.rules.min_stops:
        return math.inf

    closing = min(_limit(vehicle.close), _limit(depot.close if vehicle.returns else None))
    latest = closing - durations[-1]
    for customer, drive in zip(reversed(customers), reversed(durations[:-1]), strict=True):
        latest = min(latest - customer.service, _limit(customer.due))
        if latest < customer.ready:
            return math.inf
        latest -= drive
    departure = clock = min(latest, 1e5)
    for customer, drive in zip(customers, durations, strict=False):
        clock = max(clock + drive, customer.ready) + customer.service
    is_valid = (
        departure >= max(depot.open, vehicle.open or 0)
        and clock + durations[-1] - departure <= _limit(vehicle.max_duration)
        and sum(distances) <= _limit(vehicle.max_distance)
        and sum(customer.total_weight for customer in customers) <= _limit(vehicle.max_weight)
    )
    return sum(distances) if is_valid else math.inf


def optimum(problem):
    """The cost of the best plan, or None if there is no plan."""
    found = best(problem)
    return None if found is None else found[1]


def best(problem):
    """(Customers without a prize left out, cost) of the best plan, or None if there is no plan."""
    costs = least_costs(problem)
    return next(((n, cost) for n, cost in enumerate(costs) if cost is not None), None)


def least_costs(problem):
    """Entry n is the least cost with at most n customers without a prize left out, or None.

    Unless the problem is `partial`, there is only entry 0.
    """

    @cache
    def best_route(v, group):
        vehicle = problem.vehicles[v]
        for length, order in sorted(
            (route_length(problem, vehicle, order), order) for order in permutations(group)
        ):
            if length == math.inf:
                break
            if can_load(vehicle, [problem.customers[c] for c in order], problem.rules):
                return vehicle.fixed_cost + vehicle.distance_cost * length
        return math.inf

    @cache
    def best_plan(left, counts, spare):
        if not left:
            idle = any(n and v.count for n, v in zip(counts, problem.vehicles, strict=True))
            return math.inf if idle and problem.rules.all_vehicles else 0.0
        least = math.inf
        if (prize := problem.customers[left[0]].prize) is not None:
            least = prize + best_plan(left[1:], counts, spare)
        elif spare:
            least = best_plan(left[1:], counts, spare - 1)
        for mask in range(1, 1 << len(left), 2):
            group = tuple(c for k, c in enumerate(left) if mask >> k & 1)
            rest = tuple(c for c in left if c not in group)
            for v, count in enumerate(counts):
                if count and best_route(v, group) < least:
                    fewer = (*counts[:v], count - 1, *counts[v + 1 :])
                    least = min(least, best_route(v, group) + best_plan(rest, fewer, spare))
        return least

    size = len(problem.customers)
    counts = tuple(size if v.count is None else v.count for v in problem.vehicles)
    most = sum(c.prize is None for c in problem.customers) if problem.rules.partial else 0
    costs = (best_plan(tuple(range(size)), counts, spare) for spare in range(most + 1))
    return [None if cost == math.inf else cost for cost in costs]
