import shutil
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]


def test_the_wheel_holds_every_module_and_data_file_and_nothing_else(tmp_path):
    source = tmp_path / "source"
    folders = {path.parent.name for path in ROOT.glob("*/__init__.py")} - {"tests"}
    for folder in folders:
        shutil.copytree(
            ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__")
        )
    (new := source / "heuristic" / "packing" / "new_subfolder").mkdir()
    (new / "__init__.py").touch()
    expected = {
        f"stowroute/{path.relative_to(source).as_posix()}"
        for path in source.rglob("*")
        if path.is_file()
    }
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)

    line = [sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, source]
    built = subprocess.run(line, capture_output=True, text=True)
    assert built.returncode == 0, built.stdout + built.stderr

    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        held = {name for name in wheel.namelist() if ".dist-info/" not in name}
    assert "stowroute/instances/examples/two-depots.json" in held
    assert held == expected


def test_no_extra_asks_a_registry_for_this_project():
    extras = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"][
        "optional-dependencies"
    ]
    assert set(extras["cluster"]) <= set(extras["test"])
    assert not [need for needs in extras.values() for need in needs if "stowroute" in need]


@pytest.mark.parametrize(
    ("name", "version", "platform", "is_allowed"),
    [
        ("highspy", "1.15.9", "linux", False),
        ("pulp", "3.3.0", "linux", False),
        ("numba", "0.63", "darwin", False),
        ("numba", "0.62.1", "darwin", True),
        ("numba", "0.63", "linux", True),
    ],
)
def test_versions_known_not_to_work_are_excluded(name, version, platform, is_allowed):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    machine = {"sys_platform": platform, "platform_machine": "x86_64"}
    needs = [need for need in map(Requirement, project["dependencies"]) if need.name == name]
    applying = [need for need in needs if not need.marker or need.marker.evaluate(machine)]
    assert all(version in need.specifier for need in applying) == is_allowed
