"""What MiniZinc makes of a model with mzn_lib, and that the solver then gives the right answer."""

import re
import subprocess

import parameter_names
import pytest
from decompositions import assert_as_decomposed, predicates_of

from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.verify.registry import definition_of

DECLARATIONS = """
include "globals.mzn"; include "sugar.mzn";
array[0..2] of var 0..2: xs; var -2..2: x; var -1..3: n;
array[2..3] of var bool: ps; var bool: p;
array[0..1] of var set of 1..2: ss;
"""
FUNCTIONS = {
    "n = max(xs)": "array_int_maximum",
    "n = min(xs)": "array_int_minimum",
    "n = max(x, xs[0])": "int_max",
    "n = x * xs[0]": "int_times",
    "n = abs(x)": "int_abs",
    "n = pow(x, xs[0])": "int_pow",
    "n = pow(x, 3)": "int_pow_fixed",
    "n = xs[x]": "sugar_int_element",
    "p = ps[n]": "sugar_bool_element",
    "n = card(ss[x])": "array_var_set_element",
    "n = card(ss[0] union ss[1])": "set_union",
    "p <-> (ps[2] \\/ not ps[3])": "bool_clause_reif",
    "count(y in xs)(y = 1) >= 2": "fzn_count_leq_par",
    "sugar_stage_element([3, 0, 1], [-1, 2], x, n)": "sugar_stage_element",
    "n = sugar_stage_element([3, 0, 1], [-1, 2], x)": "sugar_stage_element",
    "p <-> sugar_stage_element([3, 0, 1], [-1, 2], x, n)": "sugar_stage_element",
}
COUNTS = ("eq", "neq", "geq", "gt", "leq", "lt")
RELATIONS = {
    **{f"count_{r}(xs, x, n)": f"fzn_count_{r}" for r in COUNTS},
    **{f"count_{r}(xs, 1, 2)": f"fzn_count_{r}_par" for r in COUNTS},
    "among(n, xs, {0, 2})": "fzn_among",
    "at_least(2, xs, 1)": "fzn_at_least_int",
    "at_most(2, xs, 1)": "fzn_at_most_int",
    "exactly(2, xs, 1)": "fzn_exactly_int",
    "sum(xs) != n": "int_lin_ne",
    "x in ss[0]": "set_in",
    "ss[0] subset ss[1]": "set_subset",
    "ss[0] < ss[1]": "set_lt",
}
FORMS = {"{}": "", "p <-> ({})": "_reif", "p -> ({})": "_imp"}
NATIVES = FUNCTIONS | {
    form.format(text): name + suffix
    for text, name in RELATIONS.items()
    for form, suffix in FORMS.items()
}


def model_of(constraint):
    """The constraint, with only the variables that it mentions."""
    used = set(re.findall(r"\w+", constraint))
    items = [item.strip() for item in DECLARATIONS.split(";")[:-1]]
    kept = [item for item in items if item.startswith("include") or item.split()[-1] in used]
    return ";\n".join([*kept, f"constraint {constraint}", "solve satisfy;"])


@pytest.mark.parametrize(("constraint", "name"), NATIVES.items())
def test_a_native_arrives_whole(run_minizinc, constraint, name):
    model = 'include "sugar_half_reified.mzn";\n' + model_of(constraint)
    predicates = predicates_of(run_minizinc, model)
    assert name in predicates
    assert all(map(definition_of, predicates))


# The standard library cannot decompose the solver's own constraint.
@pytest.mark.parametrize("constraint", [text for text in NATIVES if "sugar" not in text])
def test_a_native_means_what_its_decomposition_does(run_minizinc, constraint):
    model = model_of(constraint).replace('include "sugar.mzn";', "")
    assert assert_as_decomposed(run_minizinc, model)


@pytest.mark.parametrize(
    ("constraint", "count"), [("(x < (x = y) + (z = 1)) -> p", 26), ("(x = y) * z >= 0", 28)]
)
def test_models_that_half_reification_gets_wrong(run_minizinc, write_model, constraint, count):
    model = f"var 0..1: x; var 0..1: y; var -1..2: z; var bool: p; constraint {constraint};"
    assert run_minizinc.output("-a", write_model(model)).count("----------") == count


def test_stage_element(run_minizinc, write_model):
    model = """
    include "sugar.mzn";
    var 1..6: index; var 0..9: value; var bool: low;
    constraint sugar_stage_element([8, 5, 6], [2, 5], index, value);
    constraint low <-> sugar_stage_element([0, 1], [4], index, 0);
    output ["\\(index):\\(value):\\(bool2int(low))\\n"];
    """
    found = re.findall(r"\d:\d:\d", run_minizinc.output("-a", write_model(model)))
    assert sorted(found) == ["1:8:1", "2:5:1", "3:5:1", "4:5:0", "5:6:0", "6:6:0"]


@pytest.mark.parametrize(
    ("stages", "cause"), [("[2]", "one stage fewer"), ("[2, 2]", "increase strictly")]
)
def test_bad_stages_stop_the_compilation(run_minizinc, write_model, stages, cause):
    model = write_model(model_of(f"n = sugar_stage_element([3, 0, 1], {stages}, x)"))
    done = run_minizinc("--compile", model)
    assert done.returncode > 0
    assert cause in done.stderr


def test_shaving_annotations_arrive_flat(write_model, compile_model):
    model = """
    include "sugar.mzn";
    array[1..2, 0..2] of var 0..3: grid; array[2..3] of var bool: ps; var 0..9: z;
    array[0..1, 1..2] of var 0.0..1.0: fs;
    solve :: seq_search([sugar_shave(grid), sugar_shave(ps, z), sugar_shave(fs)]) satisfy;
    """
    [sequence] = parse_model(compile_model(write_model(model))).annotations
    shapes = [(a.name, len(a.arguments[0]), len(a.arguments)) for a in sequence.arguments[0]]
    assert shapes == [("sugar_shave", 6, 1), ("sugar_shave", 2, 2), ("sugar_shave", 4, 1)]


def test_the_library_compiles_without_a_warning(run_minizinc, write_model):
    files = [it.name for it in parameter_names.LIBRARY.glob("fzn_*.mzn")]
    files += ["globals.mzn", "sugar.mzn", "sugar_half_reified.mzn"]
    model = "".join(f'include "{name}";' for name in files) + "var 1..2: x;"
    usage = subprocess.check_output([run_minizinc.arguments[0], "--help"], text=True)
    flags = re.findall("--warn-non-authoritative-names", usage)  # From MiniZinc 2.10 on.
    run_minizinc.output("--compile", *flags, write_model(model))


def test_parameters_have_their_standard_names():
    standard = parameter_names.RECORD.read_text().splitlines()
    known = {line.partition("(")[0] for line in standard}
    for name, types, names in parameter_names.declarations(parameter_names.LIBRARY):
        is_flat_twin = name.startswith("fzn_table") and "cells" in names
        must_be_known = name.startswith("fzn_") and not name.endswith("_imp")
        if (name in known or must_be_known) and not is_flat_twin:
            assert parameter_names.line(name, types, names) in standard


def test_float_builtins_arrive_whole(run_minizinc):
    model = """
    array[0..1, 1..2] of var 0.1..0.9: fs; var {0.5, 1.5}: f; var float: g; var 0..1: i;
    constraint fs[i, i + 1] < max(fs) / min(fs) \\/ sin(f) * g != pow(f, g) + i;
    constraint float_in(g, 1.0, 2.0) \\/ float_dom(g, [3.0, 4.0, 5.0, 6.0]);
    """
    predicates = predicates_of(run_minizinc, model)
    names = "div", "times", "pow", "sin", "in_reif", "dom"
    assert {f"float_{name}" for name in names} <= set(predicates)
    assert {"array_float_maximum", "array_var_float_element"} <= set(predicates)
    assert all(map(definition_of, predicates))


def test_float_parameters_work(run_minizinc, write_model):
    model = """
    float: rate = 0.35; array[1..2] of float: weights = [1.5, sqrt(2.0)];
    var 0..100: x;
    constraint x <= ceil(rate * 10 * max(weights)) /\\ (rate < 0.5 -> x != 6);
    solve maximize x;
    output ["\\(fix(x) / 2)\\n"];
    """
    assert run_minizinc.output(write_model(model)).split()[0] == "2.5"
