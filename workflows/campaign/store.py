"""A campaign's folder: one setup, the problems that it ran on, and two files for each run."""

import hashlib
import json
import warnings
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Literal, TypeVar

from pydantic import ValidationError

from ...instances import (
    InputWarning,
    Plan,
    Problem,
    read_instance,
    read_plan,
    write_instance,
    write_plan,
)
from ...instances.entities import FOR_PEOPLE
from ...instances.errors import Fault, InputError, input_error
from ...instances.output import write_whole
from ...instances.values import Value, plain
from ..folders import file_name, make_folder
from .runs import Job, Outcome, Result, Setup

V = TypeVar("V", bound=Value)

_MANIFEST = "campaign.json"
_PROBLEMS = "run-instances"  # not "instances", where users keep their own


class _Manifest(Value):
    format: Literal["stowroute-campaign/1"]
    setup: Setup
    instances: dict[str, str]
    name: str | None = None


def fingerprint(problem: Problem) -> str:
    """Changes with all that a solver sees, and not with the file's format or new defaults."""
    content = problem.model_dump(exclude_defaults=True, exclude=FOR_PEOPLE)
    return hashlib.sha256(json.dumps(content, sort_keys=True, default=plain).encode()).hexdigest()


class Campaign:
    """The saved runs in a folder. A run exists once its file in `runs` does."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        path = folder / _MANIFEST
        remedy = "if a newer Stowroute wrote it, upgrade"
        self._manifest = _read(path, _Manifest, remedy) if path.exists() else None

    @property
    def setup(self) -> Setup | None:
        """The setup of its runs, unless the campaign is new."""
        return self._manifest.setup if self._manifest else None

    @property
    def name(self) -> str | None:
        """The name that it was given."""
        return self._manifest.name if self._manifest else None

    @property
    def fingerprints(self) -> dict[str, str]:
        """Those of its instances, by name."""
        return self._manifest.instances if self._manifest else {}

    def admit(
        self, setup: Setup, problems: Sequence[Problem], exports: Iterable[str], title: str | None
    ) -> None:
        """Add these instances, unless that would mix unlike runs or replace others' files."""
        prints = {problem.name: fingerprint(problem) for problem in problems}
        if self._manifest is None:
            for name in ("runs", "plans", _PROBLEMS, *exports):
                if (self.folder / name).exists():
                    message = f"holds {name} but no {_MANIFEST}; choose another folder"
                    raise input_error(self.folder, message)
        else:
            if faults := _differences(self._manifest, setup, prints):
                raise InputError(str(self.folder), faults)
            prints = self._manifest.instances | prints
        self._manifest = _Manifest(
            format="stowroute-campaign/1", setup=setup, instances=prints, name=title or self.name
        )
        write_whole(self.folder / _MANIFEST, self._manifest.model_dump_json(indent=2) + "\n")
        folders = [make_folder(self.folder / name) for name in ("runs", "plans", _PROBLEMS)]
        for folder in (self.folder, *folders):
            for draft in folder.glob(".stowroute-*.tmp"):  # Left by a process that was killed.
                draft.unlink()
        for problem in problems:
            if not (path := self._problem_path(problem.name)).exists():
                write_instance(problem, path)

    def problem(self, name: str) -> Problem | None:
        """The instance as it was run. Campaigns of release 0.1 kept only its fingerprint."""
        if not (path := self._problem_path(name)).exists():
            return None
        if fingerprint(problem := read_instance(path)) != self.fingerprints[name]:
            raise input_error(path, "is not what the runs used; delete it and repeat `bench`")
        return problem

    def results(self) -> Iterator[Result]:
        """Every saved run."""
        for path in sorted(self.folder.glob("runs/*.seed*.json")):
            outcome = _read(path, Outcome, remedy := _remedy(path))
            run_path, plan_path = self._paths(outcome.instance, outcome.seed)
            is_ours = outcome.setup == self.setup and outcome.instance in self.fingerprints
            if not is_ours or run_path != path:
                raise input_error(path, f"belongs to another run or campaign; {remedy}")
            yield outcome, _plan(outcome, plan_path, remedy)

    def load(self, job: Job) -> Result | None:
        """The saved result of `job`, if it has been run."""
        run_path, plan_path = self._paths(job.problem.name, job.seed)
        if not run_path.exists():
            return None
        remedy = _remedy(run_path)
        outcome = _read(run_path, Outcome, remedy)
        if (outcome.instance, outcome.seed, outcome.setup) != (
            job.problem.name,
            job.seed,
            job.setup,
        ):
            raise input_error(run_path, f"belongs to another run or campaign; {remedy}")
        if outcome.source != job.source:
            return None
        if outcome.version != job.version:
            message = f"{self.folder} holds runs made by Stowroute {outcome.version}."
            warnings.warn(message, InputWarning, stacklevel=1)
        return outcome, _plan(outcome, plan_path, remedy)

    def save(self, job: Job, result: Result) -> None:
        """Keep a result. The plan goes first, so a run's file never lacks its plan."""
        (outcome, plan), (run_path, plan_path) = result, self._paths(job.problem.name, job.seed)
        if plan is not None:
            write_plan(plan, plan_path, job.problem)
        write_whole(run_path, outcome.model_dump_json() + "\n")

    def _problem_path(self, name: str) -> Path:
        return self.folder / _PROBLEMS / f"{file_name(name)}.json"

    def _paths(self, instance: str, seed: int) -> tuple[Path, Path]:
        name = f"{file_name(instance)}.seed{seed}"
        return self.folder / "runs" / f"{name}.json", self.folder / "plans" / f"{name}.plan.json"


def _remedy(run_path: Path) -> str:
    return f"delete {run_path} to do the run again"


def _plan(outcome: Outcome, path: Path, remedy: str) -> Plan | None:
    try:
        return None if outcome.error else read_plan(path)
    except InputError as error:
        raise InputError(error.source, [*error.faults, Fault("", remedy)]) from error


def _differences(manifest: _Manifest, setup: Setup, prints: dict[str, str]) -> list[Fault]:
    remedy = "repeat the campaign as it was, or choose another folder"
    old, new = manifest.setup.model_dump(), setup.model_dump()
    faults = [
        Fault(name.replace("_", " "), f"its runs used {old[name]}, not {new[name]}; {remedy}")
        for name in old
        if old[name] != new[name]
    ]
    return faults + [
        Fault(name, f"its runs used other data, rules or rounding for this instance; {remedy}")
        for name, digest in prints.items()
        if manifest.instances.get(name, digest) != digest
    ]


def _read(path: Path, kind: type[V], remedy: str) -> V:
    try:
        return kind.model_validate_json(path.read_bytes())
    except OSError as error:
        raise input_error(path, f"cannot be read: {error.strerror}") from error
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(map(str, first["loc"]))
        raise input_error(path, f"{first['msg']}; {remedy}", where) from error
