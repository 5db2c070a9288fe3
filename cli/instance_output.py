"""Writing an instance, as `convert` and `generate` both do."""

from pathlib import Path
from typing import Annotated

from .. import instances
from ..instances.writing import TextFormat
from . import options as o
from .status import Exit
from .terminal import show, show_json

Output = Annotated[Path, o.output_option("The instance to write: .json, .xlsx or .vrp.")]


def deliver_instance(
    problem: instances.Problem, output: Path, as_json: bool, format: TextFormat | None = None
) -> Exit:
    """Write the instance and say what it holds."""
    output = instances.write_instance(problem, output, format=format)
    sizes = {
        "customers": len(problem.customers),
        "depots": len(problem.depots),
        "pieces": sum(item.quantity for c in problem.customers for item in c.items),
    }
    if as_json:
        show_json({"output": str(output), "instance": problem.name, **sizes})
    else:
        counts = ", ".join(f"{what}: {count:,}" for what, count in sizes.items())
        show(f"Wrote {output} ({counts}; rounding: {problem.travel.rounding}).")
    return Exit.DONE
