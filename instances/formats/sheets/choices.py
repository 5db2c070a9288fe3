"""What the user has said about reading the tables: on the command line or in a `columns` sheet."""

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from ...errors import Fault, input_error, warn
from ..document import Document
from .cells import as_name
from .storage.grid import Grid
from .units import folded

_IGNORE = ("ignore", "ignored", "skip", "")
_HEADINGS = ("column", "header", "heading")


@dataclass
class Choices:
    """`columns` gives headers their fields, or None to ignore them. `used` are those that matched.

    A header written `orders:Weight` holds for that sheet alone.
    """

    columns: dict[str, str | None] = field(default_factory=dict)
    ignored_sheets: tuple[str, ...] = ()
    date: datetime.date | None = None
    used: set[str] = field(default_factory=set)

    @classmethod
    def of(
        cls,
        columns: Mapping[str, str] | Iterable[str] | None,
        ignore_columns: Iterable[str] | None,
        ignore_sheets: Iterable[str] | None,
        date: datetime.date | str | None,
    ) -> "Choices":
        """The choices in the keywords of `read_instance`."""
        stated = columns if isinstance(columns, Mapping) else dict(map(_pair, _listed(columns)))
        ignored = dict.fromkeys(_listed(ignore_columns))
        return cls({**stated, **ignored}, _listed(ignore_sheets), _day(date))

    def matching(self, sheet: str, *spellings: str) -> list[str]:
        """The stated headers that name a column, those with its sheet first."""
        own = [folded(text) or text for text in spellings if text]
        qualified = [folded(sheet) + text for text in own]
        found = [text for text in self.columns if ":" in text and folded(text) in qualified]
        return found + [text for text in self.columns if (folded(text) or text) in own]

    def ignores(self, grid: Grid) -> bool:
        """Whether a sheet or a file is to be left unread."""
        return not {folded(grid.name), folded(grid.label)}.isdisjoint(
            map(folded, self.ignored_sheets)
        )

    def add_sheet(self, grid: Grid, document: Document) -> None:
        """Take in a `columns` sheet: on each row perhaps a sheet, then a header and its field."""
        given = set(map(folded, self.columns))
        for position, (number, row) in enumerate(grid.rows):
            cells = [as_name(c) for c in row if isinstance(c, str | int | float)]
            if position < 2 and any(folded(cell) in _HEADINGS for cell in cells[:-1]):
                continue
            if len(cells) not in (2, 3):
                if position:
                    message = "expected a header, and beside it a field or the word ignore"
                    document.faults.append(Fault(grid.place(number), message))
            elif folded(header := ":".join(cells[:-1])) not in given:
                self.columns[header] = None if folded(cells[-1]) in _IGNORE else cells[-1]

    def check_used(self, document: Document) -> None:
        """A field for a column that is not there would leave the real column misread."""
        for header, meaning in self.columns.items():
            if header in self.used:
                continue
            if meaning is None:
                warn(document.source, f"there is no column {header!r} to ignore.")
            else:
                message = (
                    f"no table has both a column {header!r} and a field {meaning!r}; "
                    "`stowroute convert` writes a workbook with every field"
                )
                document.faults.append(Fault(f'--column "{header}={meaning}"', message))


def _listed(values: Iterable[str] | None) -> tuple[str, ...]:
    return (values,) if isinstance(values, str) else tuple(values or ())


def _pair(text: str) -> tuple[str, str]:
    header, _, meaning = (part.strip() for part in text.rpartition("="))
    if not header or not meaning:
        raise input_error(
            "--column", f'found {text!r}; expected HEADER=FIELD, as in "Kilos=weight"'
        )
    return header, meaning


def _day(date: datetime.date | str | None) -> datetime.date | None:
    if not isinstance(date, str):
        return date.date() if isinstance(date, datetime.datetime) else date
    try:
        return datetime.date.fromisoformat(date)
    except ValueError as error:
        raise input_error("--date", f"found {date!r}; expected YYYY-MM-DD") from error
