"""One table of results as text, Markdown, LaTeX, HTML or CSV. Names stay text in each."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate

from markupsafe import Markup

from .svg import tag

_LATEX = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    # At the start of a row these would be read as arguments of the line break before it.
    "[": "{[}",
    "*": "{*}",
    **{sign: "\\" + sign for sign in "&%$#_{}"},
}
_NUMBER = re.compile(r"-|failed|-?\d+(\.\d+)?(e-\d+|/\d+( failed)?)?")


def percent_over(value: float | None, reference: float | None) -> float | None:
    """By how many percent `value` exceeds `reference`, where that is defined."""
    if value is None or reference is None or (value and not reference):
        return None
    return 100 * (value - reference) / reference if reference else 0.0


def number(value: float | None, places: int = 2) -> str:
    """A cell for a number that may be missing. Rounding never gives a negative zero."""
    return "-" if value is None else f"{value:z.{places}f}"


def markdown_text(words: str) -> str:
    """The words, with nothing that Markdown would act on."""
    return re.sub(r"([\\`*_\[\]<>|&~$])", r"\\\1", _one_line(words))


def _latex_text(words: str) -> str:
    return "".join(_LATEX.get(letter, letter) for letter in _one_line(words))


def _one_line(words: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", words)


@dataclass(frozen=True)
class Table:
    """Formatted cells. The first column holds names. `groups` are titles over so many columns."""

    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    groups: Sequence[tuple[str, int]] = ()

    def text(self) -> str:
        """For a terminal. A group's title stands over its first column."""
        headers = list(map(_one_line, self.headers))
        if self.groups:
            titles = [_one_line(t) * (k == 0) for t, size in self.groups for k in range(size)]
            headers = [f"{title}\n{header}" for title, header in zip(titles, headers, strict=True)]
        return self._render("simple", _one_line, headers)

    def markdown(self) -> str:
        """A pipe table."""
        titles = [t for t, size in self.groups for _ in range(size)] or [""] * len(self.headers)
        headers = [f"{t} {header}".lstrip() for t, header in zip(titles, self.headers, strict=True)]
        return self._render("pipe", markdown_text, list(map(markdown_text, headers)))

    def latex(self) -> str:
        """A `tabular` that needs no package."""
        table = self._render("latex_raw", _latex_text, list(map(_latex_text, self.headers)))
        if not self.groups:
            return table
        spans = (rf"\multicolumn{{{size}}}{{c}}{{{_latex_text(t)}}}" for t, size in self.groups)
        return table.replace("\\hline\n", "\\hline\n " + " & ".join(spans) + " \\\\\n", 1)

    def html(self) -> Markup:
        """For a page or a notebook."""
        edges = set(accumulate(size for _, size in self.groups))
        styles = [
            {"style": f"text-align: {side}", "class_": "group" if k in edges else None}
            for k, side in enumerate(self._sides())
        ]

        def row(kind: str, cells: Sequence[str]) -> Markup:
            return tag(
                "tr", *(tag(kind, c or " ", **s) for c, s in zip(cells, styles, strict=True))
            )

        titles = [
            tag(
                "th",
                title or " ",
                colspan=size,
                style="text-align: center",
                class_="group" if title else None,
            )
            for title, size in self.groups
        ]
        head = tag("thead", *[tag("tr", *titles)] * bool(titles), row("th", self.headers))
        return tag("table", head, tag("tbody", " ", *(row("td", cells) for cells in self.rows)))

    def _sides(self) -> list[str]:
        return [
            "right" if k and all(_NUMBER.fullmatch(row[k]) for row in self.rows) else "left"
            for k in range(len(self.headers))
        ]

    def _render(self, style: str, escape: Callable[[str], str], headers: list[str]) -> str:
        from tabulate import tabulate

        rows = [list(map(escape, row)) for row in self.rows]
        align = self._sides() if rows else None
        return tabulate(rows, headers, tablefmt=style, disable_numparse=True, colalign=align)


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """CSV in which text that a spreadsheet would run as a formula starts with an apostrophe."""
    file = io.StringIO()
    csv.writer(file).writerows(map(_csv_cell, row) for row in rows)
    return file.getvalue()


def _csv_cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str) and re.match(r"\s*[=+\-@]|[\t\r]", value):
        return f"'{value}"
    return value
