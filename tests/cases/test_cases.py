"""Small inputs of the kinds that break FlatZinc solvers. Each states its own answer."""

import re
from pathlib import Path

import pytest

CASES = sorted(Path(__file__).parent.glob("*.[fm]zn"))
SETTINGS = ["", "--learning off --verify", "--learning on -f --verify"]
EVERY_SOLUTION = ["--non-unique", "--output-mode", "dzn", "--output-objective"]


def outcome(case, done):
    if done.returncode:
        return "error"
    assert re.search("^(==========|=====UNSATISFIABLE=====)$", done.stdout, re.MULTILINE)
    goal = re.search(r"\b(?:minimize|maximize)\s+([^;]+);", re.sub("%.*", "", case.read_text()))
    count = done.stdout.count("----------")
    if not goal or not count:
        return f"solutions={count}"
    name = "_objective" if case.suffix == ".mzn" else re.escape(goal[1])
    return "optimum=" + re.findall(rf"^{name} = (-?\d+);", done.stdout, re.MULTILINE)[-1]


@pytest.mark.parametrize("settings", SETTINGS)
@pytest.mark.parametrize("case", CASES, ids=lambda case: case.stem)
def test_case(case, settings, run_sugar, run_minizinc):
    arguments = ["-a", *settings.split(), case]
    through_minizinc = case.suffix == ".mzn"
    done = run_minizinc(*EVERY_SOLUTION, *arguments) if through_minizinc else run_sugar(*arguments)
    expected = re.search(r"^% expect: (\S+)", case.read_text(), re.MULTILINE)[1]
    assert "Traceback" not in done.stderr
    assert outcome(case, done) == expected, done.stderr
