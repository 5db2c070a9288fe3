"""Bad input, with the place of each fault."""

import threading
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

_recorded: ContextVar[list[str] | None] = ContextVar("recorded", default=None)


@dataclass(frozen=True)
class Fault:
    """One thing wrong with an input: `where` is a line, sheet or field, and may be empty."""

    where: str
    message: str

    def __str__(self) -> str:
        return f"{self.where}: {self.message}" if self.where else self.message


class InputError(ValueError):
    """An input cannot be used. `faults` lists everything found wrong in `source`."""

    def __init__(self, source: str, faults: Iterable[Fault]) -> None:
        self.source = source
        self.faults = tuple(faults)
        super().__init__(self.source, self.faults)

    def __str__(self) -> str:
        prefix = f"{self.source}: " if self.source else ""
        return "\n".join(f"{prefix}{fault}" for fault in self.faults)


class InputWarning(UserWarning):
    """An input was read, but something in it deserves a look."""


def input_error(source: object, message: str, where: str = "") -> InputError:
    """An error with a single fault."""
    return InputError(str(source), [Fault(where, message)])


def warn(source: object, message: str) -> None:
    """Say that something in an input deserves a look."""
    if (recorded := _recorded.get()) is not None:
        recorded.append(message)
    else:
        warnings.warn(f"{source}: {message}", InputWarning, stacklevel=1)


@contextmanager
def recorded_warnings() -> Iterator[list[str]]:
    """Yields the list that takes this thread's warnings about inputs, which are then not raised."""
    messages: list[str] = []
    token = _recorded.set(messages)
    try:
        yield messages
    finally:
        _recorded.reset(token)


@contextmanager
def temporary_warning_filters() -> Iterator[bool]:
    """Yields whether the block may change the warning filters, which are then restored.

    The filters belong to the whole process. If two threads saved and restored them, one thread's
    filter could stay behind, so only the main thread does.
    """
    if threading.current_thread() is threading.main_thread():
        with warnings.catch_warnings():
            yield True
    else:
        yield False
