"""The command `convert`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..instances.writing import TextFormat, check_instance_output
from . import options as o
from .instance_output import Output, deliver_instance
from .status import Exit


def convert(
    source: Annotated[Path, Argument(metavar="SOURCE", help="An instance in any format.")],
    output: Output,
    overrides: o.Overrides,
    format: Annotated[
        TextFormat | None, Option(help="[default: by the suffix; .txt is 2l-cvrp, .vrp vrplib]")
    ] = None,
    as_json: o.AsJson = False,
) -> Exit:
    """Write an instance as JSON, a workbook, 2L-CVRP text or VRPLIB."""
    check_instance_output(output, [source])
    if format is None and output.suffix.lower() == ".txt":
        format = "2l-cvrp"
    return deliver_instance(overrides.read(source), output, as_json, format)
