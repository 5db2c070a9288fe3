"""The command `generate`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from .. import instances
from ..instances.errors import input_error
from ..instances.writing import check_instance_output
from . import options as o
from .instance_output import Output, deliver_instance
from .status import Exit


def generate(
    output: Output,
    overrides: o.Overrides,
    customers: Annotated[int | None, Option(metavar="N", help="How many. [default: 25]")] = None,
    depots: Annotated[int, Option(metavar="N", help="How many, in all.")] = 2,
    source: Annotated[
        Path | None, Option("--from", metavar="INSTANCE", help="Extend this one-depot instance.")
    ] = None,
    seed: o.Seed = 0,
    as_json: o.AsJson = False,
) -> Exit:
    """Make a solvable instance with several depots and time windows."""
    check_instance_output(output, [source] if source else [])
    if source is None and overrides.rounding:
        raise input_error("--rounding", "applies to --from; give it to the command that solves")
    if overrides.unlimited_fleet:
        raise input_error("--unlimited-fleet", "generate sets a fleet of its own; leave it out")
    base = overrides.read(source) if source else None
    problem = instances.generate(num_customers=customers, num_depots=depots, base=base, seed=seed)
    # The witness of a random instance is loaded under the strictest rules, so it holds under all.
    problem = problem.with_overrides(unloading=overrides.unloading, rotation=overrides.rotation)
    return deliver_instance(problem, output, as_json)
