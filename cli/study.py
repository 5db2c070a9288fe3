"""The command `study`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .. import workflows
from ..report.study_page import check_study_output, write_study
from ..report.study_tables import study_text
from . import options as o
from .status import Exit
from .terminal import show, show_json, tell


def study(
    campaigns: Annotated[
        list[Path], Argument(metavar="CAMPAIGN_DIR...", help="Folders that bench --out wrote.")
    ],
    output: Annotated[
        list[Path] | None,
        o.output_option("Write the page (.html) or the table (.tex, .csv, .md). Repeatable."),
    ] = None,
    best_known: Annotated[
        Path | None, Option(metavar="PATH", help="A CSV file of costs, or a campaign's folder.")
    ] = None,
    as_json: o.AsJson = False,
) -> Exit:
    """Set campaigns side by side: gaps, wins, significance and performance profiles."""
    for path in output or ():
        check_study_output(path, [*campaigns, *filter(None, [best_known])])
    result = workflows.study(campaigns, best_known=best_known)
    for path in output or ():
        tell(f"Wrote {write_study(result, path)}")
    if as_json:
        show_json(result.document())
    else:
        show(study_text(result))
    return Exit.DONE
