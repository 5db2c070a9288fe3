"""The options that name someone else's solver."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from typer import Option

from ..instances.writing import TextFormat

SOLVER = Option(
    metavar="COMMAND",
    help="Your solver, with {instance} and {plan}, and perhaps {seed} and {time_limit}. "
    "No shell is used.",
)
SolverFormat = Annotated[TextFormat, Option(help="The instance format that your solver reads.")]


@dataclass(frozen=True)
class Outside:
    """A solver or its plans, in place of our heuristic."""

    solver: Annotated[str | None, SOLVER] = None
    solver_format: SolverFormat = "json"
    plans: Annotated[
        Path | None, Option(metavar="PATH", help="Your plans, named after their instances.")
    ] = None
