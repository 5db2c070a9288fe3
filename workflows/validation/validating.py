"""A solver on small cases, each set against its proven optimum."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from ...instances import Problem, read_instance
from ...instances.entities import Rounding
from ...instances.errors import input_error
from ...instances.solver_types import OnProgress
from ...instances.values import FilePath
from ...instances.writing import TextFormat
from ...report.validation import Validation
from ..clock import check_limits
from ..folders import check_folder
from ..preliminaries import check_choice
from .cases import Case, make_case, proof_of, recipes_for
from .evidence import repeating_line, save
from .exchange import check_format
from .features import chosen_features
from .solvers import Command, Solver, as_solver, check_program
from .trials import MAX_TIMEOUTS, Result, Signature, Trial

COMMAND_SECONDS = 1.0  # for one case
MAX_CASES = 1_000_000


def validate(
    solver: Solver,
    *,
    cases: int = 100,
    seed: int = 0,
    max_gap: float | None = None,
    features: str | Iterable[str] | None = None,
    solver_format: TextFormat = "json",
    rounding: Rounding = "none",
    time_limit: float | None = None,
    out: FilePath | None = None,
    replay: Problem | FilePath | None = None,
    on_case: Callable[[int, int], None] | None = None,
    on_progress: OnProgress | None = None,
) -> Validation:
    """Run a function or a command on cases in which the rules among `features` matter.

    A valid plan fails only if it is over `max_gap` percent above the optimum. Each kind of failure
    is shrunk, and saved in `out`. `replay` runs that one instance instead, as it is. `on_case`
    gets the number of cases done and the number in all.
    """
    check_limits(seed=seed, time_limit=time_limit)
    _check(cases, max_gap)
    check_choice(rounding, Rounding)
    check_program(outside := as_solver(solver, solver_format))
    chosen = chosen_features(features, solver_format)
    folder = None if out is None else check_folder(out)
    if time_limit is None and isinstance(outside, Command):
        time_limit = COMMAND_SECONDS
    from ...model import routes

    routes.warm_up(on_progress)
    trial = Trial(outside, seed, time_limit, max_gap, on_progress)
    if replay is None:
        series: Iterable[Case] = (make_case(k, seed, chosen, rounding) for k in range(cases))
    else:
        series, cases = [_replayed(replay, solver_format)], 1

    results, groups = [], defaultdict[Signature, list[Result]](list)
    for case in series:
        results.append(result := trial.run(case))
        if result.signature is not None:
            groups[result.signature].append(result)
        if on_case is not None:
            on_case(len(results), cases)
        if len(groups.get(("timeout", ()), ())) >= MAX_TIMEOUTS:
            break

    failures = []
    for group in groups.values():
        failure = (trial.smallest(group) if replay is None else group[0]).failure(len(group))
        if folder is not None:
            failure = replace(failure, instance=folder / failure.name / "instance.json")
        elif replay is not None and not isinstance(replay, Problem):
            failure = replace(failure, instance=Path(replay))
        line = repeating_line(failure, outside, seed, time_limit, max_gap)
        failures.append(replace(failure, repeat=line))
        if folder is not None:
            save(failures[-1], solver_format)
    tested = Counter(name for result in results for name in result.case.tested)
    return Validation(
        cases=len(results),
        failures=tuple(failures),
        requested=cases,
        seed=seed,
        features=chosen,
        tested={r.name: tested[r.name] for r in recipes_for(chosen) if replay is None},
        gaps=tuple(result.gap for result in results if result.gap is not None),
        undecided=sum(result.gap is None and result.signature is None for result in results),
    )


def _check(cases: int, max_gap: float | None) -> None:
    if not 1 <= cases <= MAX_CASES:
        raise input_error("cases", f"found {cases}; expected a number from 1 to {MAX_CASES:,}")
    if max_gap is not None and not 0 <= max_gap < math.inf:
        raise input_error("max gap", f"found {max_gap}; expected a percentage of 0 or more")


def _replayed(source: Problem | FilePath, format: TextFormat) -> Case:
    problem = source if isinstance(source, Problem) else read_instance(source)
    check_format([problem], format)
    if (optimum := proof_of(problem)).status != "optimal":
        raise input_error(problem.name, f"has no proven optimum ({optimum.status}); use compare")
    return Case(problem, optimum)
