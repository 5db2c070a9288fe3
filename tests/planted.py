"""A solver that tries everything, and versions of it with one planted fault each.

Its rules are its own, apart from the exact loader. As a script, it is a command:
`python planted.py INSTANCE PLAN [FAULT]`.
"""

import math
import sys
from functools import cache
from itertools import combinations, permutations

from stowroute.instances import Plan, Route, Rules, read_instance, write_plan
from stowroute.model import load_exactly

FAULTS = {
    "weight": {"weight"},
    "geometry": {"unloadable"},
    "lifo": {"unloadable"},
    "windows": {"time_window"},
    "range": {"max_distance"},
    "fleet": {"fleet"},
    "customer": {"assignment"},
    "depot": {"max_distance", "max_duration", "depot_hours", "time_window"},
}
"""The rules by which each fault may show."""


def solver(fault=None):
    return lambda problem: solve(problem, fault)


def solve(problem, fault=None):
    places, travel = problem.places, problem.travel
    lengths = travel.distances or [
        [math.dist((a.x, a.y), (b.x, b.y)) for b in places] for a in places
    ]
    minutes = travel.durations or [[60 * leg / travel.speed for leg in row] for row in lengths]
    homes = {depot.id: k for k, depot in enumerate(problem.depots)}
    rules = problem.rules
    if fault == "lifo":
        rules = Rules(unloading="free", rotation=rules.rotation)

    def is_on_time(vehicle, home, order):
        clock, here, waited, slack = places[home].open, home, 0, math.inf
        for stop in order:
            customer, arrival = places[stop], clock + minutes[here][stop]
            start = arrival if fault == "windows" else max(arrival, customer.ready)
            waited += start - arrival
            if customer.due is not None and fault != "windows":
                if start > customer.due + 1e-6:
                    return False
                slack = min(slack, waited + customer.due - start)
            clock, here = start + customer.service, stop
        back = clock + minutes[here][home]
        taken = back - places[home].open - min(slack, waited)
        return within(back, places[home].close) and within(taken, vehicle.max_duration)

    @cache
    def best_route(v, group):
        vehicle, goods = problem.vehicles[v], [places[stop] for stop in group]
        home = 0 if fault == "depot" else homes[vehicle.depot]
        area = sum(i.length * i.width * i.quantity for c in goods for i in c.items)
        is_heavy = not within(sum(c.total_weight for c in goods), vehicle.max_weight, 0)
        if (is_heavy and fault != "weight") or area > (vehicle.length or 0) * (vehicle.width or 0):
            return math.inf, None
        tours = sorted(
            (sum(lengths[a][b] for a, b in zip((home, *o), (*o, home), strict=True)), o)
            for o in permutations(group)
        )
        for length, order in tours:
            stops = [places[stop] for stop in order]
            if (
                (fault == "range" or within(length, vehicle.max_distance))
                and is_on_time(vehicle, home, order)
                and (fault == "geometry" or fits(vehicle, stops))
            ):
                return length, Route(vehicle=vehicle.id, stops=[c.id for c in stops])
        return math.inf, None

    known = {}

    def fits(vehicle, stops):
        ids = [c.id for c in stops]
        key = vehicle.id, *(ids if rules.unloading == "lifo" else sorted(ids))
        if key not in known:
            known[key] = load_exactly(vehicle, stops, rules, 60).status == "fits"
        return known[key]

    @cache
    def best_plan(left, counts):
        options = [(math.inf if left else 0, ())]
        for size in range(len(left)):
            for others in combinations(left[1:], size):
                rest = tuple(stop for stop in left[1:] if stop not in others)
                for v in (v for v, count in enumerate(counts) if count):
                    length, route = best_route(v, (left[0], *others))
                    if route is not None:
                        fewer = (*counts[:v], counts[v] - 1, *counts[v + 1 :])
                        cost, routes = best_plan(rest, fewer)
                        options.append((length + cost, (route, *routes)))
        return min(options, key=lambda option: option[0])

    stops = tuple(range(len(homes), len(places)))
    if fault == "customer" and len(stops) > 1:
        stops = stops[:-1]
    counts = [
        math.inf if v.count is None or fault == "fleet" else v.count for v in problem.vehicles
    ]
    return Plan(routes=best_plan(stops, tuple(counts))[1])


def within(amount, limit, tolerance=1e-6):
    return limit is None or amount - limit <= tolerance


if __name__ == "__main__":
    instance = read_instance(sys.argv[1])
    write_plan(solve(instance, *sys.argv[3:]), sys.argv[2], instance)
