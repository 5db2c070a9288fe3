"""Several instances, each under a name of its own."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from ...instances import Problem
from ...instances.errors import Fault, InputError, input_error
from ...instances.values import FilePath


@dataclass(frozen=True)
class Member:
    """A problem with a unique name, and the name of its file without the suffix."""

    problem: Problem
    stem: str


def read_collection(
    instances: Iterable[Problem | FilePath], reader: Callable[[FilePath], Problem]
) -> list[Member]:
    """Read all before any is solved. Nameless instances and namesakes take their files' names."""
    members, faults = [], []
    for number, source in enumerate(instances, 1):
        if isinstance(source, Problem):
            members.append(Member(source, source.name or f"instance-{number}"))
            continue
        try:
            members.append(Member(reader(source), Path(source).stem))
        except InputError as error:
            faults += [Fault(error.source, str(fault)) for fault in error.faults]
    if faults:
        raise InputError("", faults)
    if not members:
        raise input_error("", "there is no instance to run")
    uses = Counter(member.problem.name for member in members)
    named: dict[str, Member] = {}
    for member in members:
        name = member.problem.name
        name = name if name and uses[name] == 1 else member.stem
        renamed = Member(member.problem.model_copy(update={"name": name}), member.stem)
        if named.setdefault(name, renamed).problem != renamed.problem:
            raise input_error(name, "two different instances have this name; rename one")
    return list(named.values())
