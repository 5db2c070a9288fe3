"""HiGHS in a process of its own. It reports in lines of JSON, and ends when its input closes."""

import json
import os
import subprocess
import sys
import threading
from math import inf
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic, time
from typing import IO, Any

import highspy

from ...runtime.stopping import run_stoppably
from .highs import Outcome, Run, Values, run_highs


def run_in_child_process(mps: bytes, run: Run) -> Outcome:
    """Solve the model in `mps` until the deadline or Ctrl-C."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "model.mps")
        path.write_bytes(mps)
        request = json.dumps(
            [str(path), time() + run.deadline - monotonic(), run.cutoff, run.workers]
        )
        command = [sys.executable, "-P", "-c", f"import {__name__} as it; it.serve()", request]
        pipe = subprocess.PIPE
        # In a session of its own, so that Ctrl-C at a terminal reaches only the caller.
        with subprocess.Popen(command, stdin=pipe, stdout=pipe, start_new_session=True) as child:
            outcome = run_stoppably(lambda: _listen(child.stdout, run), child.kill, run.tick)
    if outcome is None:
        raise RuntimeError(f"HiGHS ended without an answer, with exit status {child.returncode}")
    return outcome


def _listen(lines: IO[bytes] | None, run: Run) -> Outcome | None:
    for line in lines or ():
        if not line.endswith(b"\n"):
            break
        kind, content = json.loads(line)
        if kind == "outcome":
            return Outcome(*content)
        (run.on_bound if kind == "bound" else run.on_values)(content)
    return None


def serve() -> None:
    """The other end of `run_in_child_process`."""
    threading.Thread(target=_end_with_caller, daemon=True).start()
    path, ends_at, cutoff, workers = json.loads(sys.argv[1])
    highs: Any = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    if highs.readModel(path) == highspy.HighsStatus.kError:
        raise RuntimeError("HiGHS cannot read the model")
    best_bound = -inf

    def on_bound(bound: float) -> None:
        nonlocal best_bound
        if bound > best_bound:
            best_bound = bound
            _tell("bound", bound)

    def on_values(values: Values) -> None:
        _tell("values", values)

    run = Run(monotonic() + ends_at - time(), cutoff, workers, on_values, on_bound)
    _tell("outcome", run_highs(highs, highs.getLp().col_names_, run))


def _tell(kind: str, content: object) -> None:
    print(json.dumps([kind, content]), flush=True)


def _end_with_caller() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)
