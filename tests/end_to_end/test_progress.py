"""What a run says of itself, and stopping at a gap."""

import re
from queue import Queue

import pytest

from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.search import progress
from fzn_sugar.search.gaps import is_near_enough
from fzn_sugar.search.options import Options
from fzn_sugar.search.solver import Solver

COMPLETE = "=========="
CLIMB = """
var 1..100: x :: output_var;
var 1..100: y;
constraint int_lin_le([1, 1], [x, y], 21);
solve :: int_search([x], input_order, indomain_min, complete) maximize x;
"""


def values(output):
    return [int(it) for it in re.findall(r"^x = (\d+);", output, re.MULTILINE)]


def test_each_better_solution_has_a_line_and_each_strategy_an_account(run_sugar, write_model):
    report = run_sugar("-v", write_model(CLIMB, "climb.fzn")).stderr
    assert "2 variables (2 int), 1 constraint" in report
    assert "int_lin_le 100%" in report
    rows = re.findall(r" s +(\d+) +(\d+) +(\S+) +solution by annotation", report)
    assert [int(row[0]) for row in rows] == list(range(1, 21))
    assert rows[9] == ("10", "20", "100.00%")
    assert re.search(r" s +20 +20 +0.00% +complete", report)
    assert re.search(r"^% annotation +[\d.]+ +\d+ +20 +\d+$", report, re.MULTILINE)


def test_a_silent_search_has_a_heartbeat(monkeypatch):
    monkeypatch.setattr(progress, "HEARTBEAT", 0.001)
    lines = Queue()
    report = progress.Progress(Solver(parse_model(CLIMB), Options()), lines.put, 0.0)
    beats = [lines.get(timeout=30) for _ in range(5)][-2:]
    report.close("stopped")
    assert all(it.endswith("loading") for it in beats)


def test_each_solution_carries_the_bound(run_sugar, write_model):
    output = run_sugar.output("-a", "-s", write_model(CLIMB, "climb.fzn"))
    solutions = output.split("----------")[:-1]
    assert len(solutions) == 20
    for value, text in enumerate(solutions, 1):
        assert f"objective={value}\n%%%mzn-stat: objectiveBound=20\n" in text


@pytest.mark.parametrize(
    ("flag", "gap", "last"),
    [("--absolute-gap", "3", 17), ("--relative-gap", "0.25", 16), ("--absolute-gap", "0.5", 20)],
)
def test_a_gap_that_is_still_open_is_not_called_complete(run_sugar, write_model, flag, gap, last):
    output = run_sugar.output(flag, gap, write_model(CLIMB, "climb.fzn"))
    assert values(output) == [last]
    assert (COMPLETE in output) == (last == 20)


def test_no_share_of_a_zero_objective_is_near():
    options = Options()
    options.relative_gap = 0.5
    assert not is_near_enough(options, 0, -1)
    assert is_near_enough(options, -10, -15)
    assert not is_near_enough(options, -10, None)
