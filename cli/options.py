"""Options that several commands share."""

import inspect
from collections.abc import Callable
from dataclasses import asdict, dataclass, fields, is_dataclass
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from ..heuristic.settings import SETTINGS_OF, Method, Settings
from ..instances import Problem, read_instance
from ..instances.entities import Convention, Rounding, Unloading
from ..instances.errors import input_error
from ..instances.solver_types import Engine
from ..instances.values import FilePath
from ..workflows.clock import check_limits
from .status import Exit, Finished


def _limit(param: typer.CallbackParam, value: float | None) -> float | None:
    check_limits(**{str(param.name): value})
    return value


def limit_option(metavar: str, text: str) -> Any:
    """An option that is checked, by its name, before any file is read."""
    return Option(metavar=metavar, help=text, callback=_limit)


def output_option(text: str) -> Any:
    """The option -o."""
    return Option("--output", "-o", metavar="FILE", help=text)


InstancePath = Annotated[Path, Argument(metavar="INSTANCE", help="In any supported format.")]
InstancePaths = Annotated[list[Path], Argument(metavar="INSTANCE...", help="In any format.")]
PlanPath = Annotated[Path, Argument(metavar="PLAN", help="JSON, a solution or a table of stops.")]
PlanOutput = Annotated[Path | None, output_option("Write the plan: .json, .xlsx or .sol.")]
Start = Annotated[Path | None, Option(metavar="PLAN", help="Continue from this valid plan.")]
Reload = Annotated[
    bool, Option("--reload", help="The plan was edited by hand: mend its totals and loads.")
]
AsJson = Annotated[bool, Option("--json", help="Print one JSON document instead of a table.")]
Schedule = Annotated[bool, Option("--schedule", help="Also print the times at every stop.")]
Seed = Annotated[int, limit_option("N", "Seed of the random choices.")]
Workers = Annotated[int | None, limit_option("N", "Cores for each solve. [default: all]")]
Iterations = Annotated[int | None, limit_option("N", "Stop after this many swarm generations.")]
EachTimeLimit = Annotated[
    float | None, limit_option("S", "Seconds for each solve. [default: heuristic 10, exact 60]")
]
LoadingTimeLimit = Annotated[float, limit_option("S", "Seconds for finding missing loads.")]
MethodName = Annotated[Method, Option(help="Our search, or the method as published.")]
EngineName = Annotated[Engine, Option(help="The exact engine.")]


@dataclass(frozen=True)
class Overrides:
    """Changes to an instance as it is read."""

    unloading: Annotated[Unloading | None, Option(help="Override the unloading rule.")] = None
    rotation: Annotated[
        bool | None, Option("--rotation/--no-rotation", help="Override whether items may turn.")
    ] = None
    rounding: Annotated[Rounding | None, Option(help="Override the rounding of legs.")] = None
    unlimited_fleet: Annotated[
        bool, Option("--unlimited-fleet", help="Allow any number of each vehicle type.")
    ] = False
    columns: Annotated[
        list[str] | None,
        Option("--column", metavar="HEADER=FIELD", help="Say what a column is. Repeatable."),
    ] = None
    ignore_columns: Annotated[
        list[str] | None,
        Option("--ignore-column", metavar="HEADER", help="Leave a column unread. Repeatable."),
    ] = None
    ignore_sheets: Annotated[
        list[str] | None,
        Option("--ignore-sheet", metavar="NAME", help="Leave a sheet unread. Repeatable."),
    ] = None
    encoding: Annotated[
        str | None, Option(metavar="NAME", help="The encoding of text files, such as cp1250.")
    ] = None
    date: Annotated[
        str | None, Option(metavar="YYYY-MM-DD", help="The day to plan, where orders have dates.")
    ] = None

    partial: Annotated[
        bool, Option("--partial", help="Serve as many customers as possible, not all or none.")
    ] = False
    split: Annotated[
        bool, Option("--split", help="Deliver an order that fits no one vehicle in parts.")
    ] = False
    convention: Annotated[
        Convention | None,
        Option(help="iori: legs rounded down, every vehicle used, two stops or more."),
    ] = None

    def read(self, path: FilePath) -> Problem:
        """The instance at `path`, so changed."""
        return read_instance(path, **asdict(self))


def _paper(text: str) -> Any:
    return Option(metavar="N", help=f"Method paper: {text}.")


@dataclass(frozen=True)
class Tuning:
    """The parameters of both heuristic methods. None leaves one at its default."""

    num_particles: Annotated[
        int | None, Option("--particles", metavar="N", help="The size of the swarm.")
    ] = None
    quantum_step: Annotated[
        bool | None, Option("--quantum-step/--no-quantum-step", help="Method gls-qpso: on.")
    ] = None
    recombination: Annotated[
        bool | None, Option("--recombination/--no-recombination", help="Method gls-qpso: on.")
    ] = None
    num_generations: Annotated[
        int | None,
        Option("--generations", metavar="N", help="Method paper: steps of the first run."),
    ] = None
    best_size: Annotated[int | None, _paper("particles that it tries to load")] = None
    max_restarts: Annotated[int | None, _paper("the most restarts of the swarm")] = None
    alpha_start: Annotated[float | None, _paper("the first contraction factor")] = None
    alpha_end: Annotated[float | None, _paper("the last contraction factor")] = None
    penalty: Annotated[float | None, _paper("the weight of a broken limit")] = None

    def settings(self, method: Method) -> Settings | None:
        """The settings for `method`. A parameter of the other method is refused, not ignored."""
        given = {name: value for name, value in asdict(self).items() if value is not None}
        if not given:
            return None
        kind = SETTINGS_OF[method]
        if foreign := sorted(given.keys() - {field.name for field in fields(kind)}):
            flags = ", ".join("--" + n.removeprefix("num_").replace("_", "-") for n in foreign)
            raise input_error(flags, f"not a parameter of method {method}; change --method")
        try:
            return kind(**given)
        except ValueError as error:
            raise input_error("", str(error)) from error


def as_command(function: Callable[..., Exit]) -> Callable[..., None]:
    """Adapt a function to Typer: spread dataclass parameters into options; exit as it returns."""
    groups, flat = {}, []
    for parameter in inspect.signature(function).parameters.values():
        kind = parameter.annotation
        if isinstance(kind, type) and is_dataclass(kind):
            groups[parameter.name] = kind
        else:
            flat.append(parameter)
    flat += [p for kind in groups.values() for p in inspect.signature(kind).parameters.values()]

    @wraps(function)
    def command(**values: Any) -> None:
        for name, kind in groups.items():
            values[name] = kind(**{field.name: values.pop(field.name) for field in fields(kind)})
        try:
            raise Finished(function(**values))
        except EOFError as error:  # Typer would take it for the end of a prompt, and exit 1.
            raise RuntimeError(f"unexpected end of data: {error}") from error

    signature = inspect.Signature([p.replace(kind=p.KEYWORD_ONLY) for p in flat])
    command.__signature__ = signature  # type: ignore[attr-defined]
    command.__annotations__ = {p.name: p.annotation for p in flat}
    return command
