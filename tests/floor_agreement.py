"""The compiled floor search against CP-SAT, on many more random floors than the suite tries.

python tests/floor_agreement.py COUNT    # in each of the four variants
"""

import sys
from collections import Counter
from time import monotonic

from random_floors import VARIANTS, is_valid_load, random_floor
from stowroute.model.floor import compiled_search, cpsat_search

WORK, SECONDS = 20_000_000, 2


def outcome(floor):
    ours = compiled_search.search(floor, WORK)
    theirs = cpsat_search.search(floor, monotonic() + SECONDS)
    if not isinstance(ours, str) and not is_valid_load(floor, ours):
        return "WRONG"
    ours, theirs = (answer if isinstance(answer, str) else "fits" for answer in (ours, theirs))
    if "unknown" in (ours, theirs):
        return f"search {ours}, CP-SAT {theirs}"
    return f"both {ours}" if ours == theirs else "WRONG"


if __name__ == "__main__":
    for is_lifo, may_turn in VARIANTS:
        floors = (random_floor(seed, is_lifo, may_turn) for seed in range(int(sys.argv[1])))
        variant = ("LIFO" if is_lifo else "free") + ", rotation" * may_turn
        print(f"{variant}: {dict(Counter(map(outcome, floors)))}", flush=True)
