"""Plans that were made earlier, found by the names of their instances."""

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...instances import InputError, Plan, Problem, read_plan
from ...instances.errors import input_error
from ...instances.values import FilePath
from ..folders import file_name
from .solvers import Answer

_ENDING = r"(\.plan)?(\.[A-Za-z]+)?"


@dataclass(frozen=True)
class Given:
    """An answer that is already there. It travels to a worker like any other solver."""

    given: Answer

    @property
    def fingerprint(self) -> str:
        """Changes with the plan, or with the reason why there is none."""
        text = _text(self.given.plan) if self.given.plan else self.given.message
        return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()

    def answer(self, problem: Problem, seed: int, time_limit: float | None) -> Answer:
        """The plan."""
        return self.given


def _text(plan: Plan) -> str:
    """Without the optional fields that it does not use, as in the fingerprints that are stored."""
    unused: dict[str, Any] = {"cost": plan.cost is None, "unserved": not plan.unserved}
    unused = {name: True for name, is_unused in unused.items() if is_unused}
    if plan.origin and (rules := plan.origin.rules):
        stated = {"unloading", "rotation", *rules.model_dump(exclude_defaults=True)}
        unused["origin"] = {"rules": type(rules).model_fields.keys() - stated}
    return plan.model_dump_json(exclude=unused)


def check_plans(path: FilePath, num_instances: int) -> None:
    """One file serves one instance; several need a folder."""
    if not Path(path).exists():
        raise input_error(path, "does not exist; expected a plan or a folder of plans")
    if num_instances > 1 and not Path(path).is_dir():
        raise input_error(path, f"is one plan for {num_instances} instances; name a folder")


def given_plan(path: FilePath, problem: Problem, stem: str, seed: int) -> Given:
    """`NAME.seedK.*` in the folder `path` or, for seed 0, `NAME.*`; or the file `path` itself.

    NAME is the instance's name, or the `stem` of its file.
    """
    names = [problem.name or stem, stem, file_name(problem.name)]
    files = _files(Path(path), names, seed)
    plans, errors = {}, []
    for file in files:  # The instance itself may lie beside its plan, under the same name.
        try:
            plans[file.name] = read_plan(file, problem)
        except InputError as error:
            errors.append(f"{file}: {error.faults[0]}")
    if len(plans) == 1:
        return Given(Answer(plans.popitem()[1]))
    if plans:
        message = f"{path} has several plans for it ({', '.join(plans)}); keep one."
    else:
        expected = names[0] + f".seed{seed}" * bool(seed)
        message = "; ".join(errors) or f"{path} has no plan for it, such as {expected}.sol."
    return Given(Answer(None, failure="crash", message=message))


def _files(path: Path, names: list[str], seed: int) -> list[Path]:
    if not path.is_dir():
        return [] if seed else [path]
    stems = "|".join(map(re.escape, names))
    for infix in (rf"\.seed{seed}", *([] if seed else [""])):
        pattern = re.compile(f"({stems}){infix}{_ENDING}")
        if files := sorted(file for file in path.iterdir() if pattern.fullmatch(file.name)):
            return files
    return []
