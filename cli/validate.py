"""The command `validate`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from .. import workflows
from ..instances import Progress
from ..instances.entities import Rounding
from ..workflows.validation.features import FEATURES
from . import options as o
from .outside import SOLVER, SolverFormat
from .progress import progress_display
from .status import Exit
from .terminal import show, show_json

_DEFAULT_OUT = "stowroute-failures"
_FEATURES_HELP = f"What it supports, of {', '.join(FEATURES)}. [default: all that its format holds]"


def validate(
    solver: Annotated[str, SOLVER],
    solver_format: SolverFormat = "json",
    cases: Annotated[int, Option(metavar="N", help="The number of small instances.")] = 100,
    seed: o.Seed = 0,
    features: Annotated[str | None, Option(metavar="LIST", help=_FEATURES_HELP)] = None,
    max_gap: Annotated[
        float | None, Option(metavar="PERCENT", help="Fail a valid plan this far from optimal.")
    ] = None,
    rounding: Annotated[Rounding, Option(help="How your solver rounds legs.")] = "none",
    time_limit: Annotated[
        float | None, o.limit_option("S", "Seconds for each case. [default: 1]")
    ] = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help=f"Save failures here. [default: {_DEFAULT_OUT}]")
    ] = None,
    replay: Annotated[
        Path | None, Option(metavar="INSTANCE", help="Run only this instance, as it is.")
    ] = None,
    as_json: o.AsJson = False,
) -> Exit:
    """Test your solver on small cases with proven optima, and shrink what fails."""
    with progress_display() as display:

        def note(done: int, total: int) -> None:
            display.title = f"{done}/{total} cases"
            display(Progress("running" if done < total else "shrinking"))

        result = workflows.validate(
            solver,
            cases=cases,
            seed=seed,
            max_gap=max_gap,
            features=features,
            solver_format=solver_format,
            rounding=rounding,
            time_limit=time_limit,
            out=out or (None if replay else _DEFAULT_OUT),
            replay=replay,
            on_case=note,
            on_progress=display,
        )
    if as_json:
        show_json(result.document())
    else:
        show(str(result))
    return Exit.INFEASIBLE if result.failures else Exit.DONE
