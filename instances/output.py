"""Files that are written whole or not at all."""

import itertools
import os
import secrets
import shutil
from collections.abc import Iterable
from contextlib import suppress
from os import PathLike
from pathlib import Path

from .errors import input_error, warn
from .formats.sheets.grids import is_table_file


def write_whole(path: str | PathLike[str], content: str | bytes) -> Path:
    """Replace the file at `path` in one step, so that no reader ever sees half of it.

    If it cannot be replaced, as while Excel has it open on Windows, the content goes beside it
    under a free name, with a warning. Returns the path that was written.
    """
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".stowroute-{secrets.token_hex(6)}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # There may be no old file, or no permissions on this disk.
            shutil.copymode(target, temporary)
        try:
            temporary.replace(target)
        except OSError as error:
            if not target.is_file():
                raise
            beside = temporary.replace(_free_name(target))
            warn(
                path, f"cannot be replaced ({error.strerror}); is it open? Wrote {beside} instead."
            )
            return beside
        return Path(path)
    except OSError as error:
        raise input_error(path, f"cannot be written: {error.strerror}") from error
    finally:
        if temporary.exists():
            temporary.unlink()


def _free_name(target: Path) -> Path:
    names = (target.with_stem(f"{target.stem} ({number})") for number in itertools.count(2))
    return next(name for name in names if not os.path.lexists(name))


def check_output(path: str | PathLike[str], inputs: Iterable[str | PathLike[str]] = ()) -> None:
    """Refuse, before any work is done, a path that cannot be written or that is an input."""
    target = Path(os.path.realpath(path))
    if target.exists() and not target.is_file():
        raise input_error(path, "is not a regular file; name a file to write")
    if not target.parent.is_dir():
        raise input_error(path, "its folder does not exist; create it first")
    if not os.access(target.parent, os.W_OK | os.X_OK):
        raise input_error(path, "its folder cannot be written to; choose another")
    paths = [Path(p) for p in inputs]
    paths += [table for p in paths if p.is_dir() for table in p.iterdir() if is_table_file(table)]
    if target.exists() and any(p.exists() and target.samefile(p) for p in paths):
        raise input_error(path, "is also an input and would be replaced; choose another name")
