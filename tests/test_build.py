"""A build in a used checkout leaves nothing of the modules that have gone."""

import runpy
from pathlib import Path

import pytest

pytest.importorskip("Cython")

TAG = "cpython-311-x86_64-linux-gnu.so"
SOURCES = {"kept.py": "import cython", "plain.py": "", "new/moved.py": "import cython"}
CURRENT = [
    f"fzn_sugar/kept.{TAG}",
    f"build/editable/fzn_sugar/new/moved.{TAG}",
    "build/cython/fzn_sugar/kept.cpp",
    "build/lib.linux/fzn_sugar/plain.py",
    "build/lib.linux/fzn_sugar/share/msc/sugar.msc",
    "build/temp.linux/build/cython/fzn_sugar/kept.o",
    "build/other/moved.so",
]
STALE = [
    f"fzn_sugar/moved.{TAG}",
    f"fzn_sugar/plain.{TAG}",
    f"fzn_sugar/gone/module.{TAG}",
    f"build/editable/fzn_sugar/plain.{TAG}",
    f"build/lib.linux/fzn_sugar/moved.{TAG}",
    "build/lib.linux/fzn_sugar/moved.py",
    "build/lib.linux/fzn_sugar/moved.pxd",
    "build/cython/fzn_sugar/moved.cpp",
    "build/temp.linux/build/cython/fzn_sugar/moved.o",
]


def test_stale_products_are_removed(tmp_path, monkeypatch):
    remove_stale = runpy.run_path(str(Path(__file__).parents[1] / "setup.py"))["remove_stale"]
    monkeypatch.chdir(tmp_path)
    sources = {f"fzn_sugar/{name}": text for name, text in SOURCES.items()}
    for name, text in (sources | dict.fromkeys(CURRENT + STALE, "")).items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)
    remove_stale()
    assert {it.as_posix() for it in Path().rglob("*") if it.is_file()} == {*sources, *CURRENT}
