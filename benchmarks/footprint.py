"""Time to read an instance and to find a first plan, and peak memory as the search goes on (Linux).

python benchmarks/footprint.py SECONDS INSTANCE
"""

import resource
import sys
import time

from stowroute.instances import Progress, read_instance
from stowroute.workflows import solve


def peak_megabytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024


def main(seconds: float, path: str) -> None:
    before, started = peak_megabytes(), time.monotonic()
    problem = read_instance(path)
    print(f"read in {time.monotonic() - started:.2f} s, {peak_megabytes() - before} MB more")
    if not seconds:
        return
    peaks: dict[int, int] = {}

    def watch(now: Progress) -> None:
        if now.distance is not None:
            if not peaks:
                print(f"first plan after {time.monotonic() - started:.1f} s: {now.distance:.2f}")
            peaks[min(3, int(4 * now.seconds / seconds))] = peak_megabytes()

    plan = solve(problem, time_limit=seconds, on_progress=watch)
    print(f"{plan.status} after {time.monotonic() - started:.1f} s: {plan.distance}")
    print(f"peak MB by quarter of the run: {list(peaks.values())}; in all {peak_megabytes()}")


if __name__ == "__main__":
    main(float(sys.argv[1]), sys.argv[2])
