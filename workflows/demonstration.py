"""The main job from end to end, on a bundled instance."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from ..instances import Problem, read_instance, write_plan
from ..instances.display import Drawn
from ..instances.examples import FOLDER, copy_examples
from ..instances.output import check_output
from ..instances.solver_types import OnProgress
from ..report.comparison import Comparison
from .comparing import comparison_of
from .folders import make_folder
from .proving import prove
from .solving import solve
from .warming import warm_up_both

_SEARCH_SECONDS = 2.0


@dataclass(frozen=True)
class Demo(Drawn):
    """What the demo found and wrote. `kept` lists changed examples that it left alone."""

    problem: Problem
    comparison: Comparison
    plan_path: Path
    report_path: Path
    kept: tuple[Path, ...]


def demo(
    *,
    out: str | PathLike[str] = "stowroute-demo",
    workers: int | None = None,
    on_progress: OnProgress | None = None,
) -> Demo:
    """Copy the examples to `out`; solve, prove and audit one; write its plan and its report."""
    from ..report import write_report

    folder = make_folder(out)
    plan_path, report_path = folder / "demo.plan.json", folder / "demo.html"
    check_output(plan_path)
    check_output(report_path)
    kept = copy_examples(folder)
    problem = read_instance(FOLDER / "two-depots.json")
    warm_up_both(on_progress)
    found = solve(problem, time_limit=_SEARCH_SECONDS, workers=workers, on_progress=on_progress)
    start = found if found.status == "feasible" else None
    proven = prove(problem, start=start, workers=workers, on_progress=on_progress)
    plan_path = write_plan(proven, plan_path, problem)
    report_path = write_report(problem, proven, report_path)
    return Demo(problem, comparison_of(problem, found, proven), plan_path, report_path, kept)
