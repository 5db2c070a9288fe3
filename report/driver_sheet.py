"""What a driver needs to know at each stop."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from ..instances import Customer, Item
from ..verify.findings import Visit
from .pieces import ShownPiece
from .summary import RouteView, window_text


@dataclass(frozen=True)
class Call:
    """One stop. `goods` pairs each item with its pieces' numbers on the loader's sheet."""

    stop: int
    customer: Customer
    visit: Visit | None
    window: str
    goods: tuple[tuple[Item, list[str]], ...]
    is_late: bool
    has_road: bool


def calls_of(view: RouteView, pieces: Sequence[ShownPiece], is_clock: bool) -> list[Call]:
    """The stops that are customers, numbered as in the plan. An unknown vehicle has no times."""
    turns = defaultdict(list)
    for shown in pieces:
        turns[shown.piece.item.id].append(shown.turn)
    schedule = view.facts.schedule
    return [
        Call(
            stop,
            customer,
            schedule.visits[k] if schedule else None,
            window_text(customer.ready, customer.due, is_clock),
            tuple((item, _ranges(turns[item.id])) for item in customer.items),
            customer.id in view.late,
            k not in view.roadless,
        )
        for k, (stop, customer) in enumerate(zip(view.positions, view.customers, strict=True))
    ]


def _ranges(numbers: Sequence[int]) -> list[str]:
    """As in "1-3" and "7"."""
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda at: at[1] - at[0])]
    return [f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs]
