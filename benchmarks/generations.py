"""The time of a fixed number of generations, to set two versions of Stowroute side by side.

    python benchmarks/generations.py GENERATIONS INSTANCE...

Each instance is solved three times, and the quickest counts. Equal distances show equal searches.
"""

import sys
import time

from stowroute import heuristic
from stowroute.instances import read_instance


def main(generations: int, paths: list[str]) -> None:
    heuristic.warm_up()
    total = 0.0
    for problem in map(read_instance, paths):
        times = []
        for _ in range(3):
            started = time.monotonic()
            plan = heuristic.solve(problem, iterations=generations, workers=2)
            times.append(time.monotonic() - started)
        total += min(times)
        print(f"{problem.name}: {plan.distance:.2f} in {min(times):.2f} s", flush=True)
    print(f"In all: {total:.2f} s")


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2:])
