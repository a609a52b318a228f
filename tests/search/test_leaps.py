"""Sums of the rows behind creeping bounds: their results, their reasons, and the trail's length."""

import itertools
import os
from collections import Counter
from math import inf
from random import Random

import pytest

from fzn_sugar.constraints.builder import Unsatisfiable
from fzn_sugar.constraints.loader import Loader
from fzn_sugar.engine.inspection import Inspector
from fzn_sugar.engine.leaps import leap
from fzn_sugar.engine.projection import Projection, Row
from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.model.values import Var
from fzn_sugar.search.options import Options
from fzn_sugar.search.solver import Solver
from tests.constraints.harness import Workbench, satisfies, solve

ROUNDS = int(os.environ.get("SUGAR_TEST_ROUNDS", 20))


def excess(row, point):
    return sum(a * point[x] for x, a in row.weights.items()) - row.limit


def random_row(random, premises=0):
    weights = {x: random.choice([-6, -4, -3, -2, -1, 1, 2, 3, 4, 6]) for x in range(3)}
    return Row(dict(random.sample(list(weights.items()), 2)), random.randint(-6, 6), premises)


POINTS = list(itertools.product(range(-6, 7), repeat=3))


def test_a_projection_follows_from_its_premises():
    outcomes = Counter()
    for random in map(Random, range(15 * ROUNDS)):
        choices = []
        for _ in range(random.randint(2, 4)):
            row = random_row(random, 1 << len(choices))
            choices.append([row, random_row(random, row.premises)][: random.choice([1, 1, 2])])
            if random.random() < 0.5:
                limit = random.randint(0, 2) - row.limit
                choices.append([Row(row.negated().weights, limit, 1 << len(choices))])
        target = random_row(random)
        least = Projection(random.choice([30, 1000])).least(target, choices)
        outcomes[least.value if abs(least.value) == inf else "bound"] += 1
        used = [it for it in choices if it[0].premises & least.premises]
        for point in POINTS:
            if excess(target, point) < least.value:
                assert any(all(excess(row, point) > 0 for row in it) for it in used)
    assert min(outcomes[it] for it in (inf, -inf, "bound")) > ROUNDS


def test_a_clash_of_equations_follows_from_its_premises():
    clashes = 0
    for random in map(Random, range(15 * ROUNDS)):
        equations = [random_row(random, 1 << i) for i in range(random.randint(1, 3))]
        if premises := Projection(1000).clash(equations.copy()):
            clashes += 1
            used = [it for it in equations if it.premises & premises]
            assert all(any(excess(it, point) for it in used) for point in POINTS)
    assert ROUNDS < clashes < 14 * ROUNDS


# Each makes y a function of x, and perhaps of k, which is narrow.
FUNCTIONS = [
    "int_lin_eq([1,1,-1],[x,k,y],0)",
    "int_lin_eq([2,3,-1],[x,k,y],1)",
    "int_times(x,k,y)",
    "int_times(k,x,y)",
    "int_div(x,3,y)",
    "int_max(x,25,y)",
    "int_min(x,30,y)",
    "int_min(x,w,y)",
    "int_max(x,w,y)",
    "int_abs(x,y)",
    "sugar_int_element(k,-1,[x,20,w,x],y)",
]


def random_cycle(random):
    """y depends on x, and under p and q, rows of nearly the same slope tie w and x to them."""
    low = random.choice([-40, 0])
    text = f"var {low}..{low + 60}: x; var {low}..{low + 60}: w; var -130..130: y; var -1..2: k;"
    text += f"var bool: p; var bool: q; constraint {random.choice(FUNCTIONS)};"
    text += f"constraint int_lin_eq([1,-1],[w,x],{random.randint(-1, 1)});"
    for switch in "pq":
        a, b = random.choice([(1, 1), (1, 1), (1, 2), (3, 1), (1, -1), (9, 10), (10, 9), (2, 3)])
        sign, relation = random.choice([1, -1]), random.choice(["le", "le", "eq"])
        arguments = f"[{sign * a},{-sign * b}],[y,{random.choice('xw')}],{random.randint(-3, 1)}"
        text += f"constraint int_lin_{relation}_imp({arguments},{switch});"
    return parse_model(text + "solve satisfy;")


def test_the_reasons_of_leaps_rule_out_no_solution():
    """A leap is tried after every few pops. The solutions come from propagation without any."""
    outcomes = Counter()
    for random in map(Random, range(6 * ROUNDS)):
        loader = Loader(random_cycle(random))
        try:
            loader.load({})
        except Unsatisfiable:
            continue
        bench = Workbench(loader, list(map(Var, range(6))), random)
        inspector = bench.inspector
        if not inspector.propagate():
            continue
        bench.solutions = dict(bench.walk())
        for _ in range(6):
            consistent = True
            for x in random.sample(bench.terms[3:], 3):
                if consistent and not bench.b.is_fixed(x):
                    inspector.decide_value(x, random.choice(list(bench.b.domain(x))[-3:]), True)
                    consistent = propagate_with_leaps(bench, outcomes)
            inspector.backtrack(0)
    assert min(outcomes["conflict"], outcomes["bound"]) > ROUNDS / 4, outcomes


def propagate_with_leaps(bench, outcomes):
    for _ in range(10):
        if not bench.inspector.propagate_lightly(25):
            return False
        length = bench.inspector.trail_length()
        if not leap(bench.e, 500):
            outcomes["conflict"] += 1
            bench.check_nogood(bench.inspector.conflict())
            return False
        for index, view, _, bound in bench.inspector.narrowings():
            if index == length:
                outcomes["bound"] += 1
                bench.check_nogood([*bench.inspector.reason(index, bound), (view ^ 1, 1 - bound)])
    return bench.inspector.propagate()


WIDE = "".join(f"var 0..{10**12}: {name};" for name in "xyzuvw")
# Each has solutions only where p is false.
CLASHES = {
    "parity": "int_lin_eq([1,-2],[x,y],0) int_lin_eq_imp([1,-2],[x,z],1,p)",
    "parity of sums": "int_lin_eq([1,-2,-2],[x,y,z],0) int_lin_eq_imp([1,-2,-4],[x,u,v],1,p)",
    "parity of inequalities": "int_lin_le([1,-2],[x,y],0) int_lin_le([2,-1],[y,w],0) "
    "int_lin_le([1,-2],[w,z],1) int_lin_le_imp([2,-1],[z,x],-1,p)",
    "scaled": "int_lin_le([3,-2],[y,x],0) int_lin_le_imp([2,-3],[x,y],-1,p)",
    "maximum": "int_max(y,z,w) int_lin_le([3,-2],[y,x],0) int_lin_le([3,-2],[z,x],0) "
    "int_lin_le_imp([2,-3],[x,w],-1,p)",
    "absolute": "int_abs(x,w) int_lin_le([3,-5],[y,x],0) int_lin_le_imp([5,-3],[w,y],-1,p)",
    "product": "int_times(u,x,y) int_le_imp(3,u,p) int_lin_le_imp([1,-3],[y,x],-1,p)",
    "quotient": "int_div(x,7,y) int_lin_le_imp([1,-7],[x,y],-1,p)",
    "remainders": "int_mod(x,6,1) int_mod(x,4,y) int_eq_imp(y,0,p)",
}
# In each, the least x under p is far from 0.
LEAPS = {
    "a shrinking step": (
        f"int_le(x,y) int_lin_le_imp([{10**9 - 1},{-(10**9)}],[y,x],{-(10**11)},p)",
        10**11,
    ),
    "a minimum with a floor": (f"int_min(y,{10**11},w) int_le(x,y) int_lt_imp(w,x,p)", 10**11 + 1),
    "remainders": (
        "int_mod(x,1009,5) int_mod(x,1013,77) int_mod(x,1019,300) int_mod(x,1021,y) "
        "int_eq_imp(y,1000,p)",
        345705504168,
    ),
}


def outcome(calls, learning, goal):
    text = WIDE + "var bool: p :: output_var;"
    text += "".join(f"constraint {call};" for call in calls.split())
    options = Options()
    options.learning, options.presolve = learning, False
    solver = Solver(parse_model(text + goal), options)
    found = list(filter(None, itertools.islice(solver.solutions(), 1000)))
    assert solver.statistics()["propagations"] < 10**6
    return found[-1]


TRUE_FIRST = "solve :: bool_search([p],input_order,indomain_max,complete)"


@pytest.mark.parametrize("learning", ["on", "off"])
@pytest.mark.parametrize("calls", CLASHES.values(), ids=CLASHES)
def test_a_clash_under_a_decision(calls, learning):
    assert list(outcome(calls, learning, TRUE_FIRST + " satisfy;").values) == [False]


@pytest.mark.parametrize("learning", ["on", "off"])
@pytest.mark.parametrize(("calls", "least"), LEAPS.values(), ids=LEAPS)
def test_a_far_bound_under_a_decision(calls, least, learning):
    calls += f" int_le_imp(x,{least},p)"
    assert list(outcome(calls, learning, TRUE_FIRST + " satisfy;").values) == [True]
    calls += f" int_lt_imp(x,{least},p)"
    assert list(outcome(calls, learning, TRUE_FIRST + " satisfy;").values) == [False]


@pytest.mark.parametrize("learning", ["on", "off"])
def test_a_row_that_is_switched_off_joins_no_leap(learning):
    """x and y creep up to 10^7. On the way each row fails, and lifts x by refuting its switch."""
    marks = range(50, 20_000, 400)
    text = f"var 0..{10**8}: x :: output_var; var 0..{10**8}: y; var 0..3: w;"
    text += "".join(f"var bool: p{k};" for k in marks)
    text += f"constraint int_lin_le([{10**6 - 1},{-(10**6)}],[x,y],{-(10**7)});"
    text += "constraint int_le(y,x);"
    for k in marks:
        text += f"constraint int_le_reif(x,{k + 20},p{k});"
        text += f"constraint int_lin_le_imp([2,3],[y,w],{2 * k},p{k});"
    text += f"constraint int_le(x,{10**7}); solve satisfy;"
    found = solve(parse_model(text), learning=learning)
    assert [it.values[0] for it in found] == [10**7]


def test_the_reasons_of_a_lattice_rule_out_no_solution():
    """The wide variables are narrowed only once the lattice has been posted."""
    conflicts = 0
    for random in map(Random, range(ROUNDS)):
        text = "".join(f"var -2000..2000: {it};" for it in "xyz") + "var 0..2: k;"
        for switch in "pq":
            weights = [random.choice([-4, -2, 2, 3, 4, 6]) for _ in range(3)] + [1]
            text += (
                f"var bool: {switch}; constraint int_lin_eq_imp({weights},[x,y,z,k],1,{switch});"
            )
        loader = Loader(parse_model(text + "solve satisfy;"))
        loader.load({})
        bench = Workbench(loader, list(map(Var, range(6))), random)
        for x in bench.terms[:3]:
            bench.b.set_lb(x, -2)
            bench.b.set_ub(x, 2)
        assert bench.inspector.propagate()
        points = itertools.product(*[range(-2, 3)] * 3, range(3), range(2), range(2))
        calls = list(loader.model.constraints())
        expected = {it for it in points if satisfies(calls, it)}
        for _ in range(10):  # Before the walk, which uses up the lattice's share of the work.
            for x in bench.terms[3:]:
                if not bench.b.is_fixed(x):
                    bench.inspector.decide_value(x, random.choice(list(bench.b.domain(x))), True)
                    if not bench.inspector.propagate():
                        conflicts += 1
                        bench.solutions = {(1, *it): it for it in expected}
                        bench.check_nogood(bench.inspector.conflict())
                        break
            bench.inspector.backtrack(0)
        bench.check(expected, None)
    assert conflicts > ROUNDS / 5


# No sum of rows shows that twice a square is no square.
SQUARES = (
    "var 1..{0}: x; var 1..{0}: y; var int: u; var int: v; var bool: p :: output_var;"
    "constraint int_times(x,x,u); constraint int_times(y,y,v);"
    "constraint int_lin_le_imp([1,-2],[u,v],{1},p); constraint int_lin_le_imp([-1,2],[u,v],{2},p);"
    "constraint int_le_imp(200000,x,p);" + TRUE_FIRST + " satisfy;"
).replace("var int", f"var 1..{2**61}")


def test_the_trail_stays_short():
    loader = Loader(parse_model(SQUARES.format(2**30, 0, 0)))
    loader.load({})
    inspector = Inspector(loader.builder.e)
    assert inspector.propagate()
    inspector.decide_lb(loader.term(Var(4)), 1)
    assert inspector.propagate_lightly(3 * 10**6) and inspector.trail_length() < 600_000


@pytest.mark.parametrize("learning", ["on", "off"])
@pytest.mark.parametrize(("width", "values"), [(665_857, [True, False]), (665_856, [False])])
def test_a_compacted_trail_gives_the_same_answers(width, values, learning):
    """665857 is the only x from 200000 to a million with x * x = 2 * y * y + 1."""
    found = solve(parse_model(SQUARES.format(width, 1, -1)), learning=learning)
    assert [it.values[0] for it in found] == values
