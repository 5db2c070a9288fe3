"""How many single floors the exact loader decides, and whether it contradicts a known answer.

    python benchmarks/floors.py SECONDS FILE...

A `.json` file is one of Clautiaux's floors, which fits if its name has an F. A `.jsonl` file has
a LIFO load of a 40 x 20 floor on each line:
`{"stops": [[[length, width], ...], ...], "fits": true, false or null}`.
"""

import json
import sys
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

from stowroute.instances import Customer, Depot, Item, Plan, Problem, Route, Vehicle
from stowroute.model import load_exactly
from stowroute.verify import audit


class Case(NamedTuple):
    length: int
    width: int
    stops: list[list[tuple[int, int]]]
    fits: bool | None


def cases_in(path: Path) -> Iterator[Case]:
    if path.suffix == ".jsonl":
        for row in map(json.loads, path.read_text().splitlines()):
            yield Case(40, 20, row["stops"], row["fits"])
    else:
        case = json.loads(path.read_text())
        sizes = [(i["Length"], i["Height"]) for i in case["Items"] for _ in range(i["Demand"])]
        floor = case["Objects"][0]
        yield Case(floor["Length"], floor["Height"], [sizes], "F" in case["Name"])


def outcome(seconds: float, case: Case) -> str:
    customers = [
        Customer(
            id=f"C{c}",
            x=0,
            y=0,
            items=[Item(id=f"{c}-{k}", length=a, width=b) for k, (a, b) in enumerate(sizes)],
        )
        for c, sizes in enumerate(case.stops)
    ]
    vehicle = Vehicle(id="V", depot="D", length=case.length, width=case.width)
    problem = Problem(depots=[Depot(id="D", x=0, y=0)], vehicles=[vehicle], customers=customers)
    started = time.monotonic()
    loading = load_exactly(vehicle, customers, problem.rules, seconds)
    if loading.status == "unknown":
        return "unknown"
    route = Route(vehicle="V", stops=[c.id for c in customers], load=loading.load)
    is_quick, fits = time.monotonic() - started <= 1, loading.status == "fits"
    if case.fits == (not fits) or (fits and audit(problem, Plan(routes=[route])).violations):
        return "WRONG"
    return "decided within 1 s" if is_quick else "decided later"


if __name__ == "__main__":
    cases = [case for name in sys.argv[2:] for case in cases_in(Path(name))]
    with ThreadPoolExecutor(2) as threads:
        print(dict(Counter(threads.map(partial(outcome, float(sys.argv[1])), cases))))
