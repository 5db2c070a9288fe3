"""Campaigns side by side: their results on each instance, and their pairwise tests."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from itertools import combinations
from statistics import fmean
from typing import Literal

from ..instances.display import Drawn, counted
from .campaign import Run, fullest
from .result_table import percent_over
from .significance import holm, wilcoxon

TIE = 1e-5
"""Costs this close are equal: they are stored to six decimals."""

_DIGITS = 6  # of a difference in percent, so that float noise does not split a shared rank


@dataclass(frozen=True)
class Entrant:
    """One campaign. Plans that were made elsewhere are not timed."""

    name: str
    setup: str
    runs: tuple[Run, ...]
    is_timed: bool = True


@dataclass(frozen=True)
class Reference:
    """What the gaps on one instance refer to: a cost with so many customers `missing`."""

    kind: Literal["optimum", "lower bound", "best known", "best found", "no plan exists"]
    cost: float | None
    best_known: float | None = None
    missing: int = 0


@dataclass(frozen=True)
class Result:
    """One campaign on one instance. There is no `mean` unless every run has a valid plan.

    `best`, `distance` and `missing` are of the cheapest plan among those that serve the most.
    Costs have a mean only if all plans serve as many, and a gap only if the reference does too.
    """

    runs: int
    valid: int
    best: float | None
    mean: float | None
    mean_of_valid: float | None
    best_gap: float | None
    mean_gap: float | None
    seconds: float | None
    distance: float | None = None
    missing: int | None = None
    mean_missing: float | None = None


@dataclass(frozen=True)
class Pair:
    """Two campaigns on the instances that both ran. Wins and losses are those of `first`."""

    first: str
    second: str
    wins: int
    ties: int
    losses: int
    p: float
    p_holm: float


@dataclass(frozen=True)
class Study(Drawn):
    """The result of `study`. `references` lists the instances, in order."""

    campaigns: tuple[Entrant, ...]
    references: Mapping[str, Reference]
    notes: tuple[str, ...] = ()

    def __repr__(self) -> str:
        names = ", ".join(campaign.name for campaign in self.campaigns)
        return f"<Study of {names} on {counted(len(self.references), 'instance')}>"

    @cached_property
    def results(self) -> dict[str, dict[str, Result]]:
        """By campaign, and then by the instances that it ran."""
        results = {}
        for campaign in self.campaigns:
            groups = defaultdict(list)
            for run in campaign.runs:
                groups[run.instance].append(run)
            results[campaign.name] = {
                name: _result(runs, self.references[name], campaign.is_timed)
                for name, runs in groups.items()
            }
        return results

    @cached_property
    def pairs(self) -> tuple[Pair, ...]:
        """Every two campaigns. Holm's correction runs over all of them."""
        names = list(combinations(self.results, 2))
        samples = [_differences(self, first, second) for first, second in names]
        raw = [wilcoxon(sample) for sample in samples]
        return tuple(
            Pair(*pair, sum(d < 0 for d in ds), ds.count(0), sum(d > 0 for d in ds), p, adjusted)
            for pair, ds, p, adjusted in zip(names, samples, raw, holm(raw), strict=True)
        )

    def document(self) -> dict[str, object]:
        """The output of `study --json`."""
        return {
            "campaigns": [summary(self, campaign) for campaign in self.campaigns],
            "rows": result_rows(self),
            "pairs": [asdict(pair) for pair in self.pairs],
            "notes": list(self.notes),
        }


def shared_instances(study: Study, campaigns: Iterable[str] | None = None) -> list[str]:
    """Those that these campaigns, by default all, ran, and that are not proven to have no plan."""
    results = [study.results[name] for name in campaigns or study.results]
    return [
        name
        for name, reference in study.references.items()
        if reference.kind != "no plan exists" and all(name in ran for ran in results)
    ]


def failed_runs(study: Study, campaign: Entrant) -> list[Run]:
    """The runs without a valid plan, except on instances that are proven to have none."""
    return [
        run
        for run in campaign.runs
        if not run.verified and study.references[run.instance].kind != "no plan exists"
    ]


def result_rows(study: Study) -> list[dict[str, object]]:
    """A row for each instance and each campaign that ran it."""
    return [
        {"instance": name, "campaign": campaign, **_row(results[name], known)}
        for name, known in study.references.items()
        for campaign, results in study.results.items()
        if name in results
    ]


def _row(result: Result, known: Reference) -> dict[str, object]:
    figures = asdict(result)
    last = {key: figures.pop(key) for key in ("distance", "missing", "mean_missing")}
    against = {"reference": known.cost, "reference_kind": known.kind}
    return figures | against | {"best_known": known.best_known, "cost": result.best} | last


def summary(study: Study, campaign: Entrant) -> dict[str, str | float | None]:
    """Means over the shared instances. A mean that would leave out a failure is None."""
    results = [study.results[campaign.name][name] for name in shared_instances(study)]
    return {
        "name": campaign.name,
        "setup": campaign.setup,
        "runs": len(campaign.runs),
        "failed": len(failed_runs(study, campaign)),
        "best_gap": _mean([result.best_gap for result in results]),
        "mean_gap": _mean([result.mean_gap for result in results]),
        "seconds": _mean([result.seconds for result in results]),
    }


def _mean(values: Sequence[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known and len(known) == len(values) else None


def _result(runs: Sequence[Run], reference: Reference, is_timed: bool) -> Result:
    valid = [run for run in runs if run.verified]
    seconds = fmean(run.seconds for run in runs) if is_timed else None
    if not valid:
        return Result(len(runs), 0, None, None, None, None, None, seconds)
    peers = fullest(valid)
    best = min(peers, key=lambda run: run.cost or 0)
    mean_of_valid = _mean([run.cost for run in valid]) if len(peers) == len(valid) else None
    mean = mean_of_valid if len(valid) == len(runs) else None
    against = reference.cost if best.missing == reference.missing else None
    return Result(
        runs=len(runs),
        valid=len(valid),
        best=best.cost,
        mean=mean,
        mean_of_valid=mean_of_valid,
        best_gap=percent_over(best.cost, against),
        mean_gap=percent_over(mean, against),
        seconds=seconds,
        distance=best.distance,
        missing=best.missing,
        mean_missing=fmean(run.missing for run in valid),
    )


def _differences(study: Study, first: str, second: str) -> list[float]:
    """In points of gap; negative where `first` is better.

    Serving fewer outranks any cost, and failing more often outranks both.
    """
    by_cost, by_service, by_failures = [], [], []
    for name in shared_instances(study, (first, second)):
        a, b = study.results[first][name], study.results[second][name]
        if share := b.valid / b.runs - a.valid / a.runs:
            by_failures.append(round(share, _DIGITS))
        elif more := round((a.mean_missing or 0) - (b.mean_missing or 0), _DIGITS):
            by_service.append(more)
        elif (
            a.mean_of_valid is None
            or b.mean_of_valid is None
            or abs(excess := a.mean_of_valid - b.mean_of_valid) <= TIE
        ):
            by_cost.append(0.0)
        else:
            points = 100 * excess / (study.references[name].cost or 1)
            by_cost.append(round(points, _DIGITS) or points)
    return _outranked(_outranked(by_cost, by_service), by_failures)


def _outranked(lesser: list[float], greater: list[float]) -> list[float]:
    """Both, with each of the `greater` moved beyond all of the `lesser`."""
    largest = max(map(abs, lesser), default=0.0)
    return lesser + [value + (largest if value > 0 else -largest) for value in greater]
