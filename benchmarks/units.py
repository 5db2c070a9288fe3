"""Whether the unit of size slows the search: the same generations with sizes as given and finer.

    python benchmarks/units.py ITERATIONS INSTANCE...

The finer sizes are 100 times larger, less 0 to 3 for an item, so they have no common divisor.
"""

import random
import sys
import time

from stowroute.heuristic import warm_up
from stowroute.instances import Problem, read_instance
from stowroute.workflows import solve


def finer(problem: Problem) -> Problem:
    rng, fields = random.Random(0), problem.model_dump()
    for side in ("length", "width"):
        for vehicle in fields["vehicles"]:
            vehicle[side] *= 100
        for item in (item for customer in fields["customers"] for item in customer["items"]):
            item[side] = item[side] * 100 - rng.randrange(4)
    return Problem(**fields)


if __name__ == "__main__":
    warm_up()
    for given in map(read_instance, sys.argv[2:]):
        for unit, problem in (("as given", given), ("finer", finer(given))):
            started = time.monotonic()
            distance = solve(problem, iterations=int(sys.argv[1])).distance
            print(f"{given.name}, {unit}: {distance:.2f} in {time.monotonic() - started:.1f} s")
