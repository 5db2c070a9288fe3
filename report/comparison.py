"""A heuristic's result beside an exact engine's, and the table of such pairs."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..instances import Plan
from ..instances.display import Drawn
from .result_table import Table, number, percent_over
from .validation import Kind


@dataclass(frozen=True)
class Comparison(Drawn):
    """Two results for one instance. `verified`: there is a plan, and each passed the audit.

    `failure` is the kind of an outside solver's failure; `heuristic.reason` then explains it.
    """

    instance: str
    heuristic: Plan
    exact: Plan
    verified: bool
    failure: Kind | None = None

    def __repr__(self) -> str:
        kind = "gap" if self.exact.status == "optimal" else "gap at most"
        gap = "gap unknown" if self.gap is None else f"{kind} {number(self.gap)}%"
        costs = f"{number(self.heuristic.distance)} against {number(self.exact.distance)}"
        return f"<Comparison {self.instance!r}: {costs}, {self.failure or gap}>"

    @property
    def gap(self) -> float | None:
        """Percent over the lower bound: the true gap if `exact` is optimal, else a ceiling."""
        return percent_over(self.heuristic.distance, self.exact.lower_bound)

    def document(self) -> dict[str, object]:
        """The row of `compare --json`."""
        failure = {"failure": self.failure, "reason": self.heuristic.reason} if self.failure else {}
        return {
            "instance": self.instance,
            "heuristic": self.heuristic.distance,
            "exact": self.exact.distance,
            "status": self.exact.status,
            "lower_bound": self.exact.lower_bound,
            "gap": self.gap,
            "verified": self.verified,
            **failure,
        }


def comparison_text(comparisons: Sequence[Comparison]) -> str:
    """The table of `compare`, and why an instance has no plan."""
    return "\n\n".join([comparison_table(comparisons).text(), *reasons(comparisons)])


def comparison_table(comparisons: Sequence[Comparison]) -> Table:
    """A row for each instance."""
    headers = ("Instance", "Heuristic", "Exact", "Lower bound", "Gap %", "Gap is", "Status")
    rows = [
        (
            c.instance,
            number(c.heuristic.distance),
            number(c.exact.distance),
            number(c.exact.lower_bound),
            number(c.gap),
            "-" if c.gap is None else "true" if c.exact.status == "optimal" else "a ceiling",
            c.exact.status or "-",
            "passed" if c.verified else "failed" if c.failure == "violation" else "-",
        )
        for c in comparisons
    ]
    return Table((*headers, "Audit"), rows)


def reasons(comparisons: Sequence[Comparison]) -> list[str]:
    """Why a side has no plan."""
    lines = (
        f"{c.instance}: {plan.reason}"
        for c in comparisons
        for plan in (c.heuristic, c.exact)
        if plan.reason and plan.distance is None
    )
    return list(dict.fromkeys(lines))
