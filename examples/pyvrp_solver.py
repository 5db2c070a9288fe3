"""PyVRP as an outside solver. It knows no floors, so area is a second capacity beside weight.

    python examples/pyvrp_solver.py INSTANCE PLAN SECONDS SEED [SHARE]

SHARE is the part of each floor that a route may cover, by default 1. It needs `pip install pyvrp`.
"""

import math
import sys

import pyvrp
from pyvrp.stop import MaxRuntime
from stowroute.instances import Plan, Problem, Route, read_instance, write_plan

SCALE = 1000  # PyVRP counts in integers.


def scaled(amount: float) -> int:
    return round(amount * SCALE)


def solve(problem: Problem, time_limit: float = 1, seed: int = 0, share: float = 1) -> Plan:
    """For one depot, one vehicle type, and unrounded distances on a plane."""
    (vehicle,), model = problem.vehicles, pyvrp.Model()
    places = [model.add_location(place.x, place.y) for place in problem.places]
    for a in places:
        for b in places:
            model.add_edge(a, b, scaled(math.hypot(a.x - b.x, a.y - b.y)))
    model.add_depot(places[0])
    for customer, place in zip(problem.customers, places[1:], strict=True):
        area = sum(item.length * item.width * item.quantity for item in customer.items)
        model.add_client(place, delivery=[scaled(customer.total_weight), scaled(area)])
    floor = share * float(vehicle.length * vehicle.width)
    capacity = [scaled(vehicle.max_weight), scaled(floor)]
    model.add_vehicle_type(vehicle.count or len(problem.customers), capacity=capacity)

    best = model.solve(MaxRuntime(time_limit), seed=seed, display=False).best
    routes = [
        Route(vehicle=vehicle.id, stops=[problem.customers[v.idx].id for v in r if v.is_client()])
        for r in best.routes()
    ]
    return Plan(routes=routes if best.is_feasible() else [])


if __name__ == "__main__":
    instance, plan, seconds, seed, *share = sys.argv[1:]
    write_plan(solve(read_instance(instance), float(seconds), int(seed), *map(float, share)), plan)
