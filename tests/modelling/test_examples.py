"""The Python examples, and the manual's programs for other libraries."""

import itertools
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import minizinc
import pytest

from tests.conftest import PATIENCE

ROOT = Path(__file__).parents[2]


def run(name, capsys):
    names = runpy.run_path(str(ROOT / "examples" / name), run_name="__main__")
    assert capsys.readouterr().out.endswith(f": {names['best'].objective}, optimal: True\n")
    return names, names["best"]


def test_the_roster(capsys):
    names, best = run("roster.py", capsys)
    rows = best[names["shifts"]]
    assert all(
        sorted(day) == [0] * 4 + [1] * 3 + [2] * 3 + [3] * 2 for day in zip(*rows, strict=True)
    )
    assert not any(re.search("[123]{5}|21|3[12]", "".join(map(str, row))) for row in rows)
    wishes = names["random_wishes"](12, 8)
    assert best.objective == sum(rows[nurse][day] == shift for nurse, day, shift in wishes)


def test_the_job_shop(capsys):
    names, best = run("job_shop.py", capsys)
    machines = [[it for it in best[tasks] if it] for tasks in names["on_machine"].values()]
    assert sum(map(len, machines)) == 30
    times = [[time for task in tasks for time in task] for tasks in machines]
    assert all(len(it) == len(set(it)) for it in times)
    assert best.objective == max(map(max, times)) + 1


def test_the_route(capsys):
    names, best = run("route.py", capsys)
    (distances, deadlines), order = names["random_customers"](12), names["order"]
    times = list(itertools.accumulate(distances[i][j] for i, j in itertools.pairwise(order)))
    assert sorted(order[1:]) == list(range(12)) and times[-1] == best.objective
    assert all(time <= deadlines[it] for time, it in zip(times, order[1:-1], strict=False))


@pytest.mark.parametrize("library", ["minizinc", "cpmpy"])
def test_another_library(library, minizinc_path, solver_environment):
    pytest.importorskip(library)
    if library == "cpmpy" and minizinc.Driver(Path(minizinc_path)).parsed_version < (2, 8, 2):
        pytest.skip("CPMpy needs MiniZinc 2.8.2")
    manual = (ROOT / "docs/python-api.md").read_text("utf-8")
    code = re.search(rf"```python\n(import {library}\n.*?)```", manual, re.DOTALL)[1]
    folders = os.pathsep.join([os.path.dirname(minizinc_path), os.environ["PATH"]])
    line, environment = [sys.executable, "-c", code], solver_environment | {"PATH": folders}
    assert subprocess.check_output(line, env=environment, text=True, timeout=PATIENCE) == "7 3\n"
