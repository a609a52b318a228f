"""The simplex against HiGHS. SUGAR_TEST_ROUNDS sets the programs tried of each family."""

import os
from math import inf, isnan
from random import Random

import pytest

from tests.simplex.programs import FAMILIES, Program, boxed, partitioning, random_row, rescaled

ROUNDS = int(os.environ.get("SUGAR_TEST_ROUNDS", "30"))
each_family = pytest.mark.parametrize("family", FAMILIES)


def drawn(family, rounds=ROUNDS):
    for seed in range(rounds):
        print("seed", seed)
        rng = Random(seed)
        yield rng, family(rng)


def near(expected):
    return pytest.approx(expected, rel=1e-7, abs=1e-6)


def check(program, simplex, status):
    expected, optimum = program.answer()
    assert status == expected
    if status == "infeasible":
        assert program.lagrangian(simplex.ray(), [0] * len(program.costs)) > 1e-9
    if status == "optimal":
        assert simplex.objective() == near(optimum)
        assert program.lagrangian(simplex.duals(), program.costs) == near(optimum)
        check_values(program, simplex)


def check_values(program, simplex):
    values, sums = simplex.values(), program.combination(simplex.duals())
    activities = [sum(a * values[j] for j, a in entries.items()) for entries, _, _ in program.rows]
    assert simplex.activities() == near(activities)
    sides = program.bounds + [row[1:] for row in program.rows]
    for value, (lower, upper) in zip(values + activities, sides, strict=True):
        assert lower - 1e-5 <= value <= upper + 1e-5
    assert sum(c * x for c, x in zip(program.costs, values, strict=True)) == near(
        simplex.objective()
    )
    assert simplex.reduced_costs() == near(
        [a - b for a, b in zip(program.costs, sums, strict=True)]
    )
    assert len(simplex.basic_columns()) + len(simplex.basic_slacks()) == len(program.rows)


def change_bounds(rng, program, simplex, widest):
    """Fix, narrow or restore a few columns."""
    for column in rng.choices(range(len(widest)), k=rng.randint(1, 4)):
        lower, upper = widest[column]
        cut = min(upper, max(lower, round(simplex.values()[column]) + rng.randint(-1, 1)))
        program.bounds[column] = rng.choice(
            [(lower, cut), (cut, upper), (cut, cut), (lower, upper)]
        )
        simplex.set_bounds(column, *program.bounds[column])


def change_shape(rng, program, simplex, widest):
    """Add a column or rows, remove rows, or change a cost."""
    kind = rng.randrange(4)
    if kind == 0:
        program.costs.append(rng.randint(-9, 9))
        program.bounds.append((0, 3))
        widest.append((0, 3))
        assert simplex.add_column(program.costs[-1], 0, 3) == len(widest) - 1
    elif kind == 1:
        program.rows.append(random_row(rng, [round(x) for x in simplex.values()], spread=1))
        assert simplex.add_row(*program.rows[-1]) == len(program.rows) - 1
    elif kind == 2:
        doomed = {row for row in simplex.basic_slacks() if row and rng.random() < 0.3}
        program.rows = [row for i, row in enumerate(program.rows) if i not in doomed]
        simplex.remove_rows(doomed)
    else:
        column = rng.randrange(len(widest))
        program.costs[column] = rng.randint(-50, 50)
        simplex.set_cost(column, program.costs[column])


def state(simplex):
    return simplex.objective(), simplex.values(), simplex.duals(), simplex.basic_columns()


@each_family
def test_from_cold(family):
    for _, program in drawn(family):
        simplex = program.simplex()
        check(program, simplex, simplex.solve())


@each_family
def test_after_edits(family):
    for rng, program in drawn(family, ROUNDS // 5):
        simplex, widest = program.simplex(), list(program.bounds)
        for _ in range(12):
            for _ in range(rng.randint(1, 3)):
                rng.choice([change_bounds, change_shape])(rng, program, simplex, widest)
            if rng.random() < 0.3:
                simplex.solve(max_work=rng.choice([0, 2000]))
            else:
                check(program, simplex, simplex.solve())


@each_family
def test_in_tiny_pieces_of_work(family):
    for _, program in drawn(family, ROUNDS // 3):
        simplex, optimum = program.simplex(), program.answer()[1]
        for _ in range(5000):
            status = simplex.solve(max_work=1)
            if status != "unfinished":
                break
            assert optimum is None or simplex.objective() <= optimum + 1e-6 * (1 + abs(optimum))
        check(program, simplex, status)


@each_family
def test_cutoff_comes_with_duals_that_exceed_it(family):
    for rng, program in drawn(family, ROUNDS // 2):
        simplex, optimum = program.simplex(), program.answer()[1]
        if optimum is not None:
            cutoff = optimum - rng.choice([1e-3, 1, 100])
            assert simplex.solve(cutoff=cutoff) == "cutoff"
            assert cutoff < simplex.objective() <= optimum + 1e-6
            assert program.lagrangian(simplex.duals(), program.costs) == near(simplex.objective())
            check(program, simplex, simplex.solve(cutoff=optimum + 1e-3))


@each_family
def test_rollback_returns_to_the_checkpoint(family):
    for rng, program in drawn(family, ROUNDS // 6):
        simplex, widest = program.simplex(), list(program.bounds)
        for _ in range(3):
            check(program, simplex, simplex.solve())
            simplex.checkpoint()
            saved, bounds = state(simplex), list(program.bounds)
            for _ in range(4):
                change_bounds(rng, program, simplex, widest)
                if rng.random() < 0.5:
                    check(program, simplex, simplex.solve())
                elif rng.random() < 0.8:
                    simplex.solve(max_work=500)
                simplex.rollback()
                program.bounds = list(bounds)
                assert state(simplex) == saved
            change_bounds(rng, program, simplex, widest)


@each_family
def test_tableau_multipliers_single_out_a_basic_column(family):
    for _, program in drawn(family, ROUNDS // 3):
        simplex = program.simplex()
        simplex.solve()
        basics = simplex.basic_columns()
        for column in basics[:5]:
            total = program.combination(simplex.tableau_multipliers(column))
            assert [total[it] for it in basics] == near([float(it == column) for it in basics])


@pytest.mark.parametrize("family", [boxed, partitioning])
def test_units_do_not_matter(family):
    for rng, program in drawn(family):
        status, optimum = program.answer()
        scaled = rescaled(rng, program, digits=5)
        simplex = scaled.simplex()
        assert simplex.solve() == status
        if status == "optimal":
            assert scaled.lagrangian(simplex.duals(), scaled.costs) == near(optimum)


def test_wild_numbers_end_with_an_answer_in_numbers():
    def wild():
        return rng.choice([-1, 1]) * rng.choice([1, 3, 2 ** rng.randint(0, 62), 2**62 - 1])

    for rng, program in drawn(boxed, 3 * ROUNDS):
        program.costs = [wild() for _ in program.costs]
        program.bounds = [sorted([rng.choice([0, wild()]), wild()]) for _ in program.bounds]
        program.rows = [({j: wild() for j in row[0]}, -inf, abs(wild())) for row in program.rows]
        simplex, widest = program.simplex(), list(program.bounds)
        for _ in range(5):
            assert simplex.solve() != "unbounded"
            assert not any(map(isnan, [simplex.objective(), *simplex.duals(), *simplex.values()]))
            change_bounds(rng, program, simplex, widest)


def test_a_solve_with_nothing_to_do_takes_next_to_no_work():
    inspected = partitioning(Random(5)).simplex()
    assert inspected.solve() == "optimal"
    work, pivots = inspected.simplex.work, inspected.simplex.pivots
    assert inspected.solve() == "optimal"
    assert inspected.simplex.pivots == pivots > 0
    assert inspected.simplex.work - work < 10


@pytest.mark.parametrize(
    ("program", "status", "objective"),
    [
        (Program(), "optimal", 0),
        (Program([2, -3], [(1, 4), (0, 5)]), "optimal", -13),
        (Program([0], [(-inf, inf)]), "optimal", 0),
        (Program([1], [(-inf, 0)]), "unbounded", -inf),
        (Program(rows=[({}, -1, 1)]), "optimal", 0),
        (Program(rows=[({}, 1, 2)]), "infeasible", 0),
        (Program([1], [(2, 3)], [({0: 0}, 0, 0), ({0: 1}, -inf, inf)]), "optimal", 2),
    ],
)
def test_empty_programs_and_rows(program, status, objective):
    simplex = program.simplex()
    assert (simplex.solve(), simplex.objective()) == (status, objective)
