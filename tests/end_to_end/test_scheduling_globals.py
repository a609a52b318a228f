"""cumulative, disjunctive and diffn mean through mzn_lib what their decompositions mean."""

from random import Random

import pytest

from tests.end_to_end.decompositions import assert_as_decomposed

# By global: its native form, whether starts are optional, and how many arrays of starts and sizes.
GLOBALS = [
    ("cumulative", "fzn_cumulative", False, 1, 2),
    ("cumulative", "fzn_cumulative", True, 1, 2),
    ("disjunctive", "fzn_disjunctive", False, 1, 1),
    ("disjunctive", "sugar_disjunctive_optional", True, 1, 1),
    ("disjunctive_strict", "fzn_disjunctive_strict", False, 1, 1),
    ("disjunctive_strict", "sugar_disjunctive_optional", True, 1, 1),
    ("diffn", "fzn_diffn", False, 2, 2),
    ("diffn_nonstrict", "fzn_diffn_nonstrict", False, 2, 2),
]
each_global = pytest.mark.parametrize(
    "form", GLOBALS, ids=lambda form: form[0] + ("_opt" if form[2] else "")
)


def model_of(form, random, count, reified=False):
    name, _, optional, starts, sizes = form
    first = random.choice([-2, 0, 1, 3])
    lines = [f'include "{name}{"_opt" if optional else ""}.mzn";']

    def variable(kind, low, high):
        lines.append(f"var {kind} {low}..{high}: v{len(lines)} :: add_to_output;")
        return f"v{len(lines) - 1}"

    def array(items):
        return f"array1d({first}..{first + count - 1}, [{', '.join(items)}])"

    arguments = []
    for _ in range(starts):
        lows = [random.randint(-1, 0) for _ in range(count)]
        items = [variable("opt" if optional else "", low, low + 3 - starts) for low in lows]
        if count > 3:
            items[-1] = items[0]
            lines.pop()
        arguments.append(array(items))
    for _ in range(sizes):
        items = [variable("", 0, 2) if i == 0 else str(random.randint(1, 2)) for i in range(count)]
        if count > 3:
            items[-1] = "0"
        arguments.append(array(items))
    if name == "cumulative":
        arguments.append(variable("", 2, 3))
    call = f"{name}({', '.join(arguments)})"
    if reified:
        call = f"{variable('', 0, 1)} = 1 <-> {call}"
    return "\n".join([*lines, f"constraint {call};"])


@each_global
def test_on_random_tasks(run_minizinc, form):
    model = model_of(form, Random(f"{form} 4"), 4)
    assert assert_as_decomposed(run_minizinc, model, form[1])


@each_global
def test_on_one_task(run_minizinc, form):
    assert assert_as_decomposed(run_minizinc, model_of(form, Random(str(form)), 1))


@each_global
def test_reified(run_minizinc, form):
    assert assert_as_decomposed(run_minizinc, model_of(form, Random(str(form)), 2, reified=True))


def test_on_no_tasks(run_minizinc):
    model = """include "globals.mzn";
        array[1..0] of var 0..1: none; var -1..1: capacity;
        constraint cumulative(none, none, none, capacity) /\\ disjunctive_strict(none, none);
        constraint diffn(none, none, none, none) /\\ diffn_nonstrict(none, none, none, none);"""
    assert len(assert_as_decomposed(run_minizinc, model)) == 3


@pytest.mark.parametrize("far", [10**9, 2**61])
def test_on_a_long_horizon(run_minizinc, far):
    model = f"""include "cumulative.mzn";
        array[1..3] of var 0..{far + 2}: s;
        constraint cumulative([0] ++ s, [{far}, 1, 2, 1], [2, 1, 1, 1], 2);"""
    done = run_minizinc("-a", "--verify", "--input-from-stdin", input=model)
    assert done.stdout.endswith("==========\n"), done.stderr
    # Of the 27 ways to start after the long task, 5 have all three running at once.
    assert done.stdout.count("----------") == 27 - 5
