"""Random tiny instances that mix all features, and their optimum by trying everything.

Nothing here shares code with the solvers or the audit.
"""

import math
import random
from functools import cache
from itertools import pairwise, permutations

from stowroute.instances import Problem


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


def can_load(vehicle, customers, rules):
    """Try every cell for every piece. Sizes must be whole numbers."""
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
    distances, durations = zip(*(_leg(problem, i, j) for i, j in pairwise(path)), strict=True)

    latest = _limit(depot.close) - durations[-1]
    for customer, drive in zip(reversed(customers), reversed(durations[:-1]), strict=True):
        latest = min(latest - customer.service, _limit(customer.due))
        if latest < customer.ready:
            return math.inf
        latest -= drive
    departure = clock = min(latest, 1e5)
    for customer, drive in zip(customers, durations, strict=False):
        clock = max(clock + drive, customer.ready) + customer.service
    is_valid = (
        departure >= depot.open
        and clock + durations[-1] - departure <= _limit(vehicle.max_duration)
        and sum(distances) <= _limit(vehicle.max_distance)
        and sum(customer.total_weight for customer in customers) <= _limit(vehicle.max_weight)
    )
    return sum(distances) if is_valid else math.inf


def optimum(problem):
    """The least total distance, or None if there is no plan."""

    @cache
    def best_route(v, group):
        vehicle = problem.vehicles[v]
        tours = sorted((route_length(problem, vehicle, o), o) for o in permutations(group))
        for length, order in tours:
            customers = [problem.customers[c] for c in order]
            if length == math.inf or can_load(vehicle, customers, problem.rules):
                return length
        return math.inf

    @cache
    def best_plan(left, counts):
        if not left:
            return 0.0
        best = math.inf
        for mask in range(1, 1 << len(left), 2):
            group = tuple(c for k, c in enumerate(left) if mask >> k & 1)
            rest = tuple(c for c in left if c not in group)
            for v, count in enumerate(counts):
                if count and best_route(v, group) < best:
                    fewer = (*counts[:v], count - 1, *counts[v + 1 :])
                    best = min(best, best_route(v, group) + best_plan(rest, fewer))
        return best

    size = len(problem.customers)
    counts = tuple(size if v.count is None else v.count for v in problem.vehicles)
    best = best_plan(tuple(range(size)), counts)
    return None if best == math.inf else best
