"""The drivers' sheet of a workbook: where to be when, and what comes off there."""

from collections.abc import Sequence

from openpyxl.worksheet.worksheet import Worksheet

from ..instances import Customer, Item, Problem
from ..instances.display import counted
from ..instances.values import format_time, plain
from .summary import RouteView
from .workbook_pages import FONT_SIZES, PAGE_HEIGHT, Pages, Row, heading

_COLUMNS = {"Stop": 5, "Arrive": 10, "Window": 12, "Customer": 29, "Unload": 30, "Notes": 22}
_ITEMS_IN_A_ROW = 12  # A row can be neither taller than a page nor divided between two.


def add_drivers(sheet: Worksheet, problem: Problem, views: Sequence[RouteView]) -> None:
    """A page for each route. One that is too long even in small print runs on."""
    pages = Pages(sheet, f"Driver's sheet: {problem.name}", list(_COLUMNS.values()))
    for view in views:
        top = [pages.route_title(view), pages.line(_outline(problem, view)), *pages.alerts(view)]
        stops = _stops(problem, view)
        for size in FONT_SIZES:
            columns = heading(list(_COLUMNS), size)
            rows = [Row(texts, size, is_ruled=True) for texts in stops]
            if pages.height(*top, columns, *rows) <= PAGE_HEIGHT:
                break
        pages.start_page([*top, columns])
        pages.flow(rows, [pages.route_title(view, is_continued=True), columns])
    pages.finish()


def _outline(problem: Problem, view: RouteView) -> str:
    pieces = sum(item.quantity for customer in view.customers for item in customer.items)
    parts = [counted(len(view.customers), "stop"), *[counted(pieces, "piece")] * bool(pieces)]
    text = f"{', '.join(parts)}, weight {view.weight}, distance {view.distance}."
    if view.vehicle is None or (schedule := view.facts.schedule) is None:
        return text
    start, end = (
        format_time(t, problem.has_clock_times) for t in (schedule.departure, schedule.back)
    )
    ending = f"back at {end}" if view.vehicle.returns else f"ends at the last stop at {end}"
    unit = "" if problem.has_clock_times else " Times are minutes."
    return f"Leave {view.vehicle.depot} at {start}; {ending}.{unit}\n{text}"


def _stops(problem: Problem, view: RouteView) -> list[list[str]]:
    is_clock, schedule, rows = problem.has_clock_times, view.facts.schedule, []
    for k, customer in enumerate(view.customers):
        arrival = ""
        if schedule is not None:
            visit = schedule.visits[k]
            arrival, start = (format_time(t, is_clock) for t in (visit.arrival, visit.start))
            arrival += f"\nstart {start}" * (start != arrival)
        has_name = customer.name and customer.name != customer.id
        name = f"{customer.name} ({customer.id})" if has_name else customer.id
        place = "\n".join(filter(None, (name, customer.address)))
        goods = [_goods(item) for item in customer.items]
        goods += [f"Weight {plain(customer.total_weight)}"] * bool(customer.total_weight)
        first, *more = [
            "\n".join(goods[n : n + _ITEMS_IN_A_ROW]) for n in range(0, len(goods), _ITEMS_IN_A_ROW)
        ] or [""]
        window = _window(customer, is_clock)
        rows.append([str(k + 1), arrival, window, place, first, customer.note or ""])
        rows += [["", "", "", "", text, ""] for text in more]
    return rows


def _window(customer: Customer, is_clock: bool) -> str:
    ready = format_time(customer.ready, is_clock)
    if customer.due is None:
        return f"from {ready}" if customer.ready else ""
    due = format_time(customer.due, is_clock)
    return f"{ready}-{due}" if customer.ready else f"by {due}"


def _goods(item: Item) -> str:
    remarks = [item.name, "fragile" if item.fragile else None, item.note]
    return ", ".join(filter(None, (f"{item.quantity} × {item.id}", *remarks)))
