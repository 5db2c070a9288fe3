"""A command or a function as a solver. Whatever goes wrong in it becomes its answer."""

import inspect
import os
import re
import shlex
import shutil
import sys
import traceback
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic
from typing import Any, Literal

from ...instances import InputError, Plan, Problem
from ...instances.errors import input_error
from ...instances.writing import TextFormat
from ..preliminaries import check_choice
from .calls import Overdue, call_within
from .exchange import FILE_NAMES, instance_text, read_answer
from .processes import KEPT_BYTES, Ending, run_command
from .route_lists import plan_of

Solver = str | Callable[..., Plan | Iterable[Iterable[Any]] | None]
"""A command line, or a function from a problem to a plan or to lists of customers."""

_PLACEHOLDER = re.compile(r"\{(instance|plan|seed|time_limit)\}")
_GRACE_SECONDS, _GRACE_SHARE = 5.0, 0.1  # past the limit, to start a runtime and write the plan


@dataclass(frozen=True)
class Answer:
    """A plan as the solver gave it, or its `failure`. `output` is the end of what it printed."""

    plan: Plan | None
    seconds: float = 0.0
    failure: Literal["crash", "timeout"] | None = None
    message: str = ""
    output: str = ""


def _allowed(time_limit: float) -> float:
    return time_limit * (1 + _GRACE_SHARE) + _GRACE_SECONDS


@dataclass(frozen=True)
class Command:
    """A program that reads `{instance}` and writes `{plan}`. `label` is its command line."""

    label: str
    words: tuple[str, ...]
    format: TextFormat

    def answer(self, problem: Problem, seed: int, time_limit: float | None) -> Answer:
        """Run it once, with files of its own."""
        assert time_limit is not None, "a command always has a limit"
        with TemporaryDirectory(prefix="stowroute-", ignore_cleanup_errors=True) as folder:
            instance, plan = (Path(folder, name) for name in FILE_NAMES[self.format])
            instance.write_text(text := instance_text(problem, self.format), "utf-8")
            limit = str(float(time_limit)).removesuffix(".0")
            values = {"instance": instance, "plan": plan, "seed": seed, "time_limit": limit}
            words = [_PLACEHOLDER.sub(lambda at: str(values[at[1]]), word) for word in self.words]
            ending = run_command(words, _allowed(time_limit))
            answer = _without_plan(ending, time_limit)
            if not plan.is_file() or _is_blank(plan):
                return answer
            try:
                instance.write_text(text, "utf-8")  # The command may have changed or removed it.
                found = read_answer(plan, problem, instance, self.format)
            except InputError as error:
                faults = "; ".join(map(str, error.faults[:3]))[:KEPT_BYTES]
                message = f"{answer.message} Its plan cannot be read: {faults}".strip()
                return replace(answer, failure=answer.failure or "crash", message=message)
        return Answer(found, ending.seconds, output=ending.output)


def _is_blank(path: Path) -> bool:
    with suppress(OSError):
        return path.stat().st_size < KEPT_BYTES and not path.read_bytes().strip()
    return False


def _without_plan(ending: Ending, time_limit: float) -> Answer:
    seconds, output = ending.seconds, ending.output
    if ending.was_stopped:
        return Answer(None, seconds, "timeout", _overdue(time_limit), output)
    if ending.status is None:
        return Answer(None, seconds, "crash", "The solver could not be run.", output)
    if ending.status:
        how = f"signal {-ending.status}" if ending.status < 0 else f"exit status {ending.status}"
        return Answer(None, seconds, "crash", f"The solver ended with {how}.", output)
    return Answer(None, seconds, output=output)


def _overdue(time_limit: float) -> str:
    return (
        f"The solver was stopped after {_allowed(time_limit):g} s; its limit is {time_limit:g} s."
    )


@dataclass(frozen=True)
class Function:
    """A function in this process. It gets `seed` and `time_limit` if it has such parameters."""

    label: str
    function: Callable[..., object]
    format: TextFormat = "json"

    def answer(self, problem: Problem, seed: int, time_limit: float | None) -> Answer:
        """Call it once."""
        options = {}
        with suppress(ValueError, TypeError):  # A compiled function may have no signature.
            named = list(inspect.signature(self.function).parameters)[1:]
            offered = {"seed": seed, "time_limit": time_limit}
            options = {k: v for k, v in offered.items() if k in named and v is not None}
        started = monotonic()
        try:
            plan = call_within(
                lambda: plan_of(self.function(problem, **options), problem),
                None if time_limit is None else _allowed(time_limit),
            )
        except Overdue:
            return Answer(None, monotonic() - started, "timeout", _overdue(time_limit or 0))
        except (Exception, SystemExit) as error:
            message = f"{type(error).__name__}: {error}"[:KEPT_BYTES]
            trace = traceback.format_exc()[-KEPT_BYTES:].strip()
            return Answer(None, monotonic() - started, "crash", message, trace)
        return Answer(plan, monotonic() - started)


def as_solver(solver: Solver, format: TextFormat = "json") -> Command | Function:
    """Refuse, before any run, a solver that cannot work."""
    check_choice(format, TextFormat)
    if isinstance(solver, str):
        return Command(solver, _words(solver), format)
    if not callable(solver):
        raise input_error("solver", f"found {solver!r:.60}; expected a function or a command line")
    named = solver if hasattr(solver, "__qualname__") else getattr(solver, "func", type(solver))
    return Function(f"{named.__module__}.{named.__qualname__}", solver, format)


def chosen_solver(
    solver: Solver | None, format: TextFormat, plans: object, own: Mapping[str, object]
) -> Command | Function | None:
    """The solver, if any. Options that would have no effect, such as our `own`, are refused."""
    if solver is not None and plans is not None:
        raise input_error("", "found both a solver and plans; give one of them")
    unused = [name for name, value in own.items() if value is not None]
    if unused and (solver is not None or plans is not None):
        raise input_error(", ".join(unused), "not for someone else's solver or plans; leave it out")
    if format != "json" and not isinstance(solver, str):
        raise input_error("solver format", "is only for a solver that is a command")
    return None if solver is None else as_solver(solver, format)


def _words(line: str) -> tuple[str, ...]:
    splitter = shlex.shlex(line, posix=True)
    splitter.whitespace_split, splitter.commenters = True, ""
    if sys.platform == "win32":
        splitter.escape = ""  # A backslash separates folders there.
    try:
        words = tuple(splitter)
    except ValueError as error:
        raise input_error("solver", f"cannot be split into words: {error}") from error
    for name in ("{instance}", "{plan}"):
        if not any(name in word for word in words):
            message = f"lacks {name}; expected a command such as './solve {{instance}} {{plan}}'"
            raise input_error("solver", message)
    if shell := [word for word in words if word in (">", ">>", "<", "|", "&&", "2>&1")]:
        message = f"found {shell[0]}, but no shell is used; put the line into a script"
        raise input_error("solver", message)
    return (os.path.expanduser(words[0]), *words[1:])


def check_program(solver: Command | Function) -> None:
    """Refuse a command whose program is not on this machine."""
    if isinstance(solver, Command) and shutil.which(solver.words[0]) is None:
        message = f"{solver.words[0]} is not found or not executable; give its path, as in ./solve"
        raise input_error("solver", message)
