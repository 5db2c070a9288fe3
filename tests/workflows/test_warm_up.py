"""The warm-ups leave no kernel to be compiled, or loaded, on a solve's clock."""

import json
import subprocess
import sys

# A process of its own, since other tests call kernels that a warm-up could then forget unseen.
SCRIPT = """
import json, sys
from stowroute import heuristic
from stowroute.instances import generate
from stowroute.model import routes
from stowroute.workflows import prove, solve

def signatures():
    return {
        f"{name}.{key}": len(value.signatures)
        for name, module in list(sys.modules.items()) if name.startswith("stowroute.")
        for key, value in vars(module).items() if hasattr(value, "py_func")
    }

heuristic.warm_up()
routes.warm_up()
before = signatures()
solve(generate(num_customers=30), iterations=2, workers=2)
prove(generate(num_customers=12), workers=2)
print(json.dumps([before, signatures()]))
"""


def test_no_kernel_gains_a_signature_after_the_warm_up():
    done = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, check=True)
    before, after = json.loads(done.stdout)
    assert before["stowroute.heuristic.recombination.pricing.vary_routes"] == 1
    assert {name for name, count in after.items() if count > before.get(name, 0)} == set()
