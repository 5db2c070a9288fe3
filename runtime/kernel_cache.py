"""The disk cache of compiled kernels. It is never stale, and its damage costs only a compilation.

Numba checks only the file that defines a cached function, not the files of the functions and
constants that it uses. So a kernel's cache folder is named after the source of its module and of
every module of ours that it imports, directly or not. Only the index of `instances` is not
followed: it exports types and file readers, which compiled code cannot use. The folder lies in the
user's cache, which also serves a read-only install.
"""

import hashlib
import os
import pickle
import re
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache, NullCache

_RELATIVE_IMPORT = re.compile(rb"^ *from (\.+)([\w.]*) import (\([^)]*|.*)", re.MULTILINE)
_INDEX = "instances", "__init__.py"


class _CheckedCache(FunctionCache):  # type: ignore[misc]
    """Entries carry a checksum, since loading damaged machine code would crash the process."""

    _cache_file: Any

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = _CheckedFile(self._cache_file)

    def load_overload(self, signature: object, context: object) -> object:
        # Numba would first import all of its compiler, which takes longer than all the loading.
        try:
            return self._load_overload(signature, context)
        except Exception:  # Unpickling a damaged file can raise almost anything.
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: object, compiled: object) -> None:
        with suppress(Exception):  # The disk is full or read-only, or the index is still damaged.
            super().save_overload(signature, compiled)


class _CheckedFile:
    def __init__(self, file: Any) -> None:
        self._file, self.flush = file, file.flush

    def save(self, key: object, entry: object) -> None:
        content = numba.core.serialize.dumps(entry)
        self._file.save(key, (hashlib.sha256(content).digest(), content))

    def load(self, key: object) -> object:
        checksum, content = self._file.load(key) or (None, b"")
        return pickle.loads(content) if hashlib.sha256(content).digest() == checksum else None


def cache_for(function: Callable[..., Any]) -> object:
    """A Numba cache for `function`, or one that keeps nothing if no folder can be written."""
    folder, previous = _cache_folder(Path(function.__code__.co_filename)), numba.config.CACHE_DIR
    if folder is None:
        return NullCache()
    numba.config.CACHE_DIR = str(folder)
    try:
        return _CheckedCache(function)
    except (OSError, RuntimeError):
        return NullCache()
    finally:
        numba.config.CACHE_DIR = previous


def sources_of(module: Path) -> list[Path]:
    """The file `module`, and every file that it reaches by relative imports."""
    found, waiting = {module}, [module]
    while waiting:
        new = set(_imported_by(waiting.pop())) - found
        found |= new
        waiting += new
    return sorted(found)


@cache
def _imported_by(module: Path) -> tuple[Path, ...]:
    candidates = []  # as text, since hundreds of paths would slow every start
    for dots, name, members in _RELATIVE_IMPORT.findall(module.read_bytes()):
        target = os.sep.join(
            filter(None, (str(module.parents[len(dots) - 1]), *name.decode().split(".")))
        )
        words = re.findall(r"\w+", members.decode()) if os.path.isdir(target) else []
        for path in (target, *(target + os.sep + word for word in words)):
            candidates += [f"{path}.py", f"{path}{os.sep}__init__.py"]
    paths = map(Path, filter(os.path.isfile, candidates))
    return tuple(path for path in paths if path.parts[-2:] != _INDEX)


@cache
def _cache_folder(module: Path) -> Path | None:
    digest = hashlib.sha256(f"{numba.__version__} {sys.version}".encode())
    for path in (Path(__file__).with_name("jit.py"), Path(__file__), *sources_of(module)):
        digest.update(_checksum(path))
    for root in _cache_roots():
        folder = root / f"{module.stem}-{digest.hexdigest()[:16]}"
        with suppress(OSError):
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            # Cached kernels are code: never load them from a folder that somebody else owns.
            if not hasattr(os, "getuid") or root.stat().st_uid == os.getuid():
                folder.mkdir(exist_ok=True)
                tempfile.TemporaryFile(dir=folder).close()
                return folder
    return None


@cache
def _checksum(path: Path) -> bytes:
    return hashlib.sha256(path.read_bytes()).digest()


def _cache_roots() -> Iterator[Path]:
    for variable in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "LOCALAPPDATA"):
        if os.environ.get(variable):
            yield Path(os.environ[variable], "stowroute")
    if (home := os.path.expanduser("~")) != "~":
        yield Path(home, ".cache", "stowroute")
    yield Path(tempfile.gettempdir(), f"stowroute-{os.getuid() if hasattr(os, 'getuid') else 0}")
