"""The public names, their arguments and the commands' flags, one to a line.

`python tests/public_surface.py >> tests/public_surface.txt` pins those that are new.
"""

import dataclasses
import inspect
import io
import re
from contextlib import redirect_stdout
from importlib import import_module
from pathlib import Path

from pydantic import BaseModel
from stowroute.cli import main

PACKAGES = ("instances", "verify", "heuristic", "model", "report", "workflows", "cli")
PINNED = Path(__file__).with_suffix(".txt")


def arguments(name, function):
    """A positional argument is pinned with its position; a required one as such."""
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        label = f"{name}({parameter.name})"
        yield label
        if parameter.kind != parameter.KEYWORD_ONLY:
            yield f"{label} at {position}"
        is_variadic = parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
        if parameter.default is parameter.empty and not is_variadic:
            yield f"{label} required"


def members(name, kind):
    if issubclass(kind, BaseModel) or dataclasses.is_dataclass(kind):
        yield from arguments(name, kind)
    for base in kind.__mro__:
        for attribute, value in vars(base).items() if "stowroute" in base.__module__ else ():
            function = getattr(value, "__func__", value)
            if attribute == "__init__" and issubclass(kind, BaseException):
                yield from arguments(name, kind)
            elif not attribute.startswith("_") and isinstance(value, property):
                yield f"{name}.{attribute}"
            elif not attribute.startswith("_") and inspect.isfunction(function):
                yield from arguments(f"{name}.{attribute}", function)


def names():
    for package in PACKAGES:
        module = import_module(f"stowroute.{package}")
        for name in module.__all__:
            yield (label := f"{package}.{name}")
            value = getattr(module, name)
            yield from members(label, value) if inspect.isclass(value) else arguments(label, value)


def help_of(*command):
    with redirect_stdout(io.StringIO()) as text:
        main([*command, "--help"])
    return text.getvalue()


def flags():
    commands = re.findall(r"^  (\w+)", help_of().partition("Commands:")[2], re.MULTILINE)
    for command in ([], *([name] for name in commands)):
        yield (start := " ".join(["stowroute", *command]))
        text = help_of(*command)
        usage = text.splitlines()[0].partition("[OPTIONS]")[2]
        yield from (f"{start} {word} at {k}" for k, word in enumerate(re.findall(r"\w+", usage)))
        for option in re.split(r"\n(?=  -)", text.partition("Options:")[2])[1:]:
            heading = option.strip().split("  ")[0]
            for flag in re.findall(r"(?<![\w-])--?[a-z][\w-]*", heading):
                yield f"{start} {flag}"
            for choices in re.findall(r"[\[<](\S+\|\S+)[\]>]", heading):
                yield from (f"{start} {flag} {choice}" for choice in choices.split("|"))
            if "required]" in option:
                yield f"{start} {flag} required"


def current():
    return {*names(), *flags()}


def pinned():
    return set(PINNED.read_text().splitlines())


if __name__ == "__main__":
    for line in sorted(current() - pinned()):
        print(line)
