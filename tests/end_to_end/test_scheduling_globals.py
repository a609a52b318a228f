"""The scheduling globals mean through mzn_lib what their decompositions mean."""

from itertools import product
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


@pytest.mark.parametrize("name", ["alternative", "span"])
@pytest.mark.parametrize(("whole", "last"), [("opt -1..2", None), ("1..2", None), ("opt 0..2", 1)])
def test_a_task_of_optional_parts(run_minizinc, name, whole, last):
    """By the definition, as MiniZinc 2.6's decomposition is wrong on parts that are fixed."""
    model = f"""include "{name}.mzn";
        var {whole}: s; var -1..3: d; var opt -1..1: a; var opt 1..2: b; var -1..2: e;
        constraint {name}(s, d, array1d(0..2, [a, b, {last or "<>"}]), array1d(0..2, [e, 2, 1]));
        output [show([s, d, a, b, e])];"""
    starts = {"opt -1..2": [None, -1, 0, 1, 2], "1..2": [1, 2], "opt 0..2": [None, 0, 1, 2]}[whole]
    expected = []
    for a, b, e in product([None, -1, 0, 1], [None, 1, 2], range(-1, 3)):
        parts = [(x, x + length) for x, length in [(a, e), (b, 2), (last, 1)] if x is not None]
        s = min((x for x, _ in parts), default=None)
        d = max(end for _, end in parts) - s if parts else 0
        if s in starts and -1 <= d <= 3 and (name == "span" or len(parts) <= 1):
            expected.append(f"{[s, d, a, b, e]}\n".replace("None", "<>"))
    done = run_minizinc("-a", "--verify", "--non-unique", "--input-from-stdin", input=model)
    assert sorted(done.stdout.split("----------\n")[:-1]) == sorted(expected), done.stderr


def test_a_span_of_a_part_whose_duration_has_no_bounds(run_minizinc):
    model = """include "span.mzn";
        var opt 0..2: a; var opt 0..2: b; var int: e; var opt 0..2: s; var -9..9: d;
        constraint span(s, d, [a, b], [e, 1]) /\\ e * e <= 1;"""
    done = run_minizinc("-a", "--verify", "--input-from-stdin", input=model)
    assert done.stdout.endswith("==========\n"), done.stderr
    assert done.stdout.count("----------") == 4 * 4 * 3


def test_alternatives_on_machines(run_minizinc):
    model = """include "globals.mzn";
        array[1..3] of var 0..2: s; array[1..3] of var 0..2: d;
        array[1..3, 1..2] of var opt 0..3: on;
        array[1..3, 1..2] of int: takes = [| 1, 2 | 2, 2 | 2, 1 |];
        constraint forall(m in 1..2)(disjunctive(on[.., m], takes[.., m]));
        constraint forall(t in 1..3)(alternative(s[t], d[t], on[t, ..], takes[t, ..]));"""
    assert assert_as_decomposed(run_minizinc, model, "sugar_alternative")


@pytest.mark.parametrize("name", ["alternative", "span"])
def test_a_long_horizon_is_not_listed(run_minizinc, name):
    model = f"""include "{name}.mzn";
        var 0..100000: s; var 0..50: d; array[1..3] of var opt 0..100000: parts;
        constraint {name}(s, d, parts, [5, 7, 9]);"""
    flags = ("--compile", "--no-output-ozn", "--output-fzn-to-stdout", "--input-from-stdin")
    assert 0 < len(run_minizinc(*flags, input=model).stdout) < 20_000


def test_a_task_that_is_absent_for_certain(run_minizinc):
    model = """include "globals.mzn";
        var opt 0..2: a; var opt 0..2: b;
        constraint disjunctive([a, <>, b], [1, 2, 2]);
        constraint cumulative([a, <>, b], [2, 1, 1], [2, 1, 1], 2);"""
    done = run_minizinc("-a", "--verify", "--input-from-stdin", input=model)
    # Either is absent in 7 ways, and they are two apart in 2.
    assert done.stdout.count("----------") == 7 + 2, done.stderr
