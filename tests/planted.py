"""A solver that tries everything, and versions of it with one planted fault each.

Its rules are its own, apart from the exact loader for vehicles without axles. As a script, it is a
command: `python planted.py INSTANCE PLAN [FAULT]`.
"""

import math
import sys
from functools import cache
from itertools import (
    accumulate,
    combinations,
    combinations_with_replacement,
    pairwise,
    permutations,
)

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

OVERSIGHTS = {
    "fixed_cost": ("fixed_cost", "gap"),
    "distance_cost": ("distance_cost", "gap"),
    "prizes": ("prizes", "gap"),
    "overbooked": ("prizes", "no_plan"),
    "nobody_served": ("prizes", "gap"),
    "open_routes": ("returns", "gap"),
    "open_end": ("closing", "no_plan"),
    "shift_start": ("shift_start", "violation-depot_hours"),
    "shift_end": ("shift_end", "violation-depot_hours"),
    "access": ("access", "violation-access"),
    "road": ("road", "violation-road"),
    "all_vehicles": ("all_vehicles", "violation-fleet"),
    "min_stops": ("min_stops", "violation-min_stops"),
    "axle": ("axle", "violation-axle"),
    "gap": ("gap", "violation-gap"),
    "axle_after_stop": ("departure", "violation-axle"),
    "axle_minimum": ("minimum", "violation-axle"),
    "semi_trailer": ("drive", "violation-axle"),
    "gaps_allowed": ("no_gaps", "no_plan"),
}
"""By recipe, a fault that overlooks its field, and the name of the failure that follows."""


def solver(fault=None):
    return lambda problem: solve(problem, fault)


def solve(problem, fault=None):
    places, travel = problem.places, problem.travel
    straight = [[math.dist((a.x, a.y), (b.x, b.y)) for b in places] for a in places]

    def filled(matrix):
        return [
            [
                leg if leg is not None else math.ceil(direct) if fault == "road" else math.inf
                for leg, direct in zip(*rows, strict=True)
            ]
            for rows in zip(matrix, straight, strict=True)
        ]

    lengths = filled(travel.distances or straight)
    minutes = filled(travel.durations or [[60 * d / travel.speed for d in row] for row in lengths])
    homes = {depot.id: k for k, depot in enumerate(problem.depots)}
    rules = problem.rules
    if fault == "lifo":
        rules = Rules(unloading="free", rotation=rules.rotation)

    def returns(vehicle):
        return vehicle.returns or fault == "returns"

    def is_on_time(vehicle, home, order):
        opening = max(places[home].open, (fault != "shift_start" and vehicle.open) or 0)
        clock, here, waited, slack = opening, home, 0, math.inf
        for stop in order:
            customer, arrival = places[stop], clock + minutes[here][stop]
            if arrival == math.inf:
                return False
            start = arrival if fault == "windows" else max(arrival, customer.ready)
            waited += start - arrival
            if customer.due is not None and fault != "windows":
                if start > customer.due + 1e-6:
                    return False
                slack = min(slack, waited + customer.due - start)
            clock, here = start + customer.service, stop
        back = clock + minutes[here][home]
        end = back if returns(vehicle) else clock
        return (
            end < math.inf
            and (within(back, places[home].close) or not (returns(vehicle) or fault == "closing"))
            and (within(end, vehicle.close) or fault == "shift_end")
            and within(end - opening - min(slack, waited), vehicle.max_duration)
        )

    @cache
    def best_route(v, group):
        vehicle, goods = problem.vehicles[v], [places[stop] for stop in group]
        home = 0 if fault == "depot" else homes[vehicle.depot]
        area = sum(i.length * i.width * i.quantity for c in goods for i in c.items)
        is_heavy = not within(sum(c.total_weight for c in goods), vehicle.max_weight, 0)
        is_barred = any(c.vehicles is not None and vehicle.id not in c.vehicles for c in goods)
        if (
            (is_heavy and fault != "weight")
            or area > (vehicle.length or 0) * (vehicle.width or 0)
            or (is_barred and fault != "access")
            or (len(group) < problem.rules.min_stops and fault != "min_stops")
        ):
            return math.inf, None
        way_back = [home] * returns(vehicle)
        tours = sorted(
            (sum(lengths[a][b] for a, b in pairwise((home, *o, *way_back))), o)
            for o in permutations(group)
        )
        fixed = 0 if fault == "fixed_cost" else vehicle.fixed_cost
        rate = 1 if fault == "distance_cost" else vehicle.distance_cost
        for length, order in tours:
            stops, load = [places[stop] for stop in order], None
            is_near = length < math.inf and (
                fault == "range" or within(length, vehicle.max_distance)
            )
            if not (is_near and is_on_time(vehicle, home, order)):
                continue
            if vehicle.axles:
                if (load := legal_row(vehicle, stops, problem.rules, fault)) is None:
                    continue
            elif fault != "geometry" and not fits(vehicle, stops):
                continue
            route = Route(vehicle=vehicle.id, stops=[c.id for c in stops], load=load)
            return fixed + rate * length, route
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
        if not left:
            must_drive = problem.rules.all_vehicles and fault != "all_vehicles"
            return math.inf if must_drive and any(0 < n < math.inf for n in counts) else 0, ()
        options = [(math.inf, ())]
        if (prize := places[left[0]].prize) is not None and fault != "prizes":
            cost, routes = best_plan(left[1:], counts)
            options.append((prize + cost, routes))
        for size in range(len(left)):
            for others in combinations(left[1:], size):
                rest = tuple(stop for stop in left[1:] if stop not in others)
                for v in (v for v, count in enumerate(counts) if count):
                    price, route = best_route(v, (left[0], *others))
                    if route is not None:
                        fewer = (*counts[:v], counts[v] - 1, *counts[v + 1 :])
                        cost, routes = best_plan(rest, fewer)
                        options.append((price + cost, (route, *routes)))
        return min(options, key=lambda option: option[0])

    stops = tuple(range(len(homes), len(places)))
    if fault == "customer" and len(stops) > 1:
        stops = stops[:-1]
    counts = [
        math.inf if v.count is None or fault == "fleet" else v.count for v in problem.vehicles
    ]
    cost, routes = best_plan(stops, tuple(counts))
    return None if cost == math.inf else Plan(routes=routes)


def legal_row(vehicle, stops, rules, fault):
    """A load that the axles bear, of at most one piece a stop, each as wide as the floor."""
    owners = [customer for customer in reversed(stops) if customer.items]
    assert all([(i.quantity, i.width) for i in c.items] == [(1, vehicle.width)] for c in owners)
    has_gaps = (vehicle.axles.gaps or fault == "gap") and fault != "no_gaps"
    room = int(vehicle.length - sum(c.items[0].length for c in owners)) if has_gaps else 0
    for row in [owners] if rules.unloading == "lifo" else permutations(owners):
        packed = list(accumulate((c.items[0].length for c in row), initial=0))
        for shifts in combinations_with_replacement(range(room + 1), len(row)):
            fronts = {c.id: y + shift for c, y, shift in zip(row, packed, shifts, strict=False)}
            goods = [
                (c.total_weight, fronts[c.id] + c.items[0].length / 2)
                if c.items
                else (c.weight, vehicle.length / 2)
                for c in stops
                if c.items or c.weight
            ]
            legs = range(1 if fault == "departure" else len(goods))
            if fault == "axle" or all(bears(vehicle.axles, goods[k:], fault) for k in legs):
                return [{"item": c.items[0].id, "x": 0, "y": fronts[c.id]} for c in row]
    return None


def bears(axles, goods, fault):
    total, ahead = (
        sum(weight for weight, _ in goods),
        axles.kingpin if axles.drive else axles.front.y,
    )
    rear = sum(weight * (centre - ahead) for weight, centre in goods) / (axles.rear.y - ahead)
    drive = 0
    if axles.drive:
        drive = (total - rear) * (axles.kingpin - axles.front.y) / (axles.drive.y - axles.front.y)
    loads = [(axles.front, total - rear - drive), (axles.rear, rear)]
    loads += [(axles.drive, drive)] if axles.drive and fault != "drive" else []
    return all(
        within(axle.empty + load, axle.max)
        and (axle.min is None or fault == "minimum" or within(axle.min, axle.empty + load))
        for axle, load in loads
    )


def within(amount, limit, tolerance=1e-6):
    return limit is None or amount - limit <= tolerance


if __name__ == "__main__":
    instance = read_instance(sys.argv[1])
    if plan := solve(instance, *sys.argv[3:]):
        write_plan(plan, sys.argv[2], instance)
