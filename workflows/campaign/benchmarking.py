"""Instances times seeds, against best-known costs, as a campaign that can be resumed."""

from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from decimal import Decimal
from importlib.metadata import version
from pathlib import Path

from ...heuristic.settings import SETTINGS_OF, Method, Settings
from ...instances import Plan, Problem, read_instance, write_plan
from ...instances.errors import input_error
from ...instances.output import check_output, write_whole
from ...instances.solver_types import Engine, OnProgress
from ...instances.values import FilePath
from ...report.campaign import EXPORTS, Run
from ...runtime.cores import usable_cores
from ...verify import audit
from ..clock import EXACT_SECONDS, check_limits, heuristic_limit
from ..folders import alone_in, check_folder, file_name, make_folder
from ..preliminaries import check_choice
from .best_known import is_record, read_best_known
from .cluster import run_on_cluster
from .collection import read_collection
from .runs import Job, Result, Setup, changed_parameters, execute
from .store import Campaign


def bench(
    instances: Iterable[Problem | FilePath],
    *,
    best_known: FilePath | None = None,
    seeds: int = 1,
    method: Method | None = None,
    engine: Engine | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    workers: int | None = None,
    settings: Settings | None = None,
    out: FilePath | None = None,
    records: FilePath | None = None,
    scheduler: str | None = None,
    retry_failed: bool = False,
    reader: Callable[[FilePath], Problem] = read_instance,
    on_run: Callable[[Run, int], None] | None = None,
    on_progress: OnProgress | None = None,
) -> tuple[Run, ...]:
    """Run a heuristic `method` or an exact `engine` on each instance with seeds 0, 1, ...

    With `out`, each run is saved there as it ends and saved runs are not repeated. Plans that
    beat `best_known` go to `records`, by default in `out`. Paths are opened by `reader`.
    `on_run` gets each run, saved ones first, and the number of runs in all.
    """
    check_limits(seeds=seeds, time_limit=time_limit, iterations=iterations, workers=workers)
    setup = _setup(method, engine, time_limit, iterations, workers, settings)
    instances = list(instances)
    members = read_collection(instances, reader)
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
            inputs = [p for p in (*instances, best_known) if p and not isinstance(p, Problem)]
            for name in EXPORTS:
                check_output(folder / name, inputs)
            campaign.admit(setup, [member.problem for member in members], EXPORTS)
        judge = _Judge(table, check_folder(records) if table and records is not None else None)
        release = version("stowroute")
        # Seed by seed, so that a campaign cut short has seen every instance.
        jobs = [Job(m.problem, seed, setup, release) for seed in range(seeds) for m in members]
        results = _results(jobs, campaign, retry_failed, scheduler, on_progress)
        done = {}
        for job, result in stack.enter_context(closing(results)):
            run = done[job.problem.name, job.seed] = judge.run_of(job, result)
            if on_run is not None:
                on_run(run, len(jobs))
        runs = tuple(done[m.problem.name, seed] for m in members for seed in range(seeds))
        if campaign is not None:
            for name, render in EXPORTS.items():
                write_whole(campaign.folder / name, render(runs))
    return runs


def _setup(
    method: Method | None,
    engine: Engine | None,
    time_limit: float | None,
    iterations: int | None,
    workers: int | None,
    settings: Settings | None,
) -> Setup:
    if engine is None:
        check_choice(method := method or "gls-qpso", Method)
        time_limit = heuristic_limit(time_limit, iterations)
        if settings is not None and not isinstance(settings, SETTINGS_OF[method]):
            raise input_error("settings", f"method {method} takes {SETTINGS_OF[method].__name__}")
    elif method or iterations or settings:
        raise input_error("", "an engine takes no method, iterations or parameters of a heuristic")
    else:
        check_choice(engine, Engine)
        time_limit = EXACT_SECONDS if time_limit is None else time_limit
    return Setup(
        method=method,
        engine=engine,
        time_limit=time_limit,
        iterations=iterations,
        workers=workers or usable_cores(),
        parameters=changed_parameters(settings),
    )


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

    best_known: dict[str, Decimal]
    records: Path | None

    def run_of(self, job: Job, result: Result) -> Run:
        (outcome, plan), cost = result, self.best_known.get(job.problem.name)
        error, distance, is_new, path = outcome.error, None, False, None
        if plan is not None and plan.status in ("feasible", "optimal"):
            checked = audit(job.problem, plan)
            if checked.verdict == "feasible":
                distance = round(checked.distance, 6)
                is_new = cost is not None and is_record(distance, cost)
                path = self._keep(job.problem, plan, distance) if is_new else None
            else:
                found = " ".join(v.message for v in checked.violations[:3])
                error, plan = f"The plan fails the audit. {found}".strip(), None
        return Run(
            instance=job.problem.name,
            seed=job.seed,
            status=(plan and plan.status) or "failed",
            distance=distance,
            lower_bound=plan.lower_bound if plan else None,
            best_known=None if cost is None else float(cost),
            seconds=outcome.seconds,
            is_record=is_new,
            record_path=path,
            reason=plan.reason if plan else error,
            trace=outcome.trace if plan else (),
        )

    def _keep(self, problem: Problem, plan: Plan, distance: float) -> Path | None:
        """The name holds the variant and the distance, so no record replaces a better one."""
        if self.records is None:
            return None
        variant = problem.rules.unloading + "-rotation" * problem.rules.rotation
        name = f"{file_name(problem.name)}-{variant}-{distance:.2f}.plan.json"
        path = make_folder(self.records) / name
        if not path.exists():
            write_plan(plan, path, problem)
        return path
