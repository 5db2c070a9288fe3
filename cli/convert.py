"""The command `convert`."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from ..instances.writing import check_instance_output
from . import options as o
from .instance_output import Output, deliver_instance
from .status import Exit


def convert(
    source: Annotated[Path, Argument(metavar="SOURCE", help="An instance in any format.")],
    output: Output,
    overrides: o.Overrides,
    as_json: o.AsJson = False,
) -> Exit:
    """Write an instance as JSON or as a workbook."""
    check_instance_output(output, [source])
    return deliver_instance(overrides.read(source), output, as_json)
