"""--explain and `assume`, as the user meets them."""

import json
import subprocess
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples/conflicts"
UNSATISFIABLE = "=====UNSATISFIABLE=====\n"


def account(output):
    assert output.endswith(UNSATISFIABLE)
    return [line[1:].strip() for line in output.splitlines() if line.startswith("% ")]


@pytest.fixture
def dinner(write_model):
    return write_model((EXAMPLES / "dinner.mzn").read_text(), "dinner.mzn")


def test_the_fullest_account(run_minizinc, dinner):
    assert account(run_minizinc.output("--explain", "--keep-paths", "-g", dinner)) == [
        "No solution: these 4 constraints conflict, and each of them is needed for that.",
        'dinner.mzn:5 "one step after another": start[i] + minutes[i] <= start[i + 1]',
        "for i = 2",
        "for i = 3",
        'dinner.mzn:6 "the oven is free": start[2] >= 30',
        'dinner.mzn:8 "guests arrive": start[4] + minutes[4] <= 110',
    ]


def test_a_plain_run_has_names_and_domains_and_says_how_to_see_more(run_minizinc, dinner):
    output = run_minizinc.output("--explain", "--json-stream", dinner)
    *comments, status = map(json.loads, output.splitlines())
    lines = [it["comment"][1:].strip() for it in comments]
    assert status["status"] == "UNSATISFIABLE"
    assert {'"one step after another"', "start[2] - start[3] <= -45"} <= set(lines)
    assert {"start[2] in 30..120", "start[4] in 0..100"} <= set(lines)
    assert lines[-1].startswith("minizinc --keep-paths -g --solver sugar --explain")


def test_the_roster_s_impossible_day_is_named(run_minizinc):
    lines = account(run_minizinc.output("--explain", EXAMPLES / "roster.mzn"))
    assert "these 3 constraints conflict, and each" in lines[0]
    assert [line.split('"')[1] for line in lines[1:5]] == [
        "cover",
        *(f"{shift} on day 17" for shift in ("Early", "Late", "Night")),
    ]


def test_predicates_globals_and_introduced_values(run_minizinc, write_model):
    model = write_model("""include "globals.mzn";
array[1..4] of var 1..5: x;
predicate small(var int: a, var int: b) = a * b <= 5 /\\ a + b >= 2;
constraint forall(i in {1, 3})(small(x[i], x[i + 1]));
constraint alldifferent(x); % no two alike
constraint increasing([x[1], x[2]]);
""")
    lines = account(run_minizinc.output("--explain", "--keep-paths", "-g", model))
    assert lines[1:5] == [
        "model.mzn:3 (from model.mzn:4): a * b <= 5",
        "for i = 1",
        "for i = 3",
        "model.mzn:5: alldifferent(x)",
    ]
    assert "take part" in lines[5] and lines[6].startswith("model.mzn:2: x[")


def explained(run_sugar, write_model, text, *flags):
    return account(run_sugar.output("--explain", *flags, write_model(text, "model.fzn")))


def test_floats(run_sugar, write_model):
    text = """var 0.0..10.0: x; var 0.0..1.5: y; var 0.0..10.0: z;
    constraint float_le(x, y); constraint float_le(z, x);
    constraint float_lin_le([-1.0, -2.0], [x, y], -5.0); solve satisfy;"""
    lines = explained(run_sugar, write_model, text)
    assert lines[1:3] == ["x <= y", "-1.0*x - 2.0*y <= -5.0"] and lines[4:] == ["y in 0.0..1.5"]


def test_a_counting_conflict_needs_no_domain(run_minizinc, write_model):
    model = write_model("""array[1..13, 1..12] of var 0..1: sits;
    constraint forall(guest in 1..13)(sum(sits[guest, ..]) = 1);
    constraint forall(seat in 1..12)(sum(sits[.., seat]) <= 1);""")
    output = run_minizinc.output("--explain", "--keep-paths", model)
    assert "these 25 constraints conflict, and each" in output and "take part" not in output


def test_a_model_with_a_solution_gets_no_account(run_sugar, write_model):
    name = write_model("var 1..2: x :: output_var; solve maximize x;", "model.fzn")
    assert run_sugar.output("--explain", name) == run_sugar.output(name)


def test_a_stopped_search_says_that_its_set_is_not_minimal(monkeypatch):
    from fzn_sugar.explain.conflicts import ConflictSearch
    from fzn_sugar.explain.inquest import Inquest
    from fzn_sugar.flatzinc.reader import parse_model
    from fzn_sugar.search.options import Options

    monkeypatch.setattr(ConflictSearch, "run", lambda self: iter(()))
    steps = "".join(f"constraint int_lt(x, {i});" for i in range(20))
    model, options = (
        parse_model(f"var 1..9: x; {steps} solve satisfy;", keep_origins=True),
        Options(),
    )
    options.explain = True
    inquest = Inquest(model, options, {})
    assert "stopped before" in inquest.text()
    inquest.run(0)
    assert "not yet minimal" in inquest.text() and inquest.text().endswith("and 8 more\n")


ASSUMING = """var 1..10: x :: output_var; var bool: low; var bool: high; var bool: odd;
constraint int_lt_reif(x, 3, low); constraint int_lt_reif(8, x, high);
constraint set_in_reif(x, {1, 3, 5, 7, 9}, odd);
constraint fzn_assume([%s]); solve maximize x;"""


@pytest.mark.parametrize(
    ("assumed", "flags", "expected"),
    [
        ("odd, low, true, high", [], f"%%%mzn-core: [low, high]\n{UNSATISFIABLE}"),
        ("odd, low, high", ["-p", 2, "-a"], f"%%%mzn-core: [low, high]\n{UNSATISFIABLE}"),
        ("odd, false", [], f"%%%mzn-core: [false]\n{UNSATISFIABLE}"),
        ("odd, high", ["--verify"], "x = 9;\n----------\n==========\n"),
    ],
)
def test_assumptions(run_sugar, write_model, assumed, flags, expected):
    assert run_sugar.output(*flags, write_model(ASSUMING % assumed, "model.fzn")) == expected


def test_assumptions_beside_on_restart(run_sugar, write_model):
    text = f"var 1..5: s; constraint fzn_on_restart_status(s); {ASSUMING % 'odd, low, high'}"
    output = run_sugar.output(write_model(text, "model.fzn"))
    assert output == f"%%%mzn-core: [low, high]\n{UNSATISFIABLE}"


def test_assumptions_in_an_array_and_beside_an_old_name(run_sugar, write_model):
    text = """array [1..3] of var bool: ps; constraint increasing_bool(ps);
    constraint bool_not(ps[2], ps[3]); constraint fzn_assume([ps[1], ps[3]]); solve satisfy;"""
    output = run_sugar.output(write_model(text, "model.fzn"))
    assert output == f"%%%mzn-core: [ps[1]]\n{UNSATISFIABLE}"


def test_an_assumption_must_be_a_boolean(run_sugar, write_model):
    done = run_sugar(write_model(ASSUMING % "x", "model.fzn"))
    assert done.returncode == 1 and "wrong arguments for fzn_assume" in done.stderr


def test_minizinc_translates_the_core(run_minizinc, write_model, minizinc_path):
    version = subprocess.check_output([minizinc_path, "--version"], text=True).split()[5]
    if tuple(map(int, version.split(".")[:2])) < (2, 10):
        pytest.skip("assume came with MiniZinc 2.10")
    text = 'include "experimental/assume.mzn"; var 1..9: x; constraint assume([x < 3, x > 8]);'
    output = run_minizinc.output(write_model(text))
    assert output == f"%%%mzn-core: [x < 3, x > 8]\n{UNSATISFIABLE}"


def test_a_hierarchy_without_a_solution_is_explained(run_sugar, write_model):
    text = """var 1..3: x; var 1..3: y; constraint int_lt(x, y); constraint int_lt(y, x);
    solve :: goal_hierarchy([min_goal(x), sat_goal(true)]) satisfy;"""
    assert explained(run_sugar, write_model, text)[1:] == ["x < y", "y < x"]
