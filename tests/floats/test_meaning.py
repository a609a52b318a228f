"""What a solution, a proof and a listing mean with continuous variables."""

from fractions import Fraction
from itertools import combinations
from math import nextafter
from pathlib import Path
from random import Random

import pytest

from fzn_sugar.engine import reals
from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.floats.mixed import leaf
from fzn_sugar.floats.mixed.cancelling import cancel
from fzn_sugar.model.values import ModelError
from tests.floats.programs import Program, outcome, solve
from tests.floats.test_programs import ROUNDS

FREE = "var float: x :: output_var; var float: y :: output_var; var float: z :: output_var;"
UNIT = "var 0.0..1.0: x :: output_var; var 0.0..1.0: y :: output_var;"
COUNT = f"var int: n :: output_var; {FREE}"


def text_of(variables, calls, goal="satisfy"):
    return variables + "".join(f"constraint {it};" for it in calls) + f"solve {goal};"


def run(variables, calls, goal="satisfy", **settings):
    return solve(parse_model(text_of(variables, calls, goal)), **settings)


@pytest.mark.parametrize(
    "calls",
    [
        ["float_lt(x, y)", "float_le(y, x)"],
        ["float_lt(x, y)", "float_eq(x, y)"],
        ["float_lt(x, y)", "float_lt(y, z)", "float_lt(z, x)"],
        ["float_ne(x, y)", "float_eq(x, z)", "float_eq(y, z)"],
        ["float_lt(x, 0.1)", "float_le(0.1, x)"],
        ["float_lin_lt([0.1, 0.7], [x, y], 0.3)", "float_lin_le([-0.3, -2.1], [x, y], -0.9)"],
        ["float_lin_eq([0.1, 0.7], [x, y], 1.0)", "float_lin_eq([0.3, 2.1], [x, y], 3.001)"],
        ["float_plus(x, 1.0, y)", "float_plus(y, 1.0, x)", "float_le(0.0, x)"],
        ["float_dom(x, [0.0, 1.0, 2.0, 3.0])", "float_in(x, 1.25, 1.5)"],
    ],
)
def test_refuted(calls):
    assert outcome(*run(FREE, calls)) == "infeasible"


@pytest.mark.parametrize(
    "calls",
    [
        ["float_eq(x, 0.1)", "float_eq(y, 0.2)", "float_lin_eq([1.0, 1.0], [x, y], 0.3)"],
        ["float_lt(x, y)", "float_lin_lt([1.0, -1.0], [y, x], 1e-13)"],
        ["float_lt(x, y)", "float_le(1e14, x)"],
        ["float_ne(x, y)", "float_ne(x, z)", "float_ne(y, z)", "float_ne(x, 0.0)"],
        [
            "float_lin_eq([1.0, -1.0], [x, y], 1.0)",
            "float_lin_eq([1.0, -1.0000000000001], [x, y], 0.0)",
        ],
        ["float_in_reif(x, -1.0, 1.0, false)", "float_minus(x, y, z)", "float_negate(x, y)"],
        ["float_le(1e200, x)", "float_le(x, 1e250)"],
    ],
)
def test_satisfied(calls):
    assert len(run(FREE, calls)[1]) == 1


def test_bounds_that_minizinc_has_rounded_refute_nothing():
    variables = "var 0.0..0.3333333333333332: x; var 1.0000000000000002..1.0: y; var float: z;"
    calls = ["float_lin_eq([3.0, -1.0], [x, y], 0.0)", "float_lt(x, z)", "float_lt(z, 0.33333334)"]
    assert len(run(variables, calls)[1]) == 1


def test_a_solution_is_a_vertex_without_noise():
    calls = ["float_lin_le([0.3, 0.7], [x, y], 0.41)", "float_lin_le([0.9, 0.1], [x, y], 0.83)"]
    solver, found = run(UNIT + "var float: z;", [*calls, "float_plus(x, y, z)"], "maximize z")
    assert solver.exhausted
    assert found[-1].values == [0.9, 0.2]
    assert 1.1 <= solver.objective_bound() <= 1.1 + 2e-6


def test_a_bound_that_has_given_way_leaves_no_noise():
    calls = ["float_minus(x, 1.0, y)", "float_abs(y, z)", "float_le(3.0, x)"]
    assert run(FREE, calls, "minimize z")[1][-1].values == [3.0, 2.0, 2.0]


@pytest.mark.parametrize(("rate", "expected"), [(1.0, "infeasible"), (1.000001, 1_500_001)])
def test_integers_do_not_creep_through_rows_on_floats(rate, expected):
    integers = "var 0..1000000000000000: n :: output_var; var 0..1000000000000000: m;"
    calls = [
        *("int2float(n, y)", "int2float(m, z)", "float_in(x, 0.25, 1.0)"),
        "float_lin_le([1.0, 1.0, -1.0], [x, y, z], -0.5)",
        f"float_lin_le([1.0, 1.0, -{rate}], [x, z, y], -0.250001)",
    ]
    assert outcome(*run(integers + FREE, calls, "minimize n")) == expected


@pytest.mark.parametrize("gap", [1e-2, 1e-6, 1e-9])
def test_an_optimum_that_is_not_attained_is_met_within_the_gap(gap):
    calls = ["float_lt(1.0, x)", "float_lin_eq([1000.0, -1.0], [x, y], 1000.0)"]
    assert 0 < outcome(*run(FREE, calls, "minimize y", float_gap=gap)) <= gap


@pytest.mark.parametrize(
    ("variables", "calls", "expected"),
    [
        (FREE, [], "unbounded"),
        (FREE, ["float_lt(x, y)", "float_plus(y, 1.0, z)"], "unbounded"),
        (FREE, ["float_lin_le([1e-12, -1.0], [x, y], 0.0)", "float_le(y, 1.0)"], 1e12),
        (FREE, ["float_le(x, 1e30)"], 1e30),
        (COUNT, ["int2float(n, y)", "float_lin_le([1.0, -0.5], [x, y], 0.25)"], "unbounded"),
        (COUNT, ["int2float(n, y)", "float_le(x, y)", "float_lin_le([1.0, 2.0], [x, y], 7.5)"], 2),
    ],
)
def test_without_bounds(variables, calls, expected):
    assert outcome(*run(variables, calls, "maximize x")) == expected


def test_an_integer_objective():
    variables = "var 0..9: n :: output_var; var float: m;" + UNIT
    calls = ["int2float(n, m)", "float_lin_lt([1.0, -2.5, -3.5], [m, x, y], 0.0)"]
    assert outcome(*run(variables, calls, "maximize n")) == 5


@pytest.mark.parametrize(
    ("calls", "goal", "message"),
    [
        (["float_lin_le([1e200, 1.0], [x, y], 0.0)"], "satisfy", "coefficient 1e.200 is out"),
        (["float_lin_le([1.0], [x, y], 0.0)"], "satisfy", "1 coefficients for 2 variables"),
        (["float_le(x, 1e200)"], "maximize x", "objective has passed"),
        (["float_le(x, true)"], "satisfy", "must be of type var float"),
    ],
)
def test_errors(calls, goal, message):
    with pytest.raises(ModelError, match=message):
        run(FREE, calls, goal)


def test_what_cannot_be_settled_is_not_called_complete(monkeypatch):
    monkeypatch.setattr(leaf, "BUDGET", 0)
    solver, found = run(FREE, ["float_lt(x, y)", "float_lt(y, z)", "float_lt(z, x)"])
    assert outcome(solver, found) == "unknown"
    assert "neither accepted nor refuted" in solver.doubt


def test_reals_with_no_double_between_them_are_not_refuted():
    calls = ["float_lt(1.0, x)", "float_lt(x, 1.0000000000000002)"]
    assert outcome(*run(FREE, calls)) == "unknown"


@pytest.mark.parametrize("workers", [1, 2])
def test_a_listing_covers_the_solutions_without_near_repeats(workers):
    calls = ["float_lin_le_reif([1.0, 1.0], [x, y], 1.0, b)"]
    variables = UNIT + "var bool: b :: output_var;"
    solver, found = run(variables, calls, all_solutions=True, float_precision=0.2, workers=workers)
    points = [it.values for it in found]

    def distance(one, other):
        return max(abs(a - b) for a, b in zip(one, other, strict=True))

    assert solver.exhausted
    assert min(distance(*pair) for pair in combinations(points, 2)) > 0.19
    for x, y in ((i / 16, j / 16) for i in range(17) for j in range(17)):
        assert min(distance([x, y, x + y <= 1], it) for it in points) <= 0.2 + 1e-9


def test_hidden_floats_repeat_no_solution():
    variables = "var 0..9: n :: output_var; var float: m; var 0.0..4.5: x;"
    solver, found = run(variables, ["int2float(n, m)", "float_lt(m, x)"], all_solutions=True)
    assert solver.exhausted
    assert sorted(it.values[0] for it in found) == [0, 1, 2, 3, 4]


def is_feasible(rows):
    """By Fourier and Motzkin. A row is its weights and its side, and whether it is strict."""
    for column in range(len(rows[0][0]) - 1):
        kept = [it for it in rows if it[0][column] == 0]
        for one, strict in (it for it in rows if it[0][column] > 0):
            for other, also in (it for it in rows if it[0][column] < 0):
                total = [
                    a * -other[column] + b * one[column] for a, b in zip(one, other, strict=True)
                ]
                kept.append((total, strict or also))
        rows = kept
    return all(row[-1] > 0 if strict else row[-1] >= 0 for row, strict in rows)


def cases_of(row, relation, holds):
    """Lists of rows, of which one holds if the relation has that truth."""
    mirrored = [-a for a in row]
    if relation in ("le", "lt"):
        return [[(row if holds else mirrored, (relation == "lt") == holds)]]
    if (relation == "eq") == holds:
        return [[(row, False), (mirrored, False)]]
    return [[(row, True)], [(mirrored, True)]]


def test_reified_rows_have_exactly_the_truths_that_the_reals_allow():
    for seed in range(ROUNDS // 4):
        random, calls, cells = Random(seed), [], [((), [])]
        for i in range(4):
            row = [Fraction(random.choice([-2, -1, 0, 1, 3]), 10) for _ in range(3)]
            relation = random.choice(["le", "lt", "eq", "ne"])
            a, b, side = map(float, row)
            calls.append(f"float_lin_{relation}_reif([{a}, {b}], [x, y], {side}, b{i})")
            cells = [
                ((*truths, holds), rows + case)
                for truths, rows in cells
                for holds in (False, True)
                for case in cases_of(row, relation, holds)
                if is_feasible(rows + case)
            ]
        booleans = "".join(f"var bool: b{i} :: output_var;" for i in range(4))
        solver, found = run(f"var float: x; var float: y; {booleans}", calls, all_solutions=True)
        assert solver.exhausted, seed
        assert sorted(tuple(it.values) for it in found) == sorted({it for it, _ in cells}), seed


def test_threads():
    for seed in (5, 6, 12, 13):
        program = Program(seed)
        assert outcome(*solve(program.model(), workers=3)) == pytest.approx(program.answer(), 2e-6)


def test_the_command_says_what_is_unbounded(run_sugar, tmp_path):
    (path := tmp_path / "model.fzn").write_text(text_of(FREE, ["float_le(y, x)"], "maximize x"))
    assert run_sugar.output(path) == "=====UNBOUNDED=====\n"


def test_the_blending_example(run_minizinc):
    example = Path(__file__).parents[2] / "examples/mixed/blending.mzn"
    lines = run_minizinc.output("--verify", "--output-objective", example).splitlines()
    assert lines[-3].startswith("_objective = 225.68714")
    assert lines[-1] == "=========="


def test_cells_follow_the_order_of_the_reals():
    numbers = [0.0, 1e-300, 2.0**-255, 0.1, nextafter(0.1, 1), 3.0, 2.0**255, 1e300]
    numbers = [-it for it in reversed(numbers[1:])] + numbers
    cells = list(map(reals.cell, numbers))
    assert cells == sorted(set(cells))
    for number, cell in zip(numbers, cells, strict=True):
        assert reals.least(cell) <= number <= reals.greatest(cell)
        assert (reals.least(cell) == reals.greatest(cell)) == (abs(number) not in (1e-300, 1e300))
    between = reals.cell(0.1) + 1
    assert (reals.least(between), reals.greatest(between)) == (0.1, nextafter(0.1, 1))


def test_columns_cancel_exactly_as_decimals():
    columns = [{0: 0.1, 1: -0.3}, {0: 0.7, 1: 0.2, 2: -2.3}]
    multipliers, _ = cancel(columns, {0: 3.0000001, 1: 1.0, 2: 0.9999999}, set())
    assert [it / multipliers[1] for it in multipliers.values()] == pytest.approx([3, 1, 1], 1e-15)


def test_free_columns_need_no_exact_simplex_for_a_proof():
    calls = [f"float_lin_le([{a}, {b}], [x, y], 1.0)" for a, b in [(0.3, 0.7), (0.9, -0.1)]]
    solver, found = run(
        FREE, [*calls, "float_lin_eq([1.1, 0.3, -1.0], [x, y, z], 0.0)"], "maximize z"
    )
    assert outcome(solver, found) == pytest.approx(53 / 33)
    assert solver.statistics()["exactLeaves"] == 0
