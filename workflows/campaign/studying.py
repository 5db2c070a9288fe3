"""Campaigns side by side."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from os import PathLike
from pathlib import Path

from ...instances.errors import input_error
from ...instances.plan import Origin
from ...instances.values import FilePath
from ...report.campaign import Run, fullest
from ...report.study import TIE, Entrant, Reference, Study
from .best_known import BestKnown, listed_costs, variant_of, warn_of_missing
from .runs import GIVEN_PLANS
from .saved_runs import SavedCampaign, check_same_instances, read_campaign
from .setups import setup_text


def study(campaigns: Iterable[FilePath], *, best_known: BestKnown | None = None) -> Study:
    """Compare the campaigns in these folders, which must agree on what each instance is.

    `best_known` is a CSV file, costs by name, or a further campaign that only lends its costs,
    optima and bounds.
    """
    folders = [campaigns] if isinstance(campaigns, str | PathLike) else list(campaigns)
    if not folders:
        raise input_error("", "there is no campaign to study")
    saved = [read_campaign(folder) for folder in folders]
    if empty := [campaign for campaign in saved if not campaign.runs]:
        raise input_error(empty[0].folder, "has no runs yet; repeat `bench` to make them")
    lenders = []
    if best_known is not None and not isinstance(best_known, Mapping) and Path(best_known).is_dir():
        lenders.append(read_campaign(best_known))
    check_same_instances((str(c.folder), c.fingerprints) for c in saved + lenders)

    names = list(dict.fromkeys(run.instance for campaign in saved for run in campaign.runs))
    costs = {}
    if best_known is not None:
        costs = lenders[0].best_costs() if lenders else _listed(best_known, names, saved)
        warn_of_missing(best_known, [name for name in names if name not in costs])
    runs = defaultdict(list)
    for run in (run for campaign in saved + lenders for run in campaign.runs):
        runs[run.instance].append(run)
    entrants = [
        Entrant(name, setup_text(c.setup), c.runs, is_timed=c.setup.solver != GIVEN_PLANS)
        for name, c in zip(_names(saved), saved, strict=True)
    ]
    references = {name: _reference(name, runs[name], costs.get(name)) for name in names}
    return Study(tuple(entrants), references, tuple(_notes(entrants, saved)))


def _names(saved: Sequence[SavedCampaign]) -> list[str]:
    """A campaign without a name takes that of its folder, or the whole path if it must."""
    short = [campaign.name or campaign.folder.resolve().name for campaign in saved]
    names = [
        name if campaign.name or short.count(name) == 1 else str(campaign.folder)
        for name, campaign in zip(short, saved, strict=True)
    ]
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise input_error(twice[0], "names two campaigns; rename one with `bench --name`")
    return names


def _listed(
    source: BestKnown, names: list[str], saved: list[SavedCampaign]
) -> dict[str, tuple[int, float]]:
    origins = {name: origin for campaign in saved for name, origin in campaign.origins.items()}
    known = {name: origins.get(name, Origin()) for name in names}
    variants = {name: (name, variant_of(o.rules, o.rounding)) for name, o in known.items()}
    return {name: (0, float(cost)) for name, cost in listed_costs(source, variants).items()}


def _reference(name: str, runs: Sequence[Run], listed: tuple[int, float] | None) -> Reference:
    """The strongest thing that is known, for the most customers that any plan serves.

    Only our engines state optima and bounds.
    """
    runs = fullest(runs)
    missing = runs[0].missing
    if listed is not None and listed[0] < missing and all(r.status != "optimal" for r in runs):
        return Reference("best known", listed[1], listed[1], listed[0])
    best_known = listed[1] if listed is not None and listed[0] == missing else None
    best = min((run.cost for run in runs if run.cost is not None), default=None)
    bound = max((run.lower_bound or 0.0 for run in runs), default=0.0)
    is_refuted = any(run.status == "infeasible" for run in runs)
    if best is not None and (is_refuted or best < bound - 100 * TIE):
        raise input_error(
            name, f"has a plan of {best}, which a saved proof rules out; run it again"
        )
    if is_refuted:
        return Reference("no plan exists", None, best_known)
    if best is not None and any(run.status == "optimal" for run in runs):
        return Reference("optimum", best, best_known, missing)
    if bound:
        return Reference("lower bound", bound, best_known, missing)
    if best_known is not None:
        return Reference("best known", best_known, best_known, missing)
    return Reference("best found", best, None, missing)


def _notes(entrants: Sequence[Entrant], saved: Sequence[SavedCampaign]) -> Iterator[str]:
    for entrant, campaign in zip(entrants, saved, strict=True):
        counts = Counter(run.instance for run in entrant.runs)
        if len({counts[name] for name in campaign.fingerprints}) > 1:
            yield (
                f"{entrant.name} has more runs on some instances than on others. If it was cut "
                "short, repeat its command."
            )
        if not campaign.is_audited:
            yield (
                f"{entrant.name} did not keep its instances, so its plans were not audited again. "
                "Repeat its command to add them."
            )
