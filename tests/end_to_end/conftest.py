"""Models for the tests that drive a whole process."""

import pytest

# A first ruler comes at once, and the proof of the shortest would take years.
GOLOMB = """
include "all_different.mzn";
int: n = 18;
array[1..n] of var 0..2 * n * n: mark;
var 0..2 * n * n: span = mark[n];
constraint mark[1] = 0 /\\ forall(i in 2..n)(mark[i - 1] < mark[i]);
constraint all_different(i, j in 1..n where i < j)(mark[j] - mark[i]);
solve :: int_search(mark, input_order, indomain_min) minimize span;
output ["span = \\(span);\\n"];
"""


@pytest.fixture
def endless_optimisation(write_model):
    return write_model(GOLOMB, "golomb.mzn")


@pytest.fixture
def compile_model(run_minizinc, tmp_path):
    """Turn a MiniZinc file into model.fzn, and return the text of that."""

    def compile_(name):
        run_minizinc.output("--compile", "--no-output-ozn", "--fzn", "model.fzn", name)
        return (tmp_path / "model.fzn").read_text()

    return compile_
