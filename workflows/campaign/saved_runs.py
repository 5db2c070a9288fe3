"""A campaign read back from its folder, with every plan audited again."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from ...instances import Problem
from ...instances.errors import Fault, InputError, input_error
from ...instances.plan import Origin
from ...instances.values import FilePath
from ...report.campaign import Run
from ...report.costs import cost_of
from ...verify import audit
from ...verify.gate import num_missing
from .runs import Result, Setup
from .store import Campaign


@dataclass(frozen=True)
class SavedCampaign:
    """`origins` has the rules and the rounding of each instance for which they are known.

    `is_audited` is false if an instance was not kept, so that its plans had to be believed.
    """

    folder: Path
    name: str | None
    setup: Setup
    fingerprints: Mapping[str, str]
    origins: Mapping[str, Origin]
    runs: tuple[Run, ...]
    is_audited: bool

    def best_costs(self) -> dict[str, tuple[int, float]]:
        """By instance, the customers missing from its best valid plan, and that plan's cost."""
        ranks = [((r.missing, r.cost), r.instance) for r in self.runs if r.cost is not None]
        return {name: rank for rank, name in sorted(ranks, reverse=True)}


def read_campaign(folder: FilePath) -> SavedCampaign:
    """All runs in the folder, whichever command made them."""
    campaign = Campaign(Path(folder))
    if campaign.setup is None:
        raise input_error(folder, "is no campaign; expected a folder that `bench --out` wrote")
    problems = {name: campaign.problem(name) for name in campaign.fingerprints}
    origins = {
        name: Origin(rules=problem.rules, rounding=problem.travel.rounding)
        for name, problem in problems.items()
        if problem is not None
    }
    runs = []
    for outcome, plan in campaign.results():
        runs.append(audited_run(problems[outcome.instance], (outcome, plan)))
        if plan is not None and plan.origin is not None:
            origins.setdefault(outcome.instance, plan.origin)
    order = {name: k for k, name in enumerate(problems)}
    return SavedCampaign(
        folder=Path(folder),
        name=campaign.name,
        setup=campaign.setup,
        fingerprints=campaign.fingerprints,
        origins=origins,
        runs=tuple(sorted(runs, key=lambda run: (order[run.instance], run.seed))),
        is_audited=all(problem is not None for problem in problems.values()),
    )


def audited_run(problem: Problem | None, result: Result) -> Run:
    """The row of a result. Without its `problem`, a plan's stated totals are taken."""
    outcome, plan = result
    error, distance, cost, missing = outcome.error, None, None, 0
    if plan is not None and plan.status in ("feasible", "optimal"):
        if problem is None:
            distance, cost = plan.distance, cost_of(plan)
        elif (checked := audit(problem, plan)).verdict == "feasible":
            distance, cost = round(checked.distance, 6), round(checked.cost, 6)
            missing = num_missing(problem, plan.routes)
        else:
            found = " ".join(v.message for v in checked.violations[:3])
            error, plan = f"The plan fails the audit. {found}".strip(), None
    return Run(
        instance=outcome.instance,
        seed=outcome.seed,
        status=(plan and plan.status) or "failed",
        distance=distance,
        lower_bound=plan.lower_bound if plan else None,
        best_known=None,
        seconds=outcome.seconds,
        reason=plan.reason if plan else error,
        trace=outcome.trace if plan else (),
        cost=cost,
        missing=missing,
    )


def check_same_instances(sources: Iterable[tuple[str, Mapping[str, str]]]) -> None:
    """Refuse sources, given with their fingerprints, that mean different things by one name."""
    first: dict[str, tuple[str, str]] = {}
    faults = []
    for source, fingerprints in sources:
        for name, digest in fingerprints.items():
            earlier, known = first.setdefault(name, (source, digest))
            if known != digest:
                message = f"has other data, rules or rounding in {source} than in {earlier}"
                faults.append(Fault(name, f"{message}; run both with the same file and options"))
    if faults:
        raise InputError("", faults)
