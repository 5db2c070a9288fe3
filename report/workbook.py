"""The sheets of a plan's workbook that are printed: one for the drivers and one for the loaders."""

from openpyxl import Workbook

from ..instances import Plan, Problem
from ..instances.errors import warn
from ..instances.formats.sheets.grids import workbook_bytes
from ..instances.formats.sheets.plan_sheets import DRIVERS, LOADERS
from ..verify import audit
from .summary import route_views, with_own_pages
from .workbook_drivers import add_drivers
from .workbook_loaders import add_loaders
from .workbook_pages import fit_to_width
from .workbook_shapes import with_shapes


def with_printed_sheets(book: Workbook, problem: Problem, plan: Plan) -> bytes:
    """The file of `book`, with a page for each route on each of the two sheets."""
    for table in book.worksheets:
        fit_to_width(table)
    views = [view for view in route_views(problem, plan, audit(problem, plan)) if view.customers]
    if len(paged := with_own_pages(views)) < len(views):
        warn(
            problem.name,
            f"only {len(paged):,} of the {len(views):,} routes get pages to print; "
            "the tables hold them all.",
        )
    if paged:
        add_drivers(book.create_sheet(DRIVERS), problem, paged)
    loaded = [view for view in paged if view.facts.area or view.facts.axle_loads]
    if not loaded:
        return workbook_bytes(book)
    shapes = add_loaders(book.create_sheet(LOADERS), problem, loaded)
    return with_shapes(workbook_bytes(book), len(book.worksheets), shapes)
