"""How long `validate` takes, and what it catches.

    python benchmarks/validation.py speed     100 cases, with a function and with a command
    python benchmarks/validation.py faults    eight planted faults, 100 cases each
    python benchmarks/validation.py right     1,000 cases with a solver that is right

The instant solver sends one vehicle to each customer, so the time includes shrinking its failures.
"""

import shlex
import sys
import time
from pathlib import Path

from stowroute.workflows import validate

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
import planted

ONE_EACH = """
import json, sys
problem = json.load(open(sys.argv[1]))
vehicle = problem["vehicles"][0]["id"]
routes = [{"vehicle": vehicle, "stops": [c["id"]]} for c in problem["customers"]]
json.dump({"routes": routes}, open(sys.argv[2], "w"))
"""


def speed() -> None:
    solvers = {
        "function": lambda problem: [[customer.id] for customer in problem.customers],
        "command": shlex.join([sys.executable, "-c", ONE_EACH, "{instance}", "{plan}"]),
    }
    validate(solvers["function"], cases=1)  # Compiles, unless the kernels are cached.
    for name, solver in solvers.items():
        started = time.monotonic()
        result = validate(solver)
        print(f"{name}: {time.monotonic() - started:.1f} s, {len(result.failures)} failures shrunk")


def faults() -> None:
    for fault in planted.FAULTS:
        found = [
            f"{failure.name} in {failure.count}, {len(failure.problem.customers)} customers"
            for failure in validate(planted.solver(fault)).failures
        ]
        print(f"{fault}: {'; '.join(found) or 'NOT CAUGHT'}")


def right() -> None:
    print(validate(planted.solver(), cases=1000, max_gap=0))


if __name__ == "__main__":
    {"speed": speed, "faults": faults, "right": right}[sys.argv[1]]()
