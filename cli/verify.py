"""The command `verify`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Option

from .. import workflows
from ..instances import read_plan, write_plan
from ..instances.writing import check_plan_output
from ..report.tables import audit_document, audit_text
from ..workflows.clock import EXACT_SECONDS
from ..workflows.second_opinion import SecondOpinion
from . import options as o
from .completion import completed
from .status import Exit, exit_for
from .terminal import show, show_json, tell


def verify(
    instance: o.InstancePath,
    plan: o.PlanPath,
    overrides: o.Overrides,
    model: Annotated[
        bool, Option("--model", help="Also put the plan into the rows of the paper's model.")
    ] = False,
    output: Annotated[
        Path | None, o.output_option("Write the plan with all its loads, if it passes.")
    ] = None,
    reload: o.Reload = False,
    time_limit: o.LoadingTimeLimit = EXACT_SECONDS,
    workers: o.Workers = None,
    schedule: o.Schedule = False,
    as_json: o.AsJson = False,
) -> Exit:
    """Audit a plan against every rule, and load the routes that have no load."""
    problem = overrides.read(instance)
    given = read_plan(plan, problem, encoding=overrides.encoding)
    if output is not None:
        check_plan_output(output, problem, [instance, plan])
    done = completed(problem, given, time_limit, workers, reload)
    status = exit_for([done.audit.verdict])
    opinion = workflows.cross_check(problem, done.plan) if model else None
    if opinion is not None and not opinion.agrees:
        tell(_disagreement(opinion))
        status = Exit.INFEASIBLE
    if output is not None and status == Exit.DONE:
        tell(f"Wrote {write_plan(done.plan, output, problem)}")
    elif output is not None:
        tell(f"The plan did not pass, so {output} was not written.")
    if as_json:
        second = {"model": {"agrees": opinion.agrees, **asdict(opinion)}} if opinion else {}
        show_json({**audit_document(done.audit), **second})
    else:
        show(audit_text(problem, done.plan, done.audit, schedule=schedule))
        if opinion is not None:
            show(_opinion_text(opinion))
    return status


def _opinion_text(opinion: SecondOpinion) -> str:
    verdict = "agrees with" if opinion.agrees else "DISAGREES with"
    summary = f"\nThe model {verdict} the audit. Broken rows: {len(opinion.rows)}."
    return "\n".join([summary, *(f"  {v.rule}: {v.message}" for v in opinion.violations)])


def _disagreement(opinion: SecondOpinion) -> str:
    return (
        "THE TWO JUDGES DISAGREE. This is a defect in Stowroute: trust neither verdict, and "
        "please report it with both files.\n"
        f"  Only the audit names: {', '.join(opinion.only_audit) or 'nothing'}\n"
        f"  Only the model names: {', '.join(opinion.only_model) or 'nothing'}"
    )
