"""The command `inspect`."""

from dataclasses import asdict

from ..instances.inspection import inspect_instance
from ..report.inspection import inspection_document, inspection_text
from . import options as o
from .status import Exit
from .terminal import show, show_json


def inspect(instance: o.InstancePath, overrides: o.Overrides, as_json: o.AsJson = False) -> Exit:
    """Show what was understood of an instance: columns, units, totals, rules and warnings."""
    inspection = inspect_instance(instance, **asdict(overrides))
    if as_json:
        show_json(inspection_document(inspection))
    else:
        show(inspection_text(inspection))
    return Exit.DONE
