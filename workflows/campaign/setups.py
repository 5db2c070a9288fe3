"""The settings of a campaign, from the options of `bench`."""

from ...heuristic.settings import DEFAULT_TIME_LIMIT, SETTINGS_OF, Method, Settings, heuristic_limit
from ...instances.errors import input_error
from ...instances.solver_types import Engine
from ...runtime.cores import usable_cores
from ..clock import EXACT_SECONDS
from ..preliminaries import check_choice
from ..validation.solvers import Command, Function
from .runs import GIVEN_PLANS, Setup, changed_parameters


def own_setup(
    method: Method | None,
    engine: Engine | None,
    time_limit: float | None,
    iterations: int | None,
    workers: int | None,
    settings: Settings | None,
) -> Setup:
    """For one of our heuristics or engines."""
    if engine is None:
        check_choice(method := method or "gls-qpso", Method)
        time_limit = heuristic_limit(time_limit, iterations)
        if settings is not None and not isinstance(settings, SETTINGS_OF[method]):
            raise input_error("settings", f"method {method} takes {SETTINGS_OF[method].__name__}")
    elif method or iterations or settings:
        raise input_error("", "an engine takes no method, iterations or parameters of a heuristic")
    else:
        check_choice(engine, Engine)
        time_limit = EXACT_SECONDS if time_limit is None else time_limit
    return Setup(
        method=method,
        engine=engine,
        time_limit=time_limit,
        iterations=iterations,
        workers=workers or usable_cores(),
        parameters=changed_parameters(settings),
    )


def outside_setup(
    solver: Command | Function | None, time_limit: float | None, workers: int | None
) -> Setup:
    """For someone else's solver or, without one, their plans. A function needs no limit."""
    is_command = isinstance(solver, Command)
    return Setup(
        time_limit=DEFAULT_TIME_LIMIT if is_command and time_limit is None else time_limit,
        workers=workers or usable_cores(),
        parameters={},
        solver=GIVEN_PLANS if solver is None else solver.label,
        solver_format=solver.format if isinstance(solver, Command) else None,
    )


def setup_text(setup: Setup) -> str:
    """What ran, and within which limits."""
    parts = [setup.solver or setup.method or f"engine {setup.engine}"]
    parts += [f"{name}={value}" for name, value in setup.parameters.items()]
    if setup.time_limit is not None:
        parts.append(f"{setup.time_limit:g} s")
    if setup.iterations is not None:
        parts.append(f"{setup.iterations} iterations")
    if setup.solver is None:
        parts.append(f"workers: {setup.workers}")
    return ", ".join(parts)
