"""Getting both solvers ready, with their first compilation on two cores."""

import os
import subprocess
import sys
from contextlib import ExitStack, suppress

from ..instances import Progress
from ..instances.solver_types import OnProgress
from ..runtime.cores import usable_cores

_COMPILE_PROVER = "import gc; gc.disable(); from stowroute.model import routes; routes.warm_up()"


def warm_up_both(on_progress: OnProgress | None) -> None:
    """If the heuristic must be compiled, another process fills the prover's cache meanwhile."""
    from .. import heuristic
    from ..model import routes

    with ExitStack() as stack:
        others: list[subprocess.Popen[bytes]] = []

        def listen(progress: Progress) -> None:
            if usable_cores() > 1 and not getattr(sys, "frozen", False):
                with suppress(OSError):  # Then the prover is compiled here.
                    others.append(stack.enter_context(_start_compiler()))
                    stack.callback(others[0].kill)
            if on_progress:
                on_progress(progress)

        heuristic.warm_up(listen)
        for other in others:
            other.wait()
    routes.warm_up(on_progress)


def _start_compiler() -> "subprocess.Popen[bytes]":
    """It imports from where this process does, and not from the working folder."""
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _COMPILE_PROVER],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
    )
