"""The check of the layers catches an import against them, however it is spelt."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytest.importorskip("importlinter")

ROOT = Path(__file__).parents[1]
SEARCH, SIMPLEX = "Layers of the search", "The simplex knows no engine"


@pytest.mark.parametrize(
    ("file", "text", "contract"),
    [
        ("search/task.py", "import fzn_sugar.cluster.messages", "Layers"),
        ("search/shaving/targets.py", "def f():\n    import fzn_sugar.search.worker", SEARCH),
        ("engine/holes.py", "from cython.cimports.fzn_sugar.model.words import Word", "Layers"),
        ("engine/terms.pxd", "from fzn_sugar.model.words cimport (\n    Word,\n)", "Layers"),
        ("engine/trail.pxd", "cimport fzn_sugar.engine.engine", "No circles"),
        (
            "modelling/conditions.py",
            "if TYPE_CHECKING:\n    import fzn_sugar.modelling.expressions",
            "No circles",
        ),
        ("relaxation/simplex/basis.pxd", "from fzn_sugar.engine.terms cimport Atom", SIMPLEX),
        ("relaxation/simplex/basis.py", "import fzn_sugar.relaxation.rows", SIMPLEX),
    ],
)
def test_a_violation_breaks_its_contract(file, text, contract, tmp_path):
    package = tmp_path / "package"
    shutil.copytree(ROOT / "fzn_sugar", package, ignore=shutil.ignore_patterns("*.so", "*.pyc"))
    with (package / file).open("a") as source:
        print(text, file=source)
    command = [sys.executable, ROOT / ".ci/check-imports", package]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 1 and f"{contract} BROKEN" in done.stdout
