"""Bad input gets one message with its place and cause, and a failing exit code."""

import re

import pytest

START = "var 1..3: x :: output_var;\nvar bool: p;\n"
END = "\nsolve satisfy;\n"


def refusal(done):
    assert done.returncode > 0
    assert done.stdout in ("", "=====ERROR=====\n")
    [message] = done.stderr.splitlines()
    return message


@pytest.mark.parametrize(
    ("item", "cause"),
    [
        ("constraint int_le(x,;", "expected"),
        ("constraint int_le(x, nobody);", "nobody"),
        ("constraint no_such(x);", "no_such"),
        ("constraint int_le(x);", "int_le"),
        ("constraint int_le(x, 1, 2);", "int_le"),
        ("constraint int_le(x, [1]);", "int_le"),
        ("constraint bool_not(p, x);", "bool_not"),
        ("constraint int_lin_le([x], [x], 1);", "int_lin_le"),
        ("constraint int_lin_le([1, 2], [x], 1);", "int_lin_le"),
        ("constraint int_le(x, 99999999999999999999);", "out of range"),
        ("constraint sugar_stage_element([1, 2, 3], [5, 5], x, x);", "stages"),
        ("constraint sugar_stage_element([1, 2, 3], [5], x, x);", "stage"),
    ],
)
def test_a_bad_item(run_sugar, write_model, item, cause):
    message = refusal(run_sugar(write_model(START + item + END, "bad.fzn")))
    assert re.search(rf"bad\.fzn:3:[1-9]\d*: .*{cause}", message)


def test_a_file_cut_short(run_sugar, write_model):
    assert "solve" in refusal(run_sugar(write_model(START, "short.fzn")))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "no FlatZinc file"),
        (["absent.fzn"], "absent.fzn"),
        (["."], "director"),
        (["--learning", "maybe", "model.fzn"], "--learning"),
        (["--register", "/dev/null/solvers"], "/dev/null"),
    ],
)
def test_a_bad_command_line(run_sugar, arguments, cause):
    assert cause in refusal(run_sugar(*arguments))


def test_an_unknown_annotation_gives_one_warning(run_sugar, write_model):
    text = START + "solve :: seq_search([my_search(x), my_search(p)]) satisfy;"
    done = run_sugar(write_model(text, "model.fzn"))
    assert done.returncode == 0
    assert "----------" in done.stdout
    [warning] = done.stderr.splitlines()
    assert "my_search" in warning
