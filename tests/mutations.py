"""Breaks each rule of the prover on purpose, in a copy of the source, and expects a test to fail.

    python tests/mutations.py [WORD...]    # only the mutations whose names hold one of the words

Each mutation compiles some kernels again, so this takes minutes and is not part of the suite.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[1]
BOUNDS, FLOORS = "tests/model/routes/test_bounds.py", "tests/model/floor/test_search.py"
DOMINANCE = "tests/model/routes/test_dominance.py"
PLANNING, AXLES = "tests/model/routes/test_planning_bounds.py", "tests/model/floor/test_axles.py"
PROVER = "tests/model/routes/test_prover.py"

# name: the file under model/, its text, the broken text, the test file and the test that must fail
MUTATIONS = {
    "completion: no way back at all": (
        "routes/completion.py",
        "detour if i == back else onward",
        "detour",
        BOUNDS,
        "completion",
    ),
    "completion: a customer needs room to spare": (
        "routes/completion.py",
        "if left < 0 or",
        "if left < 20 or",
        BOUNDS,
        "completion",
    ),
    "completion: tightened at the wrong room": (
        "routes/labelling.py",
        "labels[name][1:] - graph.nodes[name][nodes]",
        "labels[name][1:]",
        BOUNDS,
        "completion",
    ),
    "dominance: ignores the clock": (
        "routes/labelling.py",
        "a.clock <= b.clock",
        "True",
        BOUNDS,
        "labelling",
    ),
    "dominance: ignores the range": (
        "routes/labelling.py",
        "a.distance <= b.distance",
        "True",
        BOUNDS,
        "labelling",
    ),
    "dominance: ignores the latest departure": (
        "routes/labelling.py",
        "a.leave >= b.leave",
        "True",
        DOMINANCE,
        "leave_earlier",
    ),
    "dominance: ignores who was visited": (
        "routes/labelling.py",
        "new.memory if is_exact else 0",
        "-1",
        BOUNDS,
        "labelling",
    ),
    "labels: ignore waiting": (
        "routes/completion.py",
        "into.clock - into.leave",
        "0.0",
        BOUNDS,
        "labelling",
    ),
    "walk: triples charged for one visit": (
        "routes/walk.py",
        "walker.visits[t] == 1",
        "walker.visits[t] == 0",
        BOUNDS,
        "walk",
    ),
    "walk: a refuted floor ends its parent": (
        "routes/walk.py",
        "range(size, depth + 1)",
        "range(size - 1, depth + 1)",
        BOUNDS,
        "walk",
    ),
    "walk: a fruitless path stands for cheaper orders": (
        "routes/fruitless.py",
        "is_same and spare <= slot.spare",
        "is_same",
        BOUNDS,
        "walk",
    ),
    "walk: a refuted order is fruitless in any order": (
        "routes/walk.py",
        "was_fruitful or is_lifo",
        "was_fruitful",
        "tests/model/routes/test_fruitless.py",
        "walk",
    ),
    "walk: every route is reversible": (
        "routes/graph.py",
        "not is_timed and",
        "True and",
        BOUNDS,
        "walk",
    ),
    "loss: one route too few": ("routes/pricing.py", "[:most_routes]", "[:1]", BOUNDS, "loses"),
    "loss: half a repair": ("routes/pricing.py", "+= lack", "+= lack / 2", BOUNDS, "loses"),
    "sequences: order is no matter": (
        "routes/sequences.py",
        "not goods.floor[0].is_lifo and",
        "",
        BOUNDS,
        "sequences",
    ),
    "pool: an undecided order hides the others": (
        "routes/closing.py",
        'listed["verdict"] == FITS',
        'listed["verdict"] >= 0',
        DOMINANCE,
        "undecided",
    ),
    "pool: the longer of two paths is kept": (
        "routes/enumeration.py",
        "min(old.distance, new.distance)",
        "max(old.distance, new.distance)",
        BOUNDS,
        "pools",
    ),
    "cuts: one vehicle too many": (
        "routes/fleet.py",
        "/ FULL - 1e-9",
        "+ 0.3",
        BOUNDS,
        "every_cut",
    ),
    "cuts: triples count one visit": (
        "routes/pool.py",
        "shared >= 2",
        "shared >= 1",
        BOUNDS,
        "every_cut",
    ),
    "cuts: the master asks too much of a triple": (
        "routes/master.py",
        "is_triple, -1,",
        "is_triple, -0.5,",
        BOUNDS,
        "duals",
    ),
    "shares: the larger way round": (
        "floor/shares.py",
        ".min(axis=1)",
        ".sum(axis=1)",
        BOUNDS,
        "shares",
    ),
    "limits: stricter than the audit": (
        "routes/graph.py",
        "(1 + _ROUNDING) + 2 * TOLERANCE",
        "1 + TOLERANCE",
        PROVER,
        "edge",
    ),
    "dominance: ignores the stops that a path lacks": (
        "routes/labelling.py",
        "min(b.size, limits.min_stops) <= a.size",
        "True",
        PLANNING,
        "labelling",
    ),
    "axles: a route is like its reverse": (
        "routes/graph.py",
        "is_symmetric and not vehicle.axles",
        "is_symmetric",
        PLANNING,
        "walk",
    ),
    "axles: a refutation has no direction": (
        "routes/sequences.py",
        "checker.kinds[: len(stops) + 1]",
        "checker.kinds[: len(stops)]",
        PLANNING,
        "walk",
    ),
    "omissions: the quick bound serves everybody": (
        "routes/first_bound.py",
        "np.minimum(parts, fleet.omission_costs)",
        "parts",
        PLANNING,
        "quick",
    ),
    "axles: with gaps, only the grid is swept": (
        "floor/moment_sweep.py",
        "far if balance.has_gaps else near",
        "near",
        AXLES,
        "third",
    ),
    "axles: pieces stay on the grid across": (
        "floor/axle_search.py",
        "1 << len(floor.pieces).bit_length()",
        "1",
        AXLES,
        "off_the_grid",
    ),
    "floor: pieces only against a step": (
        "floor/branching.py",
        "max(sums.count, 1)",
        "1",
        FLOORS,
        "agrees",
    ),
    "floor: any failure covers a skyline": (
        "floor/dead_ends.py",
        "or entry.pieces != state.pieces",
        "",
        "tests/model/floor/test_dead_ends.py",
        "covers",
    ),
    "floor: a piece needs room to spare": (
        "floor/skyline.py",
        "rest.lengths[k] <= room",
        "rest.lengths[k] < room",
        FLOORS,
        "agrees",
    ),
}


def is_caught(copy, path, text, broken, tests, name):
    source = copy / "stowroute" / "model" / path
    original, status = source.read_text(), source.stat()
    source.write_text(original.replace(text, broken))
    line = [sys.executable, "-B", "-m", "pytest", "-x", "-q", tests, "-k", name]
    variables = {"PYTHONPATH": str(copy), "NUMBA_CACHE_DIR": str(copy / "cache")}
    done = subprocess.run(
        line, cwd=ROOT, env=os.environ | variables, capture_output=True, text=True
    )
    source.write_text(original)
    os.utime(source, ns=(status.st_atime_ns, status.st_mtime_ns))  # which Numba's cache checks
    return done.returncode == 1 and "assert" in done.stdout


def main(words):
    survivors = 0
    with tempfile.TemporaryDirectory() as folder:
        for top in (path.parent for path in ROOT.glob("*/py.typed")):
            shutil.copytree(
                top,
                Path(folder, "stowroute", top.name),
                ignore=shutil.ignore_patterns("__pycache__"),
            )
        for name, mutation in MUTATIONS.items():
            if not words or any(word in name for word in words):
                caught = is_caught(Path(folder), *mutation)
                survivors += not caught
                print(f"{'caught  ' if caught else 'SURVIVED'} {name}", flush=True)
    return survivors


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
