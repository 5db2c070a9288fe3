"""The runs of a campaign, summed up per instance."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from ..instances.display import Drawn, counted
from .campaign_chart import chart
from .result_table import Table, csv_text, number, percent_over


@dataclass(frozen=True)
class Run(Drawn):
    """One instance with one seed. `status` is a plan's, or `failed`; `reason` explains no plan.

    `trace` holds (seconds, cost) at each improvement. `cost` is by default the `distance`.
    `missing` counts the customers without a prize whom a partial plan leaves out. A run has a
    `best_known` cost only if that is for as many.
    """

    instance: str
    seed: int
    status: str
    distance: float | None
    lower_bound: float | None
    best_known: float | None
    seconds: float
    is_record: bool = False
    record_path: Path | None = None
    reason: str | None = None
    trace: tuple[tuple[float, float], ...] = ()
    cost: float | None = None
    missing: int = 0

    def __post_init__(self) -> None:
        if self.cost is None:
            object.__setattr__(self, "cost", self.distance)

    def __repr__(self) -> str:
        word = "distance" if self.cost == self.distance else "cost"
        cost = f", {word} {result_text(self)}" if self.verified else ""
        return f"<Run {self.instance!r}, seed {self.seed}: {self.status}{cost}>"

    @property
    def verified(self) -> bool:
        """Whether it has a plan that passed the audit. No other run has a cost."""
        return self.distance is not None

    @property
    def gap(self) -> float | None:
        """Percent over the best-known cost."""
        return percent_over(self.cost, self.best_known)

    def document(self) -> dict[str, object]:
        """The row of `bench --json`."""
        return {
            "instance": self.instance,
            "seed": self.seed,
            "distance": self.distance,
            "best_known": self.best_known,
            "gap": self.gap,
            "seconds": self.seconds,
            "verified": self.verified,
            "status": self.status,
            "lower_bound": self.lower_bound,
            "record": self.is_record,
            "reason": self.reason,
            "cost": self.cost,
            "missing": self.missing if self.verified else None,
        }


class Runs(tuple[Run, ...], Drawn):
    """The result of `bench`: a tuple that is brief at a prompt and a table in a notebook."""

    __slots__ = ()

    def __repr__(self) -> str:
        instances = counted(len({run.instance for run in self}), "instance")
        valid = sum(run.verified for run in self)
        return f"<{counted(len(self), 'run')} on {instances}, {valid} with a valid plan>"


def result_text(run: Run) -> str:
    """The cost, which says little without the number of customers that are missing."""
    return number(run.cost) + f" with {run.missing} missing" * bool(run.missing)


def fullest(runs: Sequence[Run]) -> list[Run]:
    """Those of one instance's runs that serve the most. Only their costs and bounds compare."""
    fewest = min((run.missing for run in runs if run.verified), default=0)
    return [run for run in runs if run.missing == fewest]


def campaign_text(runs: Sequence[Run]) -> str:
    """The output of `bench`: the table, the totals, the records and the runs without a plan."""
    lines = [results_table(runs).text(), "", *totals(runs)]
    for run in runs:
        name = f"{run.instance}, seed {run.seed}"
        if run.is_record:
            where = f", saved as {run.record_path}" if run.record_path else ""
            lines.append(f"New record: {name}: {result_text(run)}{where}")
        elif not run.verified:
            lines.append(f"No plan: {name}: {run.status}. {run.reason or ''}")
    return "\n".join(lines)


def _known(values: Iterable[float | None]) -> list[float]:
    return [value for value in values if value is not None]


def _by_instance(runs: Sequence[Run]) -> list[list[Run]]:
    groups = defaultdict(list)
    for run in runs:
        groups[run.instance].append(run)
    return list(groups.values())


def _summary(runs: Sequence[Run]) -> dict[str, str | float | None]:
    """One instance's row. Best, mean and worst are the costs of the plans that serve the most."""
    peers = fullest(runs)
    found, cost = _known(run.cost for run in peers), peers[0].best_known
    valid = sum(run.verified for run in runs)
    cheapest = min(peers, key=lambda run: (not run.verified, run.cost or 0))
    best, mean, worst = (pick(found) if found else None for pick in (min, fmean, max))
    statuses = {run.status for run in runs}
    return {
        "Instance": runs[0].instance,
        "Valid": f"{valid}/{len(runs)}",
        "Best": best,
        "Mean": mean,
        "Worst": worst,
        "Best known": cost,
        "Best gap %": percent_over(best, cost),
        "Mean gap %": percent_over(mean, cost),
        "Worst gap %": percent_over(worst, cost),
        "Lower bound": max(_known(run.lower_bound for run in peers), default=None),
        "Status": None if statuses == {"feasible"} else ", ".join(sorted(statuses)),
        "Seconds": fmean(run.seconds for run in runs),
        "Record": "new" if any(run.is_record for run in runs) else None,
        "Distance": None if cheapest.distance == best else cheapest.distance,
        "Missing": str(cheapest.missing) if cheapest.missing else None,
        "Serve fewer": str(valid - len(found)) if valid > len(found) else None,
    }


def results_table(runs: Sequence[Run]) -> Table:
    """The summaries, without the columns that are empty throughout."""
    rows = [_summary(group) for group in _by_instance(runs)]
    headers = [h for h in (rows[0] if rows else ()) if any(row[h] is not None for row in rows)]
    cells = [[row[header] for header in headers] for row in rows]
    return Table(headers, [[c if isinstance(c, str) else number(c) for c in row] for row in cells])


def totals(runs: Sequence[Run]) -> list[str]:
    """The sentences under the table."""
    lines = [f"Runs with a valid plan: {sum(run.verified for run in runs)} of {len(runs)}."]
    if gaps := _known(run.gap for run in runs):
        groups = [_known(run.gap for run in group) for group in _by_instance(runs)]
        best = fmean(min(group) for group in groups if group)
        lines.append(
            f"Gap to best known ({len(gaps)} runs): mean {number(fmean(gaps), 3)}%, worst "
            f"{number(max(gaps), 3)}%, mean of each instance's best {number(best, 3)}%."
        )
    if partial := sum(run.missing > 0 for run in runs):
        lines.append(
            f"Runs that leave out customers without a prize: {partial}. Best, mean and worst cover "
            "the runs that serve the most, and a gap needs a best-known cost for as many."
        )
    if any(run.lower_bound is not None for run in runs):
        lines.append(f"Proven optimal: {sum(r.status == 'optimal' for r in runs)} of {len(runs)}.")
    if bounds := _known(percent_over(run.lower_bound, run.best_known) for run in runs):
        below = number(-fmean(bounds), 3)
        lines.append(f"Lower bound ({len(bounds)} runs): on average {below}% below best known.")
    return lines


def _csv(rows: Sequence[dict[str, object]]) -> str:
    return csv_text([rows[0], *(row.values() for row in rows)])


def _summary_csv(runs: Sequence[Run]) -> str:
    rows = []
    for group in _by_instance(runs):
        cells = _summary(group).items()
        row: dict[str, object] = {h.lower().rstrip(" %").replace(" ", "_"): c for h, c in cells}
        # A spreadsheet would read "9/10" as a date.
        row["valid"] = sum(run.verified for run in group)
        distance, missing, fewer = map(row.pop, ("distance", "missing", "serve_fewer"))
        row |= {"runs": len(group), "cost": row["best"]}
        row["distance"] = row["best"] if distance is None else distance
        rows.append(row | {"missing": missing or 0, "serve_fewer": fewer or 0})
    return _csv(rows)


def gap_chart(runs: Sequence[Run]) -> str:
    """Gap against time."""
    curves = []
    for group in map(fullest, _by_instance(runs)):
        reference = group[0].best_known or min(_known(run.cost for run in group), default=0)
        curves += [
            [(time, percent_over(cost, reference) or 0.0) for time, cost in run.trace]
            for run in group
            if run.trace
        ]
    known = {run.best_known is not None for run in runs}
    against = " or ".join("best known" if k else "best found" for k in sorted(known, reverse=True))
    return chart(curves, max(run.seconds for run in runs), f"Gap to {against} (%)")


EXPORTS: dict[str, Callable[[Sequence[Run]], str]] = {
    "runs.csv": lambda runs: _csv([run.document() for run in runs]),
    "results.csv": _summary_csv,
    "results.md": lambda runs: "\n\n".join([results_table(runs).markdown(), *totals(runs)]) + "\n",
    "results.tex": lambda runs: results_table(runs).latex() + "\n",
    "gap.svg": gap_chart,
}
"""The files that sum a campaign up, each with the function that writes its text."""
