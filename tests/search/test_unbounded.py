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
    "no greatest square": "var int: y; constraint int_times(x,x,y); solve maximize y;",
    "a set that is cut off": "constraint set_in(x, 0..infinity); solve maximize x;",
    "a far bound": f"var 0..{2**63 - 1}: y; constraint int_le(x,y); solve maximize x;",
    "two far bounds": f"var {-(2**63)}..{2**63}: y = x; solve maximize x;",
    "a far optimum": f"var int: y; constraint int_le(y,{2**40});"
    f"constraint int_lin_le([1,-{2**40}],[x,y],0); solve maximize x;",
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
    "0,p); var bool: p; constraint bool_clause([p],[]); solve satisfy;",
    "a square": f"var int: y; constraint int_le_reif({2**32},x,true); constraint int_times(x,x,y);"
    "solve satisfy;",
}
RAYS = {
    "no greatest": "solve maximize x;",
    "no least": "var int: y; constraint int_lt(x,y);" + search("y", "min"),
    "no greatest through a factor": MULTIPLE.format(2**27) + search("w", "max"),
    "a remainder": "constraint int_mod(x,7,3); solve maximize x;",
    "a quotient": "var int: y; constraint int_div(x,7,y); solve minimize y;",
    "a product": "var int: y; var int: z; constraint int_le(1,x); constraint int_le(1,y);"
    "constraint int_times(x,y,z); solve maximize z;",
    "a disjunction": "var bool: p; var bool: q; constraint int_le_reif(x,5,p);"
    "constraint int_le_reif(9,x,q); constraint bool_clause([p,q],[]); solve maximize x;",
    "a narrow cone": "var int: y; constraint int_lin_le([100,-99],[x,y],0);"
    "constraint int_lin_le([-101,99],[x,y],0); solve maximize x;",
}
# No interval is bounded in this ring, and its determinants could be huge.
RING = "".join(f"var int: r{i}; constraint int_le(0,r{i});" for i in range(30)) + "".join(
    f"constraint int_lin_le([9,-4,-4],[r{i},r{(i + 1) % 30},r{(i + 2) % 30}],2);" for i in range(30)
)
MIRRORS = "".join(f"var int: m{i}; constraint int_lin_ne([1,1],[m{i},x],0);" for i in range(80))
OPTIMA = {
    "a perimeter": (
        "var int: y; var int: z; var int: s; constraint int_le(1,x); constraint int_le(x,y);"
        "constraint int_le(100,z); constraint int_times(x,y,z); constraint int_plus(x,y,s);"
        "solve minimize s;",
        10,
    ),
    "a far bound": (
        f"var 0..{9 * 10**18}: y; constraint int_times(x,x,y); constraint int_le(y,50);"
        "solve maximize x;",
        7,
    ),
    "a multiple": ("constraint int_le(100,x); constraint int_mod(x,7,0); solve minimize x;", 105),
    "a least square": (
        "var int: y; var int: z; constraint int_plus(y,3,x); constraint int_times(y,y,z);"
        "solve minimize z;",
        3,
    ),
    "a sum of rows": (
        RING + "constraint int_eq(x,r0);"
        "var int: y; constraint int_times(x,x,y); constraint int_le(0,x); solve maximize x;",
        2,
    ),
    "a product with two values": (
        "var int: y; var int: z; var bool: p; var bool: q; constraint int_times(x,y,z);"
        "constraint int_eq_reif(z,6,p); constraint int_eq_reif(z,10,q); constraint int_le(0,y);"
        "constraint int_le(0,x); constraint bool_clause([p,q],[]); solve maximize x;",
        10,
    ),
}
WITHIN = {
    "sums of two": (
        MIRRORS + "constraint int_lin_lt([1,1],[x,m0],0);"
        "constraint int_lin_gt([1,1],[x,m0],0); solve satisfy;",
        0,
    ),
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


@pytest.mark.parametrize(("text", "x"), OPTIMA.values(), ids=OPTIMA)
def test_an_optimum_is_proved(run_sugar, write_model, text, x):
    done = run(run_sugar, write_model, text, "-t", "20000")
    assert (done.stdout, done.stderr) == (f"x = {x};\n----------\n==========\n", "")


@pytest.mark.parametrize("text", RAYS.values(), ids=RAYS)
def test_a_ray_shows_that_there_is_no_optimum(run_sugar, write_model, text):
    done = run(run_sugar, write_model, text, "-t", "20000")
    assert (done.returncode, done.stdout) == (0, "=====UNBOUNDED=====\n")


@pytest.mark.parametrize("declaration", ["var {}: y = x;", "array[1..1] of var {}: y = [x];"])
def test_a_domain_as_wide_as_the_limit_stops_a_ray(run_sugar, write_model, declaration):
    text = declaration.format(f"{-(2**62)}..{2**62}") + "solve maximize x;"
    assert run(run_sugar, write_model, text).stdout.startswith(f"x = {2**62};")


def test_a_value_out_of_range_is_an_error(run_sugar, write_model):
    text = f"constraint int_times({2**40},{2**40},x); solve satisfy;"
    done = run(run_sugar, write_model, text)
    assert (done.returncode, done.stdout) == (1, "") and "x is out of range" in done.stderr
