"""What one call of the packer and of the exact loader costs from Python.

    python benchmarks/loader_calls.py LOADS.jsonl

The loads are those of `floors.py`. The pieces are built beforehand, as a search would have them.
"""

import sys
import time
from collections import Counter
from pathlib import Path
from statistics import fmean, median

from floors import cases_in
from stowroute.heuristic import pack
from stowroute.instances import from_arrays
from stowroute.model import load_exactly

CALLS = ((pack, 0.0), (pack, 0.005), (load_exactly, 0.0), (load_exactly, 0.02))


def main(path: Path) -> None:
    problems = [
        from_arrays([(0, 0)] * (len(c.stops) + 1), sizes=c.stops, floor=(c.length, c.width))
        for c in cases_in(path)
    ]
    floors = [(problem.vehicles[0], problem.customers, problem.rules) for problem in problems]
    for loader, limit in CALLS:
        for floor in floors[:20]:  # The first calls import and compile.
            loader(*floor, limit)
        answers, times = Counter(), []
        for floor in floors:
            started = time.perf_counter()
            answers[loader(*floor, limit).status] += 1
            times.append(1000 * (time.perf_counter() - started))
        cost = f"median {median(times):.2f} ms, mean {fmean(times):.2f} ms"
        print(f"{loader.__name__}, limit {limit:g} s: {cost}; {dict(answers)}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
