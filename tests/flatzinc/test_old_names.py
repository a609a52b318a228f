"""Each old name has the solutions of its plain meaning, and a private name is refused."""

import re
from itertools import product

import pytest
from readers import error_of

from fzn_sugar.flatzinc.old_names import OLD_NAMES
from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.model.values import IntSet
from fzn_sugar.search.options import Options
from fzn_sugar.search.solver import Solver

SETS = [set(), {1}, {2}, {1, 2}]
TYPES = dict.fromkeys("xyz", ("0..3", range(4))) | dict.fromkeys("pqr", ("bool", (False, True)))
TYPES |= dict.fromkeys("stu", ("set of 1..2", SETS))
MEANINGS = {
    "all_different_int([x,y,z])": "len({x,y,z}) == 3",
    "all_different([x,y])": "x != y",
    "alldifferent([x,y])": "x != y",
    "all_different_offset([1,0,2],[x,y,1])": "len({x+1,y,3}) == 3",
    "alldifferent_except([x,y],{2})": "x != y or x == 2",
    "alldifferent_except_0([x,y])": "x != y or x == 0",
    "all_equal_int([x,y,z])": "x == y == z",
    "fzn_all_equal_int_reif([x,y,z],p)": "p == (x == y == z)",
    "all_equal_int([x])": "True",
    "among(x,[y,z],1..2)": "x == (y in (1,2)) + (z in (1,2))",
    "at_least_int(1,[x,y],2)": "2 in (x,y)",
    "at_most_int(1,[x,y],2)": "(x,y) != (2,2)",
    "exactly_int(1,[x,y],2)": "[x,y].count(2) == 1",
    "count([x,y],z,1)": "[x,y].count(z) == 1",
    "count_reif([x,y],2,z,p)": "p == ([x,y].count(2) == z)",
    "count_imp([x,y],2,z,p)": "p <= ([x,y].count(2) == z)",
    **{
        f"count_{name}([x,y],2,z)": f"z {sign} [x,y].count(2)"
        for name, sign in zip(
            "eq neq geq gt leq lt".split(), "== != >= > <= <".split(), strict=True
        )
    },
    "nvalue(x,[y,z])": "x == len({y,z})",
    "member_int([x,y],z)": "z in (x,y)",
    "member_bool_reif([p,true],q,r)": "r == (q in (p,True))",
    "bin_packing(3,[x,y],[2,2])": "x != y",
    "bin_packing_capa([1,3],[x,y],[1,3])": "(x,y) == (1,2)",
    "bin_packing_load([x,y],[z,2],[1,2])": "(x,y,z) in ((1,2,1),(0,3,2))",
    "cumulative([x,y],[2,1],[1,2],z)": "z == 3 or z == 2 and not x <= y < x+2",
    "cumulatives([x,y],[2,1],[1,2],2)": "not x <= y < x+2",
    "disjunctive([x,y],[2,z])": "z == 0 or x+2 <= y or y+z <= x",
    "disjunctive_strict([x,y],[2,0])": "y != x+1",
    "diffn([x,0],[y,0],[1,2],[1,3])": "x >= 2 or y >= 3",
    "diffn_nonstrict([x,0],[y,0],[z,2],[1,3])": "x >= 2 or y >= 3 or z == 0",
    "global_cardinality([x,y],[1],[z])": "z == [x,y].count(1)",
    "global_cardinality_closed([x,y],[1,2],[z,1])": "{x,y} == {1,2} and z == 1",
    "global_cardinality_low_up([x,y],[1],[1],[1])": "[x,y].count(1) == 1",
    "global_cardinality_low_up_closed([x,y],[1,2],[1,0],[2,2])": "x*y in (1,2)",
    "circuit([x,y,z])": "(x,y,z) in ((2,3,1),(3,1,2))",
    "subcircuit([x,y])": "{x,y} == {1,2}",
    "inverse([x,y],[z,1])": "(x,y,z) == (2,1,2)",
    "inverse_offsets([x,y],2,[z,0],0)": "(x,y,z) == (3,2,1)",
    "table_int([x,y],[0,1,3,2])": "(x,y) in ((0,1),(3,2))",
    "table_int_reif([x,y],[0,1],p)": "p == ((x,y) == (0,1))",
    "table_bool([p,q],[true,false])": "p > q",
    "regular([x,y],2,3,[2,0,1,0,2,0],1,{2})": "(x,y) in ((1,2),(3,1))",
    "regular_nfa([x,y],2,1,[1..2,{}],1,{2})": "x == y == 1",
    "lex_less_int([x,y],[z,2])": "(x,y) < (z,2)",
    "array_int_lt([x,y],[z,2])": "(x,y) < (z,2)",
    "lex_lesseq_int([x,y],[z,2])": "(x,y) <= (z,2)",
    "array_int_lq([x,y],[z,2])": "(x,y) <= (z,2)",
    "lex_less_bool([p],[q])": "p < q",
    "array_bool_lt([p],[q])": "p < q",
    "lex_lesseq_bool([p],[q])": "p <= q",
    "array_bool_lq([p],[q])": "p <= q",
    "increasing_int([x,y,z])": "x <= y <= z",
    "decreasing_int([x,y,z])": "x >= y >= z",
    "fzn_increasing_bool([p,q,r])": "p <= q <= r",
    "decreasing_bool([p,q,r])": "p >= q >= r",
    "sort([x,2],[y,z])": "sorted([x,2]) == [y,z]",
    "maximum_int(x,[y,z])": "x == max(y,z)",
    "minimum_int(x,[y,z])": "x == min(y,z)",
    "maximum_arg_int([x,y],z)": "z == 1 + (y > x)",
    "minimum_arg_int([x,y],z)": "z == 1 + (y < x)",
    "value_precede_int(1,2,[x,y])": "x != 2 and (y != 2 or x == 1)",
    "value_precede_chain_int([1,2],[x,y])": "x != 2 and (y != 2 or x == 1)",
    "int_in_reif(x,{1,3},p)": "p == x % 2",
    "bool_left_imp(p,q,r)": "r == (p >= q)",
    "bool_right_imp(p,q,r)": "r == (p <= q)",
    "equal(s,t)": "s == t",
    "disjoint(s,t)": "not s & t",
    "array_set_union([s,t],u)": "u == s | t",
    "partition_set([s,t],1..2)": "s ^ t == {1,2}",
    "array_set_partition([s,t,{1}],u)": "u == s | t | {1} and len(s) + len(t) + 1 == len(u)",
    "float_set_in(1.5,0.0..1.0 union {1.5})": "True",
    "float_dom_reif(1.5,[0.0,1.0,1.5,1.5],p)": "p",
    "sugar_float_floor(1.5,x)": "x == 1",
    "sugar_float_ceil(1.5,x)": "x == 2",
    "float_set_in_reif(1.25,{1.0,1.5},p)": "not p",
    "array_var_float_element_nonshifted(x,[0.5,1.5],1.5)": "x == 2",
}


@pytest.mark.parametrize(("call", "meaning"), MEANINGS.items(), ids=list(MEANINGS))
def test_an_old_name_means_what_it_did(call, meaning):
    names = sorted(set(re.findall(r"\b[p-z]\b", call)))
    declarations = "".join(f"var {TYPES[it][0]}: {it} :: output_var;" for it in names)
    options = Options()
    options.all_solutions = True
    solver = Solver(parse_model(f"{declarations} constraint {call}; solve satisfy;"), options)
    found = [
        [set(it) if isinstance(it, IntSet) else it for it in solution.values]
        for solution in filter(None, solver.solutions())
    ]
    everything = product(*(TYPES[it][1] for it in names))
    expected = [list(it) for it in everything if eval(meaning, dict(zip(names, it, strict=True)))]
    assert expected
    assert sorted(map(repr, found)) == sorted(map(repr, expected))


def test_every_old_name_is_tried():
    tried = {re.sub(r"^fzn_|\(.*", "", it) for it in MEANINGS}
    assert tried | {it.removesuffix("_reif") for it in tried} >= OLD_NAMES.keys()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            "gecode_circuit(1,[1])",
            "gecode_circuit is private to Gecode. Compile the model for this",
        ),
        ("ortools_table_int([1],[1])", "solver: minizinc --solver sugar --compile model.mzn"),
        ("chuffed_table_int([1],[1])", "chuffed_table_int is private to Chuffed"),
        ("gecode_blackbox([],[],[],[])", "gecode_blackbox is a black-box propagator"),
        ("fzn_blackbox([],[],[],[])", "fzn_blackbox is a black-box propagator"),
        ("count([1],1)", "count takes 3 arguments, not 2"),
        ("count([true],1,1)", "count needs array of var int as argument 1"),
        ("regular([1],2,2,[1],1,{1})", "regular has 1 transitions for 2 states and 2 symbols"),
        ("array_set_union([1..1000000000],{})", "array_set_union has too many values"),
        ("sort_reif([1],[1],true)", "sort_reif is not a constraint of this solver. Compile"),
    ],
)
def test_refusals(call, message):
    error = error_of(f"constraint {call}; solve satisfy;")
    assert error.startswith("1:12: ")
    assert message in error


def test_the_parts_of_a_call_keep_its_origin():
    text = 'constraint increasing_int([1,2,3]) :: mzn_constraint_name("up"); solve satisfy;'
    notes = parse_model(text, keep_origins=True).origins.annotations
    assert [notes[i][0].arguments for i in range(2)] == [("up",), ("up",)]
