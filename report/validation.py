"""What `validate` found, as values and as text."""

import math
import textwrap
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import Literal

from ..instances import Plan, Problem
from ..instances.display import Drawn, counted
from ..verify import Audit
from .costs import cost_of
from .result_table import Table

Kind = Literal["violation", "no_plan", "gap", "crash", "timeout"]

_WIDTH = 100
_SHOWN_LINES = 8  # of the solver's output


@dataclass(frozen=True, kw_only=True)
class Failure(Drawn):
    """`count` cases that failed in one way, and the smallest `problem` found that does.

    `plan` is the solver's, with the loads that were found for it. `output` is the end of what the
    solver printed, `instance` the saved problem, and `repeat` the line that repeats it.
    """

    kind: Kind
    rules: tuple[str, ...]
    problem: Problem
    message: str
    count: int
    optimum: Plan
    plan: Plan | None = None
    audit: Audit | None = None
    output: str = ""
    instance: Path | None = None
    repeat: str = ""

    @property
    def name(self) -> str:
        """The kind and the rules."""
        return "-".join((self.kind, *self.rules))

    def __repr__(self) -> str:
        return f"<Failure {headline(self)}>"

    def document(self) -> dict[str, object]:
        """The entry of `validate --json`."""
        return {
            "kind": self.kind,
            "rules": list(self.rules),
            "instance": None if self.instance is None else str(self.instance),
            "count": self.count,
            "customers": len(self.problem.customers),
            "message": self.message,
            "optimum": cost_of(self.optimum),
            "output": self.output,
            "repeat": self.repeat,
        }


@dataclass(frozen=True, kw_only=True)
class Validation(Drawn):
    """`cases` were run: fewer than `requested` if the solver kept timing out.

    `tested` counts, for each rule, the cases whose optimum it was shown to change. `gaps` has the
    percent over the optimum of each valid plan. In `undecided` cases a floor was not decided.
    """

    cases: int
    failures: tuple[Failure, ...]
    requested: int
    seed: int
    features: tuple[str, ...]
    tested: Mapping[str, int]
    gaps: tuple[float, ...]
    undecided: int

    def __repr__(self) -> str:
        names = ", ".join(failure.name for failure in self.failures)
        return f"<Validation: {counted(self.cases, 'case')}, failures: {names or 'none'}>"

    def __str__(self) -> str:
        parts = [tested_table(self).text()] if self.tested else []
        return "\n\n".join([*parts, *map(_failure_text, self.failures), "\n".join(totals(self))])

    def document(self) -> dict[str, object]:
        """The output of `validate --json`."""
        is_finite = bool(self.gaps) and max(self.gaps) < math.inf
        return {
            "cases": self.cases,
            "failures": [failure.document() for failure in self.failures],
            "seed": self.seed,
            "features": list(self.features),
            "tested": dict(self.tested),
            "valid": len(self.gaps),
            "optimal": self.gaps.count(0),
            "undecided": self.undecided,
            "mean_gap": fmean(self.gaps) if is_finite else None,
            "worst_gap": max(self.gaps) if is_finite else None,
        }


def headline(failure: Failure) -> str:
    """The kind, how often it came, and how small it got."""
    rules = f" ({', '.join(failure.rules)})" if failure.rules else ""
    smallest = counted(len(failure.problem.customers), "customer")
    return f"{failure.kind}{rules}: {counted(failure.count, 'case')}, the smallest with {smallest}"


def tested_table(result: Validation) -> Table:
    """How many cases tested each rule."""
    rows = [(name, str(count)) for name, count in result.tested.items()]
    return Table(("Rule", "Cases that test it"), rows)


def totals(result: Validation) -> list[str]:
    """The closing sentences."""
    failed, gaps = sum(failure.count for failure in result.failures), result.gaps
    lines = [f"{failed} of {counted(result.cases, 'case')} failed (seed {result.seed})."]
    if gaps:
        lines.append(
            f"Valid plans: {len(gaps)}, of which {gaps.count(0)} optimal. Gap to the optimum: mean "
            f"{fmean(gaps):.2f}%, worst {max(gaps):.2f}%."
        )
    if result.undecided:
        lines.append(f"Not judged, because a floor could not be decided: {result.undecided}.")
    if result.cases < result.requested:
        lines.append(f"Stopped short of {result.requested} cases: the solver kept timing out.")
    if untested := [name for name, count in result.tested.items() if not count]:
        lines.append(f"No case tested: {', '.join(untested)}.")
    return lines


def _failure_text(failure: Failure) -> str:
    lines = textwrap.wrap(failure.message, _WIDTH - 2)
    for title, plan in (("Solver", failure.plan), ("Optimum", failure.optimum)):
        if plan is not None:
            routes = "; ".join(f"{r.vehicle}: {' > '.join(r.stops)}" for r in plan.routes)
            cost = "" if cost_of(plan) is None else f" ({cost_of(plan):.2f})"
            lines.append(f"{title}: {routes or 'no routes'}{cost}")
    lines += [f"| {line[:_WIDTH]}" for line in failure.output.splitlines()[-_SHOWN_LINES:]]
    if failure.instance is not None:
        lines.append(f"Files: {failure.instance.parent}")
    lines.append(f"Repeat: {failure.repeat}")
    return "\n  ".join([f"FAILED {headline(failure)}", *lines])
