"""The manual's examples do what it says."""

import doctest
import re
from pathlib import Path

import fzn_sugar

ROOT = Path(__file__).parents[2]
API, SHAVING = ROOT / "docs/python-api.md", ROOT / "docs/shaving.md"


def test_the_python_examples():
    failed, tried = doctest.testfile(str(API), module_relative=False, encoding="utf-8")
    assert tried > 0 == failed


def test_the_manual_lists_what_is_public():
    section = API.read_text("utf-8").split("## What is public")[1].split("##")[0]
    cells = re.findall(r"^\| (`.*?) \|", section, re.MULTILINE)
    assert sorted(re.findall(r"\w+", " ".join(cells))) == sorted(fzn_sugar.__all__)
    assert all(getattr(fzn_sugar, name) is not None for name in fzn_sugar.__all__)


def figure(output, name):
    return int(re.search(rf"stat: {name}=(\d+)", output)[1])


def test_the_shaving_commands_leave_a_tenth_of_the_nodes(run_minizinc):
    commands = re.findall(
        r"^minizinc --solver sugar (.*)", SHAVING.read_text("utf-8"), re.MULTILINE
    )
    assert commands
    for command in commands:
        *flags, model = command.split()
        shaved = run_minizinc.output(*flags, ROOT / model)
        plain = run_minizinc.output("-s", ROOT / model)
        assert ("UNSATISFIABLE" in shaved) == ("UNSATISFIABLE" in plain)
        assert 10 * figure(shaved, "nodes") < figure(plain, "nodes")


def test_the_annotated_model(run_minizinc, write_model):
    model = re.search(r"```minizinc\n(.*?)```", SHAVING.read_text("utf-8"), re.DOTALL)[1]
    output = run_minizinc.output("-s", write_model(model))
    assert "cost = 4;" in output and "==========" in output
    assert figure(output, "shavingRemoved") >= 2
