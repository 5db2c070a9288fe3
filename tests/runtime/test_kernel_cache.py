import os
import subprocess
import sys

import pytest

CALLER = """
from stowroute.runtime.jit import kernel, on_compilation
from ..packing.callee import value

@kernel
def answer():
    return value()

with on_compilation(lambda progress: print(progress.phase)):
    print(answer())
"""
CALLEE = """
from stowroute.runtime.jit import compiled
from .. import (
    constants,
)

@compiled
def value():
    return {} + constants.OFFSET
"""


@pytest.fixture
def run(tmp_path):
    """Run a kernel of one folder that calls into another, which uses a constant of a third."""

    def run(value=1, offset=0, before=""):
        sources = {
            "search/caller.py": CALLER,
            "packing/callee.py": CALLEE.format(value),
            "constants.py": f"OFFSET = {offset}",
        }
        for name, text in sources.items():
            (path := tmp_path / "solver" / name).parent.mkdir(parents=True, exist_ok=True)
            if not path.exists() or path.read_text() != text:
                path.write_text(text)
        command = [sys.executable, "-B", "-c", f"{before}\nimport solver.search.caller"]
        environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        return subprocess.check_output(command, env=environment, cwd=tmp_path, text=True).split()

    return run


def test_an_edit_in_another_folder_compiles_the_caller_again(run, tmp_path):
    assert run() == ["compiling", "1"]
    assert run() == ["1"]
    assert run(value=2) == ["compiling", "2"]
    assert run(value=2, offset=10) == ["compiling", "12"]
    assert {path.suffix for path in (tmp_path / "solver").rglob("*.*")} == {".py"}


def flipped(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]


def test_a_damaged_cache_costs_one_compilation(run, tmp_path):
    run()
    for pattern, damage in (("*.nbi", lambda _: b""), ("*.nbc", lambda _: b""), ("*.nbc", flipped)):
        (path,) = (tmp_path / "cache").rglob(pattern)
        path.write_bytes(damage(path.read_bytes()))
        assert run() == ["compiling", "1"]
    assert run() == ["1"]


@pytest.mark.parametrize("refused", ["os.replace", "tempfile.TemporaryFile"])
def test_a_read_only_cache_costs_a_compilation(run, refused):
    """Permissions do not bind root, so the system's refusal is put in by hand."""
    before = f"import os, tempfile\ndef no(*_, **__): raise PermissionError\n{refused} = no"
    assert run(before=before) == ["compiling", "1"]
