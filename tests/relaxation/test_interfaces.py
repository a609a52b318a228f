"""The relaxation as users meet it: in the statistics, and through the Python API."""

import re
from pathlib import Path
from random import Random

import pytest

from fzn_sugar import Problem

TRANSPORT = Path(__file__).parents[1] / "cases" / "transport-three-by-four.mzn"
COUNTS = "Nodes", "Pivots", "Cuts", "Failures", "Narrowings"
SMALL = """
var 0..9: x :: output_var;
var 0..9: y :: output_var;
constraint int_lin_le([3, 5], [x, y], 22);
solve maximize x;
"""


def statistics_in(output):
    return dict(re.findall(r"^%%%mzn-stat: (\w+)=(\S+)$", output, re.MULTILINE))


@pytest.mark.parametrize("flags", ["", "--relaxation on", "-p 2"])
def test_the_statistics_have_its_counts_and_its_bound(flags, run_minizinc):
    statistics = statistics_in(run_minizinc.output("-s", *flags.split(), TRANSPORT))
    assert all(f"relaxation{name}" in statistics for name in COUNTS)
    assert int(statistics["relaxationNodes"]) and int(statistics["relaxationPivots"])
    assert statistics["objectiveBound"] == statistics["objective"] == "7472"


@pytest.mark.parametrize(("mode", "built"), [("on", True), ("auto", False), ("off", False)])
def test_an_easy_model_gets_it_only_when_asked(mode, built, run_sugar, write_model):
    output = run_sugar.output("-s", "--relaxation", mode, write_model(SMALL, "model.fzn"))
    assert ("relaxationNodes" in statistics_in(output)) == built


@pytest.mark.parametrize("workers", [1, 2])
def test_the_python_api_proves_a_knapsack(workers):
    random, capacity = Random(1), 1600
    items = [(random.randint(10, 99), random.randint(10, 99)) for _ in range(60)]
    most = [0] * (capacity + 1)  # By capacity, by dynamic programming.
    for weight, worth in items:
        most[weight:] = map(max, most[weight:], [it + worth for it in most])
    p = Problem()
    xs = p.int_vars(len(items), 0, 1)
    weights, worths = (
        [a * x for a, x in zip(it, xs, strict=True)] for it in zip(*items, strict=True)
    )
    p.post(sum(weights) <= capacity)
    best = p.maximize(sum(worths), time_limit=100, workers=workers)
    assert (best.objective, best.optimal) == (most[-1], True)
