"""The program: its commands, and the one place where errors become messages and statuses."""

import gc
import os
import sys
import traceback
import warnings
from collections.abc import Callable, Sequence
from dataclasses import asdict
from importlib.metadata import PackageNotFoundError, version
from platform import python_version
from typing import Annotated

import typer

from ..instances import InputError, InputWarning
from ..instances.errors import temporary_warning_filters
from .bench import bench
from .compare import compare
from .convert import convert
from .demo import demo
from .exact import exact
from .generate import generate
from .inspect import inspect
from .options import as_command
from .report import report
from .solve import solve
from .status import Exit, Finished
from .study import study
from .terminal import prepare_streams, show, show_json, tell
from .validate import validate
from .verify import verify

_OBJECTS_PER_COLLECTION = 500_000

_COMMANDS: tuple[Callable[..., Exit], ...] = (
    demo,
    inspect,
    solve,
    exact,
    verify,
    compare,
    report,
    convert,
    generate,
    bench,
    study,
    validate,
)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line, by default the process's own, and return its exit status."""
    if arguments is None:
        # The process is ours. NumPy would start a thread on every core as it is imported.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        # Reading and compiling make many objects and few cycles, so look for those seldom.
        gc.set_threshold(_OBJECTS_PER_COLLECTION)
    prepare_streams()
    with temporary_warning_filters() as may_filter:
        if may_filter:
            warnings.simplefilter("default", InputWarning)
            warnings.showwarning = lambda message, *_, **__: tell(f"Warning: {message}")
        # On Windows, Typer expands `*.txt` only if it reads the command line itself.
        status, failure = _run(None if arguments is None else list(arguments))
    if failure is not None and "--json" in (sys.argv[1:] if arguments is None else arguments):
        show_json(failure)
    if arguments is None:
        gc.freeze()  # Otherwise Python searches every object once more as it ends.
    return int(status)


def _run(arguments: list[str] | None) -> tuple[int, dict[str, object] | None]:
    try:
        _application()(args=arguments, prog_name="stowroute")
    except Finished as end:
        return end.status, None
    except SystemExit as end:  # Typer's own ends: help, a usage error that it has shown, Ctrl-C.
        status = end.code if isinstance(end.code, int) else Exit.BAD_INPUT
        why = "interrupted" if status == Exit.INTERRUPTED else "bad usage; see standard error"
        return status, {"error": why} if status else None
    except InputError as error:
        tell(f"Error: {error}")
        faults = [asdict(fault) for fault in error.faults]
        return Exit.BAD_INPUT, {"error": str(error), "source": error.source, "faults": faults}
    except OSError as error:
        return _failure(Exit.BAD_INPUT, str(error))
    except MemoryError:
        return _failure(Exit.UNDECIDED, "out of memory")
    except KeyboardInterrupt:
        return _failure(Exit.INTERRUPTED, "interrupted")
    except Exception as error:
        # Python's own status would be 1, which says that a plan breaks a rule.
        tell(traceback.format_exc())
        return _failure(Exit.DEFECT, f"a defect in Stowroute, please report it: {error}")
    return Exit.DONE, None


def _failure(status: Exit, message: str) -> tuple[int, dict[str, object]]:
    tell(f"Error: {message}")
    return status, {"error": message}


def _application() -> typer.Typer:
    # Plain help and errors: they quote what the user typed, which must not be read as markup.
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_root)
    for function in _COMMANDS:
        app.command()(as_command(function))
    return app


def _show_versions(is_asked: bool) -> None:
    if not is_asked:
        return
    for name in ("stowroute", "ortools", "highspy", "pulp", "numba", "numpy", "distributed"):
        try:
            show(f"{name} {version(name)}")
        except PackageNotFoundError:
            show(f"{name} is not installed")
    show(f"python {python_version()}")
    raise typer.Exit


def _root(
    _: Annotated[
        bool,
        typer.Option(
            "--version",
            callback=_show_versions,
            is_eager=True,
            help="Show the versions of Stowroute and its solvers.",
        ),
    ] = False,
) -> None:
    """Delivery routes whose goods fit on the floor and come out in stop order.

    Exit status: 0 done; 1 a rule is broken or no plan exists; 2 bad input; 3 undecided in the
    time; 130 interrupted.
    """
