"""The flags, as they arrive through the `minizinc` command."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from fzn_sugar import __version__
from fzn_sugar.command.flags import EXTRA, FLAGS, help_text

QUEENS = Path(__file__).parents[2] / "examples/queens.mzn"
FOUND, COMPLETE = "----------", "=========="
CLIMB = """
var 1..9: x; var 1..9: y;
constraint x + y = 10 /\\ x mod 2 = 1;
solve :: int_search([x], input_order, indomain_min) maximize x;
output ["\\(x)\\n"];
"""
RANDOM = """
array[1..20] of var 1..100: x;
solve :: int_search(x, input_order, indomain_random) satisfy;
"""


def boards(output):
    """The queens' columns in each solution, after checking that it is one."""
    found = []
    for board in output.split(FOUND)[:-1]:
        columns = tuple(row.split().index("Q") for row in board.strip().splitlines())
        for slope in (-1, 0, 1):
            assert len({column + slope * row for row, column in enumerate(columns)}) == 8
        found.append(columns)
    return found


def test_one_solution_by_default(run_minizinc):
    output = run_minizinc.output(QUEENS)
    assert len(boards(output)) == 1
    assert COMPLETE not in output


@pytest.mark.parametrize("flags", ["-a", "-a -f", "-a --learning off", "-n 100", "-a -p 0"])
def test_all_solutions(run_minizinc, flags):
    output = run_minizinc.output(*flags.split(), "--non-unique", QUEENS)
    assert len(boards(output)) == len(set(boards(output))) == 92
    assert output.endswith(f"{COMPLETE}\n")


def test_a_number_of_solutions(run_minizinc):
    output = run_minizinc.output("-n", 5, QUEENS)
    assert len(set(boards(output))) == 5
    assert COMPLETE not in output


def test_no_solution(run_minizinc, write_model):
    model = write_model(QUEENS.read_text().replace("n = 8", "n = 3"))
    assert run_minizinc.output(model) == "=====UNSATISFIABLE=====\n"


@pytest.mark.parametrize("flags", ["", "-f"])
def test_only_the_best_solution_by_default(run_minizinc, write_model, flags):
    assert run_minizinc.output(*flags.split(), write_model(CLIMB)).split() == ["9", FOUND, COMPLETE]


@pytest.mark.parametrize("flag", ["-i", "-a"])
def test_intermediate_solutions(run_minizinc, write_model, flag):
    output = run_minizinc.output(flag, write_model(CLIMB))
    assert output.replace(FOUND, "").split() == ["1", "3", "5", "7", "9", COMPLETE]


def test_a_seed_decides_the_run(run_minizinc, write_model):
    model = write_model(RANDOM)
    first, again, other = (run_minizinc.output("-r", seed, model) for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("seed", [-1, 2**64 - 1, 10**30])
def test_any_integer_is_a_seed(run_sugar, write_model, compile_model, seed):
    compile_model(write_model(RANDOM))
    assert FOUND in run_sugar.output("-r", seed, "model.fzn")


def statistics_of(output):
    return dict(re.findall(r"^%%%mzn-stat: (\w+)=(.*)$", output, re.MULTILINE))


def test_statistics(run_minizinc):
    statistics = statistics_of(run_minizinc.output("-s", "-a", QUEENS))
    assert statistics["nSolutions"] == "92"
    for count in ("nodes", "failures", "propagations", "variables", "peakDepth", "work"):
        assert int(statistics[count]) > 0
    for seconds in ("initTime", "solveTime"):
        assert float(statistics[seconds]) >= 0


@pytest.mark.parametrize("constraint", ["", "constraint int_lt(x, 0);"])
def test_variables_are_counted_by_kind(run_sugar, write_model, constraint):
    text = "var 1..2: x; array [1..2] of var bool: ps; array [1..3] of var set of 1..2: ss;"
    output = run_sugar.output("-s", write_model(f"{text}{constraint} solve satisfy;", "kinds.fzn"))
    names = "intVariables", "boolVariables", "setVariables", "variables"
    assert [statistics_of(output)[name] for name in names] == ["1", "2", "3", "6"]


@pytest.mark.parametrize(("idle", "backjumps"), [(0, "0"), (1, "1"), (5, "1")])
def test_a_backjump_counts_once_however_long(run_sugar, write_model, idle, backjumps):
    """p and q conflict, and the decisions between the two have no part in it."""
    order = ["p", *(f"idle{i}" for i in range(idle)), "q"]
    text = "".join(f"var bool: {name} :: output_var;" for name in [*order, "r"])
    text += "constraint bool_clause([p, q, r], []); constraint bool_clause([p, q], [r]);"
    text += f"solve :: bool_search([{', '.join(order)}], input_order, indomain_min) satisfy;"
    output = run_sugar.output("-s", "--learning", "on", write_model(text, "jump.fzn"))
    assert [statistics_of(output)[it] for it in ("failures", "backjumps")] == ["1", backjumps]


def test_what_a_wrapper_did_before_exec_is_not_charged(run_sugar, write_model, tmp_path):
    """The wrapper alone uses more than the time limit, and far more memory than the solver."""
    wrapper = (
        "import os, sys, time\n"
        "ballast = b'x' * (200 << 20)\n"
        "while time.process_time() < 2: pass\n"
        "os.execv(sys.argv[1], sys.argv[1:])"
    )
    name = write_model("var 1..1: x :: output_var; solve satisfy;", "one.fzn")
    line = [sys.executable, "-c", wrapper, *run_sugar.arguments, "-s", "-t", "2000", name]
    output = subprocess.check_output(line, cwd=tmp_path, text=True)
    assert output.startswith(f"x = 1;\n{FOUND}")
    assert 1 < float(statistics_of(output)["peakMem"]) < 200


def test_verbose_adds_to_standard_error_only(run_sugar, run_minizinc, write_model, compile_model):
    model = write_model(CLIMB)
    compile_model(model)
    done = run_sugar("-v", "model.fzn")
    assert done.stdout == run_sugar.output("model.fzn")
    assert done.stderr
    assert run_minizinc("-v", model).stdout == run_minizinc.output(model)


def test_minizinc_hands_over_every_flag_of_the_solver(run_minizinc, write_model):
    flags = ["--verify"]
    for flag in FLAGS:
        if flag.role == EXTRA and flag.default():
            flags += [flag.names[0], flag.default()]
    done = run_minizinc("-v", *flags, write_model(CLIMB))
    assert " ".join(flags) in done.stderr
    assert done.stdout.split() == ["9", FOUND, COMPLETE]


def test_help_and_version(run_sugar):
    assert run_sugar.output("--help").strip() == help_text()
    assert __version__ in run_sugar.output("--version")
