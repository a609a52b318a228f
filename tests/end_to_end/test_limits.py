"""Large models are solved, and those past a limit refused, all under a cap on memory."""

import resource
import sys

import growth
import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on address space")

FOUND = "----------\n"


def capped(megabytes):
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20,) * 2)}


@pytest.mark.parametrize("shape", growth.SHAPES)
def test_a_large_model_fits(run_sugar, write_model, shape):
    name = write_model(growth.model(shape, 20_000), "large.fzn")
    assert run_sugar.output("--verify", name, **capped(400)) == FOUND


def test_a_wide_domain_is_not_listed(run_sugar, write_model):
    name = write_model(growth.model(growth.wide_domains, 10**12), "wide.fzn")
    assert run_sugar.output("--verify", name, **capped(400)) == FOUND


def test_a_much_compared_variable_keeps_its_values(run_sugar, write_model):
    n = 5000
    shown = f"var -1..{3 * n}: y :: output_var;\nconstraint int_lin_eq([1, 1], [x, y], {3 * n});\n"
    gap = f"constraint set_in(x, 0..3 union {3 * n - 3}..{3 * n});\n"
    name = write_model(shown + gap + growth.model(growth.comparisons, n), "compared.fzn")
    assert run_sugar.output("-a", "--verify", name).count(FOUND) == 8


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        (f"var 0..{2**63 + 1}: x;", "2^62"),
        (f"var 0..1: x :: {'f(' * 100_000}0{')' * 100_000};", "100"),
        ("array [1..100000001] of var bool: xs;", "100,000,000"),
        ("array [1..50000001] of var bool: xs;", "50,000,000"),
        ("var set of 0..1000000: s;", "1,000,000"),
        ("array [1..51] of var set of 1..1000000: ss;", "50,000,000"),
    ],
    ids=["integer", "nesting", "array", "variables", "universe", "members"],
)
def test_past_a_limit(run_sugar, write_model, text, limit):
    done = run_sugar(write_model(f"{text}\nsolve satisfy;\n", "past.fzn"), **capped(400))
    [message] = done.stderr.splitlines()
    assert (done.returncode, done.stdout) == (1, "")
    assert message.startswith("past.fzn:1:") and limit in message


def test_running_out_of_memory_while_loading(run_sugar, write_model):
    name = write_model("array [1..40000000] of var 1..9: xs;\nsolve satisfy;\n", "large.fzn")
    done = run_sugar(name, **capped(400))
    assert (done.returncode, done.stdout, done.stderr) == (1, "", "fzn-sugar: out of memory\n")


def test_running_out_of_memory_keeps_the_best_solution(run_sugar, write_model):
    """With y = 0 all is fixed. With y = 1 the search splits a vast number of wide domains."""
    n = 50_000
    text = f"var 0..1: y :: output_var;\narray [1..{n}] of var 0..{2**60}: xs;\n"
    for i in range(n):
        text += f"constraint int_lin_le([1, -{2**60}], [xs[{i + 1}], y], 0);\n"
    order = "int_search([y], input_order, indomain_min), "
    order += "int_search(xs, input_order, indomain_split)"
    name = write_model(f"{text}solve :: seq_search([{order}]) maximize y;\n", "deep.fzn")
    done = run_sugar("--learning", "on", name, **capped(200))
    assert (done.returncode, done.stderr) == (1, "fzn-sugar: out of memory\n")
    assert done.stdout == f"y = 0;\n{FOUND}"
