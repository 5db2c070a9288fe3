"""Instances times seeds, against best-known costs, as a campaign that can be resumed."""

from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from importlib.metadata import version
from itertools import product
from os import PathLike
from pathlib import Path

from ...heuristic.settings import Method, Settings
from ...instances import Plan, Problem, read_instance, write_plan
from ...instances.output import check_output, write_whole
from ...instances.solver_types import Engine, OnProgress
from ...instances.values import FilePath
from ...instances.writing import TextFormat
from ...report.campaign import EXPORTS, Run, Runs
from ..clock import check_limits
from ..folders import alone_in, check_folder, file_name, make_folder
from ..validation.exchange import check_format
from ..validation.given_plans import check_plans, given_plan
from ..validation.solvers import Solver, check_program, chosen_solver
from .best_known import Best, BestKnown, is_record, read_best_known
from .cluster import run_on_cluster
from .collection import read_collection
from .runs import Job, Result, execute
from .saved_runs import audited_run
from .setups import outside_setup, own_setup
from .store import Campaign


def bench(
    instances: Iterable[Problem | FilePath],
    *,
    best_known: BestKnown | None = None,
    seeds: int = 1,
    method: Method | None = None,
    engine: Engine | None = None,
    solver: Solver | None = None,
    solver_format: TextFormat = "json",
    plans: FilePath | None = None,
    name: str | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    workers: int | None = None,
    settings: Settings | None = None,
    out: FilePath | None = None,
    records: FilePath | None = None,
    scheduler: str | None = None,
    retry_failed: bool = False,
    partial: bool = False,
    reader: Callable[[FilePath], Problem] = read_instance,
    on_run: Callable[[Run, int], None] | None = None,
    on_progress: OnProgress | None = None,
) -> Runs:
    """Run a heuristic `method` or an exact `engine` on each instance with seeds 0, 1, ...

    Someone else's `solver`, or the folder of its `plans`, may take their place. `name` is the
    campaign's in a study. `best_known` is a CSV file, a campaign's folder, or costs by name.

    With `out`, each run is saved there as it ends and saved runs are not repeated. Plans that
    beat `best_known` go to `records`, by default in `out`. Paths are opened by `reader`.
    `on_run` gets each run, saved ones first, and the number of runs in all.

    With `partial`, a plan may leave customers out, and one that serves more is the better one.
    """
    check_limits(seeds=seeds, time_limit=time_limit, iterations=iterations, workers=workers)
    own = {"method": method, "engine": engine, "iterations": iterations, "settings": settings}
    outside = chosen_solver(solver, solver_format, plans, own)
    if outside is None and plans is None:
        setup = own_setup(method, engine, time_limit, iterations, workers, settings)
    else:
        setup = outside_setup(outside, time_limit, workers)
    instances = list(instances)
    members = read_collection(instances, reader)
    if partial:
        members = [replace(m, problem=m.problem.with_overrides(partial=True)) for m in members]
    check_format((member.problem for member in members), solver_format)
    if plans is not None:
        check_plans(plans, len(members))
    elif outside is not None and scheduler is None:
        check_program(outside)
    table = read_best_known(best_known, members) if best_known is not None else {}
    if records is None and out is not None:
        records = Path(out, "records")
    with ExitStack() as stack:
        campaign = None
        if out is not None:
            stack.enter_context(alone_in(folder := make_folder(out)))
            campaign = Campaign(folder)
            if workers is None and campaign.setup is not None:
                setup = setup.model_copy(update={"workers": campaign.setup.workers})
            inputs = [p for p in (*instances, best_known) if isinstance(p, str | PathLike)]
            for export in EXPORTS:
                check_output(folder / export, inputs)
            campaign.admit(setup, [member.problem for member in members], EXPORTS, name)
        judge = _Judge(table, check_folder(records) if table and records is not None else None)
        release = version("stowroute")
        # Seed by seed, so that a campaign cut short has seen every instance.
        jobs = []
        for seed, member in product(range(seeds), members):
            given = None if plans is None else given_plan(plans, member.problem, member.stem, seed)
            jobs.append(Job(member.problem, seed, setup, release, given or outside))
        results = _results(jobs, campaign, retry_failed, scheduler, on_progress)
        done = {}
        for job, result in stack.enter_context(closing(results)):
            run = done[job.problem.name, job.seed] = judge.run_of(job, result)
            if on_run is not None:
                on_run(run, len(jobs))
        runs = Runs(done[m.problem.name, seed] for m in members for seed in range(seeds))
        if campaign is not None:
            for export, render in EXPORTS.items():
                write_whole(campaign.folder / export, render(runs))
    return runs


def _results(
    jobs: Sequence[Job],
    campaign: Campaign | None,
    retry_failed: bool,
    scheduler: str | None,
    on_progress: OnProgress | None,
) -> Generator[tuple[Job, Result]]:
    """The saved results, then new ones, each saved before it is handed on."""
    pending = []
    for job in jobs:
        saved = campaign.load(job) if campaign else None
        if saved is None or (retry_failed and saved[0].error):
            pending.append(job)
        else:
            yield job, saved
    if scheduler is not None and pending:
        fresh = run_on_cluster(pending, scheduler)
    else:
        fresh = ((job, execute(job, on_progress)) for job in pending)
    with closing(fresh):
        for job, result in fresh:
            if campaign and not result[0].is_lost:
                campaign.save(job, result)
            yield job, result


@dataclass(frozen=True)
class _Judge:
    """Audits every plan afresh, be it from this process, from a worker or from the disk."""

    best_known: dict[str, Best]
    records: Path | None

    def run_of(self, job: Job, result: Result) -> Run:
        best, plan = self.best_known.get(job.problem.name), result[1]
        run = audited_run(job.problem, result)
        if best is None or run.missing > best.missing:
            return run
        if run.missing == best.missing:
            run = replace(run, best_known=float(best.cost))
        if plan is None or run.cost is None:
            return run
        if run.missing == best.missing and not is_record(run.cost, best.cost):
            return run
        return replace(run, is_record=True, record_path=self._keep(job.problem, plan, run))

    def _keep(self, problem: Problem, plan: Plan, run: Run) -> Path | None:
        """The name holds the variant and the result, so no record replaces a better one."""
        if self.records is None:
            return None
        variant = problem.rules.unloading + "-rotation" * problem.rules.rotation
        variant += f"-missing{run.missing}" * bool(run.missing)
        name = f"{file_name(problem.name)}-{variant}-{run.cost:.2f}.plan.json"
        path = make_folder(self.records) / name
        if not path.exists():
            write_plan(plan, path, problem)
        return path
