"""The Numba decorators of both solvers."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from ..instances.solver_types import OnProgress, Progress
from .kernel_cache import cache_for
from .pipelines import INLINED_PART, PART, WHOLE

F = TypeVar("F", bound=Callable[..., Any])

# Compiled code here never allocates, so reference counting is off: it would cost more than most of
# these functions do.
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
_PART_OPTIONS = _OPTIONS | {"no_cpython_wrapper": True}


def kernel(function: F) -> F:
    """Compile a function that Python calls. It is cached and releases the GIL."""
    return _cached(function, _OPTIONS)


def addressable(function: F) -> F:
    """A kernel that other kernels call by its address, so that they do not each compile a copy.

    It returns an integer or a truth value. See `address_of` and `call_address`.
    """
    return _cached(function, _OPTIONS | {"no_cfunc_wrapper": False})


def _cached(function: F, options: dict[str, object]) -> F:
    dispatcher = numba.njit(nogil=True, pipeline_class=WHOLE, **options)(function)
    dispatcher._cache = cache_for(function)
    return cast(F, dispatcher)


def compiled(function: F) -> F:
    """Compile a function that only compiled code calls."""
    return cast(F, numba.njit(pipeline_class=PART, **_PART_OPTIONS)(function))


def inlined(function: F) -> F:
    """Like `compiled`, for a hot function whose arguments would cost more to pass than to use."""
    return cast(F, numba.njit(pipeline_class=INLINED_PART, **_PART_OPTIONS)(function))


@contextmanager
def on_compilation(on_progress: OnProgress | None) -> Iterator[None]:
    """Report once if anything in the block must be compiled, not just loaded."""
    pending = [on_progress] if on_progress else []

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            if pending:
                pending.pop()(Progress("compiling"))

        def on_end(self, _: object) -> None:
            """Only the start is of interest."""

    with event.install_listener("numba:compile", Listener()):
        yield
