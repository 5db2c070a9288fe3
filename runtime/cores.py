"""How many cores a solve may use."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

MAX_WORKERS = 256
"""Each worker has a cache of its own, so memory limits their number."""


def usable_cores() -> int:
    """The cores that this process may run on, within its container's quota and `MAX_WORKERS`."""
    if hasattr(os, "sched_getaffinity"):
        cores = len(os.sched_getaffinity(0))
    else:
        cores = os.cpu_count() or 1
    return min(cores, MAX_WORKERS, *cpu_quotas(Path("/")))


def cpu_quotas(root: Path) -> Iterator[int]:
    """The limit, in whole cores, of each Linux control group that holds this process."""
    for folder in _control_groups(root):
        for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            # No limit is "max" in version 2 and -1 in version 1.
            with suppress(OSError, ValueError):
                quota, period = map(int, " ".join((folder / n).read_text() for n in names).split())
                if quota > 0 < period:
                    yield math.ceil(quota / period)


def _control_groups(root: Path) -> Iterator[Path]:
    """A group's ancestors limit it too, and a container sees its own group as the top one."""
    try:
        lines = (root / "proc/self/cgroup").read_text(errors="replace").splitlines()
    except OSError:
        return
    for _, controllers, path in (line.split(":", 2) for line in lines):
        if controllers == "" or "cpu" in controllers.split(","):
            group = Path(path.lstrip("/"))
            yield from (root / "sys/fs/cgroup" / controllers / p for p in (group, *group.parents))
