"""A heuristic's result beside an exact engine's, and the table of such pairs."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..instances import Plan
from ..instances.display import Drawn
from .costs import cost_of
from .result_table import Table, number, percent_over
from .validation import Kind


@dataclass(frozen=True)
class Comparison(Drawn):
    """Two results for one instance. `verified`: there is a plan, and each passed the audit.

    `failure` is the kind of an outside solver's failure; `heuristic.reason` then explains it.
    `missing` counts, for each of the two plans, the customers without a prize that it leaves out.
    """

    instance: str
    heuristic: Plan
    exact: Plan
    verified: bool
    failure: Kind | None = None
    missing: tuple[int, int] = (0, 0)

    def __repr__(self) -> str:
        kind = "gap" if self.exact.status == "optimal" else "gap at most"
        gap = "gap unknown" if self.gap is None else f"{kind} {number(self.gap)}%"
        costs = f"{number(cost_of(self.heuristic))} against {number(cost_of(self.exact))}"
        return f"<Comparison {self.instance!r}: {costs}, {self.failure or gap}>"

    @property
    def gap(self) -> float | None:
        """Percent over the lower bound: the true gap if `exact` is optimal, else a ceiling.

        Plans that serve different numbers of customers have none.
        """
        if self.missing[0] != self.missing[1]:
            return None
        return percent_over(cost_of(self.heuristic), self.exact.lower_bound)

    def document(self) -> dict[str, object]:
        """The row of `compare --json`."""
        failure = {"failure": self.failure, "reason": self.heuristic.reason} if self.failure else {}
        missing = {"missing": self.missing[0], "exact_missing": self.missing[1]}
        return {
            "instance": self.instance,
            "heuristic": cost_of(self.heuristic),
            "exact": cost_of(self.exact),
            "status": self.exact.status,
            "lower_bound": self.exact.lower_bound,
            "gap": self.gap,
            "verified": self.verified,
            "cost": cost_of(self.heuristic),
            "distance": self.heuristic.distance,
            **(missing if any(self.missing) else {}),
            **failure,
        }


def comparison_text(comparisons: Sequence[Comparison]) -> str:
    """The table of `compare`, and why an instance has no plan or no gap."""
    return "\n\n".join([comparison_table(comparisons).text(), *reasons(comparisons)])


def comparison_table(comparisons: Sequence[Comparison]) -> Table:
    """A row for each instance."""
    headers = ("Instance", "Heuristic", "Exact", "Lower bound", "Gap %", "Gap is", "Status")
    rows = [
        (
            c.instance,
            number(cost_of(c.heuristic)),
            number(cost_of(c.exact)),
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
    """Why a side has no plan, and whom partial plans leave out."""
    lines = (
        f"{c.instance}: {plan.reason}"
        for c in comparisons
        for plan in (c.heuristic, c.exact)
        if plan.reason and plan.distance is None
    )
    return [*dict.fromkeys(lines), *(_shortfall(c) for c in comparisons if any(c.missing))]


def _shortfall(row: Comparison) -> str:
    sides = zip(("heuristic", "exact"), (row.heuristic, row.exact), row.missing, strict=True)
    counts = ", ".join(f"{side} {n}" for side, plan, n in sides if plan.distance is not None)
    caveat = " Their costs do not compare." * (row.missing[0] != row.missing[1])
    return f"{row.instance}: customers without a prize left out: {counts}.{caveat}"
