"""How soon a legal load is found for 33 pallets over 11 stops on a semi-trailer.

    python benchmarks/pallets.py NUM_LOADS

Each case plants a random LIFO load, and sets every axle's limits a margin outside the greatest and
the least load that it puts there. `complete` then gets the route without its load, and 2 s.
"""

import math
import random
import sys
import time
from statistics import median

from stowroute.instances import Plan, Problem
from stowroute.verify import audit
from stowroute.workflows import complete

MARGINS = 200, 50, 10  # kg
AXLES = {
    "front": {"y": -1.5, "empty": 5200},
    "drive": {"y": 2.2, "empty": 4300},
    "kingpin": 1.6,
    "rear": {"y": 9.3, "empty": 5000},
}


def trailer(orders: list[list[dict]], axles: dict, rotation: bool) -> Problem:
    return Problem(
        rules={"rotation": rotation},
        depots=[{"id": "D", "x": 0, "y": 0}],
        vehicles=[{"id": "V", "depot": "D", "length": 13.6, "width": 2.45, "axles": axles}],
        customers=[{"id": str(k), "x": k, "y": 1, "items": o} for k, o in enumerate(orders)],
    )


def planted(seed: int, margin: int) -> tuple[Problem, Plan]:
    rng = random.Random(seed)
    stops = sorted([*range(11), *rng.choices(range(11), k=22)], reverse=True)
    lanes, rows = rng.sample([0, 1, 2] * 11, 33), [0, 0, 0]
    orders, load = [[] for _ in range(11)], []
    for k, (stop, lane) in enumerate(zip(stops, lanes, strict=True)):
        weight = rng.randrange(150, 1200, 10)
        orders[stop].append({"id": f"p{k}", "length": 1.2, "width": 0.8, "weight": weight})
        load.append({"item": f"p{k}", "x": round(0.8 * lane, 1), "y": round(1.2 * rows[lane], 1)})
        rows[lane] += 1
    route = {"vehicle": "V", "stops": list(map(str, range(11)))}
    witness = Plan(routes=[route | {"load": load}])
    legs = audit(trailer(orders, AXLES, False), witness).routes[0].axle_loads
    axles = dict(AXLES)
    for name in ("front", "drive", "rear"):
        loads = [dict(leg.loads)[name] for leg in legs]
        limits = {"max": math.ceil(max(loads)) + margin, "min": math.floor(min(loads)) - margin}
        axles[name] = AXLES[name] | limits
    problem = trailer(orders, axles, rotation=seed % 2 == 1)
    assert audit(problem, witness).verdict == "feasible"
    return problem, Plan(routes=[route])


def main(count: int) -> None:
    complete(*planted(0, 1000))  # compiles
    for margin in MARGINS:
        seconds = []
        for seed in range(count):
            case, started = planted(seed, margin), time.monotonic()
            is_loaded = complete(*case, time_limit=2).audit.verdict == "feasible"
            seconds.append(time.monotonic() - started if is_loaded else math.inf)
        found = [each for each in seconds if each <= 2]
        print(
            f"margin {margin} kg: {len(found)} of {count} within 2 s; "
            f"median {median(seconds):.3f} s, slowest of those {max(found):.2f} s"
        )


if __name__ == "__main__":
    main(int(sys.argv[1]))
