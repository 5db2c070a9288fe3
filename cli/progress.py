"""A live line on a terminal, and the compilation notice everywhere."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ..instances import Progress
from .terminal import harmless, tell

if TYPE_CHECKING:
    import rich.progress

_NOTICE = "Compiling the solver. This happens once after installing and takes about half a minute."


class Display:
    """Shows each `Progress` that it is called with, after `title`."""

    def __init__(self, live: "rich.progress.Progress | None") -> None:
        self.title = ""
        self._live = live
        self._task = None if live is None else live.add_task("")
        self._has_announced = False

    def __call__(self, progress: Progress) -> None:
        if progress.phase == "compiling" and not self._has_announced:
            self._has_announced = True
            tell(_NOTICE)
        if self._live is not None and self._task is not None:
            cost = progress.distance if progress.cost is None else progress.cost
            word = "distance" if cost == progress.distance else "cost"
            figures = {word: cost, "bound": progress.lower_bound}
            known = [f"{name} {value:.2f}" for name, value in figures.items() if value is not None]
            if cost and progress.lower_bound:
                known.append(f"gap {100 * (cost / progress.lower_bound - 1):.2f}%")
            line = "  ".join(filter(None, [self.title, progress.phase, *known]))
            self._live.update(self._task, description=harmless(line))


@contextmanager
def progress_display() -> Iterator[Display]:
    """A display that leaves no trace once the block ends."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield Display(None)
        return
    from rich import progress
    from rich.console import Console

    console = Console(stderr=True, markup=False, emoji=False, highlight=False)
    columns = (
        progress.SpinnerColumn("line"),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}", markup=False),
    )
    with progress.Progress(
        *columns, console=console, transient=True, redirect_stdout=False, refresh_per_second=4
    ) as live:
        yield Display(live)
