"""A script that runs one command and then ends every process that the command started.

It also does so once its standard input closes, which is how its caller stops it, and which
happens however the caller dies. The command's output goes to standard error. Standard output
gets one line: the exit status and the seconds taken, or why the command could not start.
"""

import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress

_PR_SET_CHILD_SUBREAPER = 36  # from <linux/prctl.h>


def main(words: list[str]) -> None:
    """Run `words`."""
    if sys.platform == "linux":
        import ctypes

        # Orphans become our children, so that even a daemon can be found.
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    started = time.monotonic()
    try:
        command = subprocess.Popen(
            words, stdin=subprocess.DEVNULL, stdout=sys.stderr, start_new_session=True
        )
    except OSError as error:
        print(error.strerror)
        return
    threading.Thread(target=_stop_when_asked, args=(command.pid,), daemon=True).start()
    status, seconds = command.wait(), time.monotonic() - started
    _kill_group(command.pid)
    while orphans := _children():
        for orphan in orphans:
            os.kill(orphan, signal.SIGKILL)
            os.waitpid(orphan, 0)
    print(status, seconds)


def _stop_when_asked(leader: int) -> None:
    os.read(0, 1)
    _kill_group(leader)


def _kill_group(leader: int) -> None:
    with suppress(OSError):
        if sys.platform == "win32":
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(leader)], capture_output=True)
        else:
            os.killpg(leader, signal.SIGKILL)


def _children() -> list[int]:
    if sys.platform != "linux":
        return []
    try:
        os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
    except ChildProcessError:
        return []
    children = []
    for name in filter(str.isdigit, os.listdir("/proc")):
        with suppress(OSError, ValueError), open(f"/proc/{name}/stat", "rb") as file:
            _state, parent = file.read().rpartition(b")")[2].split()[:2]
            if int(parent) == os.getpid():
                children.append(int(name))
    return children


if __name__ == "__main__":
    main(sys.argv[1:])
