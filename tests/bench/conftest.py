"""A workspace in which the command races scripted solvers, compiled for by the real MiniZinc."""

import json
import shutil

import pytest

from fzn_sugar.bench.cli import main

MODEL = "var 1..9: x; constraint x mod 2 = 1; solve maximize x;"
# Logs its arguments, then runs the shell command that follows --do.
SCRIPT = """#!/bin/sh
echo "$@" >> calls.log
while [ "$1" != --do ]; do shift; done
found() { printf 'x = %s;\\n----------\\n' "$1"; }
proved() { echo ==========; }
eval "$2"
"""


class Workspace:
    def __init__(self, folder, cache, capsys):
        self.folder = folder
        self.cache = cache
        self._capsys = capsys
        (folder / "m.mzn").write_text(MODEL)
        (folder / "lib").mkdir()
        (folder / "lib/fzn_all_different_int.mzn").write_text(
            "predicate fzn_all_different_int(array[int] of var int: x);"
        )
        (folder / "fake.sh").write_text(SCRIPT)
        (folder / "fake.sh").chmod(0o755)
        (folder / "solvers").mkdir()
        self.register("fake")

    def register(self, name, version="1.0", flags="-a -i -r -s -t"):
        config = {
            "id": f"org.example.{name}",
            "name": name,
            "version": version,
            "executable": "../fake.sh",
            "mznlib": "../lib",
            "stdFlags": flags.split(),
        }
        (self.folder / f"solvers/{name}-{version}.msc").write_text(json.dumps(config))

    def arguments(self, *arguments, solvers=()):
        return ["--cache", str(self.cache), *(f"--solver={s}" for s in solvers), *arguments]

    def run(self, *arguments, solvers=()):
        code = main(self.arguments(*arguments, solvers=solvers))
        self.out, self.err = self._capsys.readouterr()
        return code

    def lines(self, name):
        path = self.folder / name
        return path.read_text().splitlines() if path.exists() else []

    @property
    def calls(self):
        return self.lines("calls.log")

    @property
    def records(self):
        return [json.loads(line) for line in self.lines("bench-results.jsonl")]


@pytest.fixture(scope="session")
def flatzinc_cache(tmp_path_factory):
    return tmp_path_factory.mktemp("cache")


@pytest.fixture
def offline(tmp_path, flatzinc_cache, monkeypatch, capsys):
    """A workspace for tests that never reach MiniZinc."""
    folder = tmp_path / "with space é"
    folder.mkdir()
    monkeypatch.chdir(folder)
    monkeypatch.setenv("MZN_SOLVER_PATH", str(folder / "solvers"))
    monkeypatch.setattr("signal.signal", lambda *_: None)
    return Workspace(folder, flatzinc_cache, capsys)


@pytest.fixture
def bench(offline):
    pytest.importorskip("minizinc")
    if not shutil.which("minizinc"):
        pytest.skip("needs MiniZinc")
    return offline
