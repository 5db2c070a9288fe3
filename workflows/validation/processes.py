"""Running a command that may hang, print without end or leave children behind."""

import os
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

KEPT_BYTES = 2000  # of the output's end: enough for the last frames of a stack trace
_PIPE_BYTES = 1 << 16
_DRAIN_SECONDS = 1.0  # A daemon that could not be found may hold the pipe open for ever.


@dataclass(frozen=True)
class Ending:
    """How a command ended. Without a `status` it never ran, and `output` says why."""

    status: int | None
    seconds: float
    output: str
    was_stopped: bool


def run_command(words: Sequence[str], seconds: float) -> Ending:
    """Run `words`, without a shell, for at most that long."""
    script = str(Path(__file__).with_name("supervisor.py"))
    tail, was_stopped = bytearray(), False
    reading, writing = os.pipe()
    reader = threading.Thread(target=_keep_tail, args=(reading, tail), daemon=True)
    reader.start()
    try:
        # In a session of its own, the supervisor outlives a Ctrl-C and tidies up.
        supervisor = subprocess.Popen(
            [sys.executable, "-I", "-S", script, *words],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=writing,
            start_new_session=True,
        )
    finally:
        os.close(writing)
    # Not `wait` with a timeout, which polls, and would add up to 50 ms to every run.
    reports: list[bytes] = []
    with supervisor:
        stdout = supervisor.stdout
        assert supervisor.stdin and stdout
        listener = threading.Thread(target=lambda: reports.append(stdout.read()), daemon=True)
        listener.start()
        try:
            listener.join(seconds)
            was_stopped = listener.is_alive()
        finally:
            supervisor.stdin.close()
            supervisor.wait()
            listener.join()
    reader.join(_DRAIN_SECONDS)
    report, output = b"".join(reports).decode(errors="replace"), tail.decode(errors="replace")
    with suppress(ValueError):
        status, taken = report.split()
        return Ending(int(status), float(taken), output.strip(), was_stopped)
    return Ending(None, 0.0, (report or output).strip(), was_stopped)


def _keep_tail(pipe: int, tail: bytearray) -> None:
    with open(pipe, "rb", buffering=0) as stream:
        while chunk := stream.read(_PIPE_BYTES):
            tail[:] = (tail + chunk)[-KEPT_BYTES:]
