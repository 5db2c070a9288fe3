"""Refusing a table of orders that is over a limit, while it is still being read."""

from contextlib import suppress

from ...errors import input_error
from ...limits import MAX_CUSTOMERS, MAX_ORDER_LINES, MAX_PIECES
from .choices import Choices
from .columns import ORDERS
from .roles import ORDER_ROLES, is_unnamed, role_of
from .storage.grid import Grid, cell_at
from .tables import find_table
from .totals import is_named_total


class SizeGuard:
    """A `Watch` that counts customers and pieces. It looks at each row once."""

    def __init__(self, source: object, choices: Choices) -> None:
        self._source, self._choices = source, choices
        self._grid: Grid | None = None
        self._customer: int | None = None  # the positions of the two columns
        self._quantity: int | None = None
        self._has_sizes = False
        self._customers: set[object] = set()
        self._num_seen = self._num_titles = 0
        self._num_pieces = 0.0

    def __call__(self, grid: Grid, num_rows: int) -> None:
        # With a date, most rows may be of other days.
        if self._choices.date or self._choices.ignores(grid):
            return
        if role_of(grid) not in ORDER_ROLES and not is_unnamed(grid):
            return
        if grid is not self._grid:
            self._begin(grid)
        if self._customer is None:
            return
        for _, cells in grid.rows[self._num_seen :]:
            if cell_at(cells, self._customer) is None or is_named_total(cells):
                continue
            quantity = 1.0
            if self._quantity is not None:
                with suppress(TypeError, ValueError):
                    quantity = float(cell_at(cells, self._quantity))
            self._num_pieces += quantity * self._has_sizes
            if quantity:
                self._customers.add(cell_at(cells, self._customer))
        self._num_seen = len(grid.rows)
        num_lines = max(num_rows, self._num_seen) - self._num_titles
        if len(self._customers) > MAX_CUSTOMERS:
            self._refuse(grid, f"{len(self._customers):,} customers or more", MAX_CUSTOMERS)
        if self._num_pieces > MAX_PIECES:
            self._refuse(grid, f"{self._num_pieces:,.0f} pieces or more", MAX_PIECES)
        if num_lines > MAX_ORDER_LINES:
            self._refuse(grid, f"{num_lines:,} order lines or more", MAX_ORDER_LINES)

    def _begin(self, grid: Grid) -> None:
        table = find_table(grid, ORDERS, Choices(self._choices.columns))
        self._grid = grid
        self._num_seen = self._num_titles = len(grid.rows) - len(table.rows)
        self._customer, self._quantity = (
            table.used[key][0].k if key in table.used else None for key in ("customer", "quantity")
        )
        self._has_sizes = table.has("length", "pallet_type")
        self._customers, self._num_pieces = set(), 0.0

    def _refuse(self, grid: Grid, found: str, limit: int) -> None:
        message = f"has {found}; the limit is {limit:,}. Divide it, or pick a day with --date"
        raise input_error(self._source, message, grid.label)
