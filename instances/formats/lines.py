"""Reading the line-by-line benchmark formats."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from ..errors import Fault, input_error
from .document import Document, shown

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?", re.ASCII)


def is_number(word: str) -> bool:
    """Whether the word is a plain decimal number."""
    return _NUMBER.fullmatch(word) is not None


@dataclass(frozen=True)
class Line:
    """A line that is not blank."""

    number: int
    text: str

    @property
    def where(self) -> str:
        """Its place, for a message."""
        return f"line {self.number}"

    @property
    def words(self) -> list[str]:
        """Its text, split at white space."""
        return self.text.split()


def lines_of(text: str) -> Iterator[Line]:
    """The lines that are not blank, without the space around them."""
    for number, match in enumerate(re.finditer(r"^.*$", text, re.MULTILINE), 1):
        if stripped := match[0].strip():
            yield Line(number, stripped)


class Reader:
    """Takes lines one by one. A bad row is noted in the document, and reading goes on."""

    def __init__(self, text: str, source: str) -> None:
        self.document = Document(source)
        self.rest = lines_of(text)

    def line(self, expected: str) -> Line:
        """The next line."""
        if (line := next(self.rest, None)) is None:
            self.complain("end of file", f"expected {expected}; is the file cut off?")
            self.document.stop_on_faults()
        assert line is not None
        return line

    def complain(self, where: str, message: str) -> None:
        """Note a fault."""
        self.document.faults.append(Fault(where, message))

    def numbers(self, line: Line, names: str, is_open: bool = False) -> list[Decimal] | None:
        """One number for each of the comma-separated `names`, or more if the row `is_open`."""
        words, fields = line.words, names.split(", ")
        bad = [(k, word) for k, word in enumerate(words) if not is_number(word)]
        for k, word in bad[:3]:
            field = fields[k] if k < len(fields) else f"value {k + 1}"
            self.complain(f"{line.where}, {field}", f"found {shown(word)}; expected a number")
        if not bad and (len(words) < len(fields) or (len(words) > len(fields) and not is_open)):
            self.complain(line.where, f"found {len(words)} values; expected {len(fields)}: {names}")
            return None
        return None if bad else [Decimal(word) for word in words]

    def header(self, line: Line, names: str) -> list[Decimal]:
        """Like `numbers`, for a row without which the rest cannot be read."""
        values = self.numbers(line, names)
        self.document.stop_on_faults()
        return values or []

    def count(self, value: Decimal, what: str, line: Line, most: int) -> int:
        """A stated number of rows or vehicles."""
        if value != value.to_integral_value() or not 0 <= value <= most:
            message = (
                f"found {shown(value)} {what}; expected a whole number up to the limit of {most:,}"
            )
            raise input_error(self.document.source, message, line.where)
        return int(value)

    def expect_node(self, value: Decimal, expected: int, line: Line) -> None:
        """Rows are numbered in order, which shows up one that is lost or doubled."""
        if value != expected:
            self.complain(line.where, f"found node {shown(value)}; expected node {expected}")
            self.document.stop_on_faults()
