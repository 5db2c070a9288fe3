"""Stowroute against PyVRP on instances without loading, with the same time and cores.

    python benchmarks/peer.py SECONDS INSTANCE...

PyVRP uses one core, so it runs once per core and its best plan counts. Both plans are audited. It
reads VRPLIB files itself, and their gaps are to the .sol file beside them.
"""

import math
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import fmean

import pyvrp
from pyvrp.constants import MAX_VALUE
from pyvrp.stop import MaxRuntime
from stowroute.instances import Plan, Problem, Route, read_instance, read_plan
from stowroute.runtime.cores import usable_cores
from stowroute.runtime.matrices import distance_matrix, duration_matrix
from stowroute.verify import audit
from stowroute.workflows import solve

SCALE = 100_000
"""PyVRP counts in integers. Driving times are rounded up, so that its plans keep the windows."""

ROUNDINGS = {"none": "exact", "nearest": "round", "floor1": "dimacs"}


def peer_model(problem: Problem) -> pyvrp.Model:
    model = pyvrp.Model()
    places = [model.add_location(place.x, place.y) for place in problem.places]
    depots = {
        depot.id: model.add_depot(place, tw_early=scaled(depot.open), tw_late=scaled(depot.close))
        for depot, place in zip(problem.depots, places, strict=False)
    }
    for customer, place in zip(problem.customers, places[len(depots) :], strict=True):
        model.add_client(
            place,
            delivery=scaled(customer.total_weight),
            service_duration=scaled(customer.service),
            tw_early=scaled(customer.ready),
            tw_late=scaled(customer.due),
        )
    for vehicle in problem.vehicles:
        home = depots[vehicle.depot]
        model.add_vehicle_type(
            vehicle.count,
            capacity=scaled(vehicle.max_weight),
            start_depot=home,
            end_depot=home,
            shift_duration=scaled(vehicle.max_duration),
        )
    lengths = distance_matrix(problem)
    minutes = duration_matrix(problem, lengths)
    for i, a in enumerate(places):
        for j, b in enumerate(places):
            model.add_edge(a, b, scaled(lengths[i, j]), math.ceil(minutes[i, j] * SCALE))
    return model


def scaled(amount: float) -> int:
    return round(amount * SCALE)


def with_milder_bars(data: pyvrp.ProblemData) -> pyvrp.ProblemData:
    """PyVRP bars a customer by legs of MAX_VALUE, with which its search may never return."""
    matrices = data.distance_matrices(), data.duration_matrices()
    bar = 1000 * max(m.max(where=m < MAX_VALUE, initial=0) for m in matrices[0])
    distances, durations = ([m.clip(max=bar) for m in each] for each in matrices)
    return data.replace(distance_matrices=distances, duration_matrices=durations)


def peer_cost(path: Path, seconds: float, seed: int) -> float:
    problem = read_instance(path)
    if path.suffix == ".vrp":
        data = with_milder_bars(pyvrp.read(path, ROUNDINGS[problem.travel.rounding]))
    else:
        data = peer_model(problem).data()
    assert [t.num_available for t in data.vehicle_types()] == [
        v.count or len(problem.customers) for v in problem.vehicles
    ]
    best = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, display=False).best
    routes = [
        Route(
            vehicle=problem.vehicles[route.vehicle_type()].id,
            stops=[problem.customers[visit.idx].id for visit in route if visit.is_client()],
            load=(),
        )
        for route in best.routes()
    ]
    result = audit(problem, Plan(routes=routes))
    return math.inf if result.violations else result.cost


def main(seconds: float, paths: list[Path]) -> None:
    cores, gaps = usable_cores(), []
    for path in paths:
        problem = read_instance(path)
        with ProcessPoolExecutor(cores) as pool:
            theirs = min(pool.map(partial(peer_cost, path, seconds), range(cores)))
        ours = solve(problem, time_limit=seconds).cost
        line = f"{problem.name}: {ours:.2f}, PyVRP {theirs:.2f}, {ours / theirs - 1:+.2%}"
        if (solution := path.with_suffix(".sol")).exists():
            best = audit(problem, read_plan(solution, problem)).cost
            gaps.append((ours / best - 1, theirs / best - 1))
            line += "; gaps {:+.2%} and {:+.2%}".format(*gaps[-1])
        print(line, flush=True)
    if gaps:
        print("Mean gaps: {:+.2%}, PyVRP {:+.2%}".format(*map(fmean, zip(*gaps, strict=True))))


if __name__ == "__main__":
    main(float(sys.argv[1]), list(map(Path, sys.argv[2:])))
