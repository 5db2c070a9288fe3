import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
TOPS = [path.parent for path in ROOT.glob("*/py.typed")]
FOLDERS = sorted({path.parent for top in TOPS for path in top.rglob("*.py")})


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.relative_to(ROOT).as_posix())
def test_each_folder_says_its_job_and_what_it_offers(folder):
    """A public package lists its names in `__all__`; any other names each of its modules."""
    source = (folder / "__init__.py").read_text("utf-8")
    description = ast.get_docstring(ast.parse(source))
    assert description
    if folder not in TOPS or "__all__" not in source:
        modules = {path.stem for path in folder.glob("[!_]*.py")}
        assert modules <= set(re.findall(r"`(\w+)`", description))
