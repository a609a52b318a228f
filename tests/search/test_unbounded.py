"""The limit on integers never passes for a proof about a variable declared without bounds."""

import pytest

DOUBLINGS = "".join(
    f"var int: d{i}; constraint int_plus(d{i - 1},d{i - 1},d{i});" for i in range(1, 71)
)
MULTIPLE = "var int: w; constraint int_lin_eq([1,-{}],[x,w],0);"


def search(name, way):
    return f"solve :: int_search([{name}],input_order,indomain_{way},complete) {way}imize {name};"


# Each has solutions, or further or better ones, that lie beyond the limit.
BEYOND = {
    "no greatest": "solve maximize x;",
    "no least": "var int: y; constraint int_lt(x,y);" + search("y", "min"),
    "no greatest through a factor": MULTIPLE.format(2**27) + search("w", "max"),
    "endless multiples": MULTIPLE.format(2**27)
    + f"var int: v; constraint int_lin_eq([1,-{2**27}],[w,v],0); solve satisfy;",
    "a coefficient times a bound": f"var {2**39}..{2**40}: k; var bool: p;"
    f"constraint int_lin_eq_reif([1,-{2**30}],[x,k],0,p); constraint bool_clause([p],[]);"
    "solve satisfy;",
    "a number, then a factor": f"var int: y; constraint int_le_reif({2**50},x,true);"
    f"constraint int_lin_eq([1,-{2**20}],[y,x],0); solve satisfy;",
    "doubling": f"var int: d0; constraint int_ne(d0,0); constraint int_eq(x,0); {DOUBLINGS}"
    "solve satisfy;",
    "a sum of many": "".join(f"var {2**55}..{2**55 + 1}: k{i};" for i in range(200))
    + f"constraint int_lin_eq_imp({[-1] + [1] * 200},[x,{','.join(f'k{i}' for i in range(200))}],"
    "0,true); solve satisfy;",
    "a square": f"var int: y; constraint int_le_reif({2**32},x,true); constraint int_times(x,x,y);"
    "solve satisfy;",
}
WITHIN = {
    "a cycle": ("var int: y; constraint int_lt(x,y); constraint int_lt(y,x); solve satisfy;", 0),
    "a least": ("constraint int_le(3,x); solve minimize x;", 1),
    "a hidden one": (
        "var int: y; constraint int_eq(x,2); constraint int_lt(x,y); solve satisfy;",
        1,
    ),
}


def run(run_sugar, write_model, text, *flags):
    return run_sugar(*flags, write_model(f"var int: x :: output_var; {text}", "model.fzn"))


@pytest.mark.parametrize("text", BEYOND.values(), ids=BEYOND)
def test_no_proof_is_claimed(run_sugar, write_model, text):
    done = run(run_sugar, write_model, text, *["-a"] * ("satisfy" in text))
    assert done.returncode == 0 and "so the search is not called complete" in done.stderr
    assert "==========" not in done.stdout and "UNSATISFIABLE" not in done.stdout


@pytest.mark.parametrize(("text", "solutions"), WITHIN.values(), ids=WITHIN)
def test_small_numbers_leave_no_doubt(run_sugar, write_model, text, solutions):
    lines = run(run_sugar, write_model, text, *["-a"] * ("satisfy" in text)).stdout.splitlines()
    assert lines.count("----------") == solutions
    assert lines[-1] == ("==========" if solutions else "=====UNSATISFIABLE=====")


def test_a_value_out_of_range_is_an_error(run_sugar, write_model):
    text = f"constraint int_times({2**40},{2**40},x); solve satisfy;"
    done = run(run_sugar, write_model, text)
    assert (done.returncode, done.stdout) == (1, "") and "x is out of range" in done.stderr
