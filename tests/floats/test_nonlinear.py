"""Non-linear models: known answers, and random models that are built round a solution."""

import math
import os
import random
import re
from itertools import combinations, islice
from pathlib import Path

import pytest
from programs import outcome, solve

from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.model.values import Constraint, ModelError
from fzn_sugar.search.options import Options
from fzn_sugar.search.solver import Solver
from fzn_sugar.search.strategies.descents import Descents, suits_descents
from fzn_sugar.search.task import Task
from fzn_sugar.search.worker import Worker
from fzn_sugar.verify.floats import FUNCTIONS

ROUNDS = int(os.environ.get("SUGAR_TEST_ROUNDS", "1"))
ROUNDINGS = {"float_floor": math.floor, "float_ceil": math.ceil}
ROUNDINGS["float_round"] = lambda x: int(math.copysign(math.floor(abs(x) + 0.5), x))
BINARY = ["float_times", "float_div", "float_pow", "float_max", "float_min"]
SETTINGS = [
    {},
    {"learning": "off"},
    {"relaxation": "off"},
    {"shaving": "bounds", "shaving_depth": 3},
]


def model(variables, constraints, goal="satisfy"):
    """The variables are pairs of a name and a type, and are all printed."""
    lines = [f"var {kind}: {name} :: output_var;" for name, kind in variables.items()]
    lines += [f"constraint {it};" for it in constraints]
    return parse_model("\n".join([*lines, f"solve {goal};"]))


class Planted:
    """Random expressions of a few unknowns, with constraints that one point of those satisfies."""

    def __init__(self, rng, unknowns=None, steps=None):
        self.rng, self.kinds, self.values, self.constraints = rng, {}, {}, []
        for _ in range(unknowns or rng.randint(1, 3)):
            value = rng.choice([rng.randint(-2, 3), round(rng.uniform(-3, 3), 1), rng.random()])
            low, high = (value + sign * rng.choice([0, 0.5, 2, 7]) for sign in (-1, 1))
            self.new(f"{float(low)}..{float(high)}", float(value))
        if rng.random() < 0.4:
            self.repeat(self.new(f"-2..{rng.choice([3, 20])}", rng.randint(-2, 3)))
        for _ in range(steps or rng.randint(2, 6)):
            rng.choice([self.call] * 5 + [self.add, self.add, self.element, self.rounding])()
        for _ in range(rng.randint(1, 3)):
            self.restrict()

    def new(self, kind, value):
        name = f"v{len(self.kinds)}"
        self.kinds[name], self.values[name] = kind, value
        return name

    def result(self, value):
        return self.new("-1000.0..1000.0", float(value))

    def pick(self):
        return self.rng.choice([x for x, value in self.values.items() if isinstance(value, float)])

    def repeat(self, whole):
        self.constraints.append(f"int2float({whole}, {self.result(self.values[whole])})")

    def call(self):
        name = self.rng.choice(self.rng.choice([BINARY, sorted(FUNCTIONS.keys() - {"int2float"})]))
        xs = [self.pick() for _ in range(2 if name in BINARY else 1)]
        if name in BINARY and self.rng.random() < 0.4:
            xs[self.rng.random() < 0.7] = self.rng.choice([-2.0, -1.0, 0.5, 0.3, 2.0, 3.0])
        values = [self.values.get(x, x) for x in xs]
        try:
            value = FUNCTIONS[name](*values)
            # Where a rounded argument matters, the planted point is not near a real solution.
            moved = FUNCTIONS[name](
                *(it + 1e-12 * (x in self.values) for it, x in zip(values, xs, strict=True))
            )
            FUNCTIONS[name](
                *(it - 1e-12 * (x in self.values) for it, x in zip(values, xs, strict=True))
            )
        except (ArithmeticError, ValueError):
            return
        if abs(value) < 100 and abs(moved - value) < 1e-10:
            self.constraints.append(f"{name}({', '.join(map(str, xs))}, {self.result(value)})")

    def add(self):
        x, y, weight = self.pick(), self.pick(), self.rng.choice([-2.0, -1.0, 0.1, 1.0])
        z = self.result(self.values[x] + weight * self.values[y])
        self.constraints.append(f"float_lin_eq([1.0, {weight}, -1.0], [{x}, {y}, {z}], 0.0)")

    def element(self):
        xs, place = [self.pick() for _ in range(3)], self.rng.randint(1, 3)
        index, z = self.new("0..4", place), self.result(self.values[xs[place - 1]])
        self.constraints.append(f"array_var_float_element({index}, [{', '.join(xs)}], {z})")

    def rounding(self):
        name, x = self.rng.choice(sorted(ROUNDINGS)), self.pick()
        if abs(2 * self.values[x] - round(2 * self.values[x])) > 1e-9:
            whole = self.new("-400..400", ROUNDINGS[name](self.values[x]))
            self.constraints.append(f"{name}({x}, {whole})")
            self.repeat(whole)

    def restrict(self):
        x, room = self.pick(), self.rng.choice([1e-9, 1e-9, 0.01, 1.0])
        if self.rng.random() < 0.7:
            self.constraints.append(f"float_le({x}, {self.values[x] + room!r})")
        if self.rng.random() < 0.7:
            relation = "lt" if room > 1e-9 else "le"
            self.constraints.append(f"float_{relation}({self.values[x] - room!r}, {x})")


@pytest.mark.parametrize("batch", range(4))
def test_a_planted_solution_is_matched_or_beaten(batch):
    proved = count = 25 * ROUNDS
    for seed in range(batch * count, (batch + 1) * count):
        planted = Planted(random.Random(seed))
        x, sign = planted.pick(), planted.rng.choice([1, -1])
        goal = f"{'maximize' if sign > 0 else 'minimize'} {x}"
        found = solve_within(model(planted.kinds, planted.constraints, goal), **SETTINGS[batch])
        if found is None:
            proved -= 1
            continue
        assert found != "infeasible", seed
        value = planted.values[x]
        assert sign * found >= sign * value - 2e-6 * max(1, abs(value)), seed
    assert proved > 0.7 * count


@pytest.mark.parametrize("batch", range(4))
def test_pruning_never_removes_the_last_solution(batch):
    """No point passes a negative tolerance, so an early find cannot hide a wrong inference."""
    count = 15 * ROUNDS
    for seed in range(batch * count, (batch + 1) * count):
        planted = Planted(random.Random(~seed), unknowns=3, steps=9)
        for x in {planted.pick() for _ in range(5)} - {"v0", "v1", "v2"}:
            value = planted.values[x]
            planted.constraints.append(f"float_in({x}, {value - 1e-9!r}, {value + 1e-9!r})")
        problem = model(planted.kinds, planted.constraints, f"maximize {planted.pick()}")
        found = solve_within(problem, turns=10, float_tolerance=-1.0, **SETTINGS[batch])
        assert found != "infeasible", seed


def spread(count, distance):
    """So many points in a unit square, from left to right, and all so far apart."""
    kinds = {f"{axis}{i}": "0.0..1.0" for i in range(count) for axis in "xy"}
    calls = [f"float_le(x{i}, x{i + 1})" for i in range(count - 1)]
    for i, j in combinations(range(count), 2):
        for axis in "xy":
            gap = f"{axis}{i}_{j}"
            kinds |= {gap: "float", f"s{gap}": "float"}
            calls.append(f"float_plus({axis}{i}, {gap}, {axis}{j})")
            calls.append(f"float_times({gap}, {gap}, s{gap})")
        calls.append(f"float_lin_le([-1.0, -1.0], [sx{i}_{j}, sy{i}_{j}], {-(distance**2)})")
    return model(kinds, calls)


@pytest.mark.parametrize("relaxation", ["auto", "off"])
def test_five_points_spread_as_far_as_is_known_and_no_further(relaxation):
    assert solve(spread(5, 0.5**0.5 - 1e-7), relaxation=relaxation)[1]
    assert solve_within(spread(5, 0.5**0.5 + 1e-4), relaxation=relaxation) == "infeasible"


@pytest.mark.parametrize("relaxation", ["auto", "off"])
def test_what_is_learnt_loses_no_root(relaxation):
    """Four quadrics have 16 roots at most. These are near those of (a sum of the x)^2 = 1."""
    kinds, calls = {f"x{i}": "-9.0..7.0" for i in range(4)}, []
    for i in range(4):
        xs = [f"x{(i + k) % 4}" for k in range(4)]
        kinds |= {f"{name}{i}": "float" for name in ("sum", "square", "product")}
        calls.append(f"float_lin_eq([1.0, 0.9, -0.8, 0.7, -1.0], [{', '.join(xs)}, sum{i}], 0.0)")
        calls.append(f"float_times(sum{i}, sum{i}, square{i})")
        calls.append(f"float_times({xs[0]}, {xs[2]}, product{i})")
        calls.append(f"float_lin_eq([1.0, 0.1], [square{i}, product{i}], 1.0)")
    problem = model(kinds, calls)
    solver, found = solve(problem, all_solutions=True, learning="on", relaxation=relaxation)
    assert (solver.exhausted, len(found)) == (True, 16)


def solve_within(problem, turns=200, **settings):
    """What a search has proved in so many turns: an optimum, "infeasible", or None."""
    options = Options()
    vars(options).update(settings, verify="float_tolerance" not in settings)
    solver = Solver(problem, options)
    found = [it for it in islice(solver.solutions(), turns) if it is not None]
    return outcome(solver, found) if solver.exhausted else None


def first(variables, constraints, goal="satisfy"):
    return solve(model(variables, constraints, goal))[1][0].values


@pytest.mark.parametrize(
    ("call", "root"),
    [
        ("float_times(x, x, 2.0)", math.sqrt(2)),
        ("float_sqrt(x, 0.1)", 0.01),
        ("float_exp(x, 1000.0)", math.log(1000)),
        ("float_ln(x, -30.0)", math.exp(-30)),
        ("float_div(1.0, x, 1e-20)", 1e20),
        ("float_pow(x, 3.0, -8.0)", 2),
        ("float_pow(2.0, x, 10.0)", math.log2(10)),
        ("float_atan(x, 1.5)", math.tan(1.5)),
        ("float_cosh(x, 1.0)", 0),
        ("float_cos(x, x)", 0.7390851332151607),
    ],
)
def test_an_equation_in_a_float_without_bounds(call, root):
    assert abs(first({"x": "float"}, [call])[0]) == pytest.approx(root, rel=1e-12, abs=1e-20)


@pytest.mark.parametrize(
    "calls",
    [
        ["float_times(x, x, -1e-30)"],
        ["float_sqrt(x, y)", "float_lt(x, 0.0)"],
        ["float_ln(x, y)", "float_le(x, 0.0)"],
        ["float_div(1.0, x, y)", "float_eq(x, 0.0)"],
        ["float_div(x, 0.0, y)"],
        ["float_asin(x, y)", "float_le(1.001, x)"],
        ["float_pow(x, 0.5, y)", "float_le(x, -0.001)"],
        ["float_exp(x, 0.0)"],
        ["float_times(x, x, y)", "float_lt(2.0, x)", "float_le(y, 4.0)"],
        ["float_times(x, y, 1.0)", "float_lin_eq([1.0, 1.0], [x, y], 1.999)"],
        ["float_floor(x, 2)", "float_le(3.0, x)"],
        ["float_round(x, 0)", "float_abs(x, 0.5)"],
    ],
)
def test_what_has_no_real_solution_is_unsatisfiable(calls):
    assert outcome(*solve(model({"x": "float", "y": "float"}, calls))) == "infeasible"


def test_decimals_that_agree_are_not_refuted_by_their_doubles():
    calls = ["float_times(x, y, 0.03)", "float_eq(x, 0.1)", "float_eq(y, 0.3)", "float_sin(x, z)"]
    assert first(dict.fromkeys("xyz", "float"), calls) == pytest.approx([0.1, 0.3, math.sin(0.1)])


@pytest.mark.parametrize(
    "calls",
    [
        ["float_exp(x, y)", "float_eq(x, 800.0)"],
        ["float_sin(x, y)", "float_sin(x, z)", "float_lt(y, z)", "float_eq(x, 1.0)"],
    ],
)
def test_what_doubles_cannot_settle_is_left_open(calls):
    solver, found = solve(model(dict.fromkeys("xyz", "float"), calls))
    assert (found, solver.exhausted, bool(solver.doubt)) == ([], False, True)


def test_an_infinite_operand_is_an_error():
    problem = model({"x": "float"}, [])
    problem.add(Constraint("float_exp", [math.inf, problem.new_float(0, 1)]))
    with pytest.raises(ModelError, match="infinity"):
        solve(problem)


def test_every_root_is_listed_once():
    solver, found = solve(model({"x": "-7.0..7.0"}, ["float_sin(x, 0.0)"]), all_solutions=True)
    assert solver.exhausted
    assert sorted(it.values[0] / math.pi for it in found) == pytest.approx([-2, -1, 0, 1, 2])


@pytest.mark.parametrize(
    ("annotation", "turns"),
    [
        ("float_search([x], 0.001, input_order, indomain_split, complete)", -2),
        ("float_search([x], 0.001, first_fail, indomain_reverse_split, complete)", 2),
        ("warm_start([x], [3.0])", 1),
        ("warm_start([x], [-3.3])", -1),
    ],
)
def test_an_annotation_chooses_the_root(annotation, turns):
    values = first({"x": "-7.0..7.0"}, ["float_sin(x, 0.0)"], f":: {annotation} satisfy")
    assert values == pytest.approx([turns * math.pi])


@pytest.mark.parametrize("call", ["float_plus(x, 1.0, y)", "float_exp(x, y)"])
def test_a_float_search_leads_to_the_first_solution_and_does_not_creep(call):
    goal = ":: float_search([x], 0.001, input_order, indomain_split, complete) maximize y"
    solver, found = solve(model({"x": "0.0..5.0", "y": "float"}, [call], goal))
    assert solver.exhausted and len(found) < 30
    assert (found[0].values[0], found[-1].values[0]) == pytest.approx((0, 5), abs=0.001)


def test_a_linear_model_follows_its_warm_start():
    calls = ["float_lin_eq([1.0, 1.0], [x, y], 5.0)"]
    values = first(dict.fromkeys("xy", "0.0..9.0"), calls, ":: warm_start([x], [1.25]) satisfy")
    assert values == [1.25, 3.75]


@pytest.mark.parametrize(
    ("name", "results"),
    [("floor", [-3, -2, 0, 2]), ("ceil", [-2, -2, 1, 3]), ("round", [-3, -2, 1, 3])],
)
def test_rounding_at_its_edges(name, results):
    for x, result in zip([-2.5, -2.0, 0.5, 2.5], results, strict=True):
        calls = [f"float_{name}(x, n)", f"float_times(x, x, {x * x})", f"float_le({x - 0.25}, x)"]
        calls.append(f"float_le(x, {x + 0.25})")
        _, found = solve(model({"x": "float", "n": "-9..9"}, calls), all_solutions=True)
        assert [it.values for it in found] == [[x, result]]


def test_shaving_refutes_without_a_decision():
    calls = ["float_times(x, y, 1.0)", "float_lin_eq([1.0, 1.0], [x, y], 0.5)"]
    problem = model(dict.fromkeys("xy", "-3.0..3.0"), calls)
    solver, found = solve(problem, shaving="bounds", relaxation="off")
    counts = solver.statistics()
    assert (outcome(solver, found), counts["nodes"]) == ("infeasible", 0)
    assert counts["shavingProbes"] > 0


def test_hundreds_of_free_floats_climb_by_linear_programs():
    """The nearest point to the origin on a plane. Its first solution is as good as optimal."""
    xs, weights = [f"x{i}" for i in range(260)], [1.0 + i % 3 for i in range(260)]
    kinds = dict.fromkeys(xs, "-1.0..2.0") | {f"s{x}": "0.0..4.0" for x in xs} | {"total": "float"}
    calls = [f"float_times({x}, {x}, s{x})" for x in xs]
    calls.append(f"float_lin_eq({weights}, [{', '.join(xs)}], 100.0)")
    calls.append(f"float_lin_eq({[1.0] * 260 + [-1.0]}, [s{', s'.join(xs)}, total], 0.0)")
    found = next(filter(None, Solver(model(kinds, calls, "minimize total"), Options()).solutions()))
    assert found.objective == pytest.approx(100**2 / sum(it * it for it in weights), rel=1e-3)


@pytest.mark.parametrize(
    ("name", "optimum"), [("vessel", 6059.714335), ("pooling", 556), ("arm", 2.824248)]
)
def test_an_example_is_proved_through_minizinc(run_minizinc, name, optimum):
    path = Path(__file__).parents[2] / "examples" / "nonlinear" / f"{name}.mzn"
    output = run_minizinc.output(path, "--verify", "--output-objective", "--output-mode", "dzn")
    assert output.endswith("==========\n")
    assert float(re.search(r"_objective = (.*);", output)[1]) == pytest.approx(optimum, rel=2e-6)


def test_descents_move_between_leaves():
    """Which integer has the cube root nearest to 3?"""
    kinds = {"n": "1..40", "m": "float", "x": "0.0..9.0", "d": "float", "cost": "float"}
    calls = ["int2float(n, m)", "float_pow(x, 3.0, m)", "float_times(d, d, cost)"]
    calls.append("float_lin_eq([1.0, -1.0], [x, d], 3.0)")
    worker = Worker(Task(model(kinds, calls, "minimize cost"), Options()), 1)
    worker.load()
    assert suits_descents(worker)
    found = filter(None, islice(Descents(worker).run(), 150))
    assert max(found, key=lambda it: it.gain).values[0] == 27


def test_a_point_beside_a_pole_is_not_moved_across_it():
    kinds = {"x": "0.0..1.570796326794896", "y": "float"}
    options = Options()
    options.verify = True
    solver = Solver(model(kinds, ["float_tan(x, y)"], "minimize y"), options)
    found = [it.values for it in islice(solver.solutions(), 50) if it]
    assert found
    assert all(math.tan(x) == pytest.approx(y, rel=1e-6, abs=1e-6) for x, y in found)


@pytest.mark.parametrize("learning", ["on", "off"])
def test_boxes_that_cannot_be_settled_do_not_hold_the_search(learning):
    """With n = 0 the rounding of the square hides, all along a line, that a < b is false."""
    kinds = "var 0..1: n :: output_var; var float: m; var 1.0..2.0: x; var float: a; var float: b;"
    calls = [
        *("int2float(n, m)", "float_times(x, x, a)", "float_pow(x, 2.0, b)"),
        *("float_lin_lt([1.0, -1.0, -1.0], [a, b, m], 0.0)", "float_in(x, 1.5, 1.50000001)"),
    ]
    text = kinds + "".join(f"constraint {it};" for it in calls) + "solve satisfy;"
    options = Options()
    vars(options).update(verify=True, all_solutions=True, learning=learning)
    solver = Solver(parse_model(text), options)
    assert [it.values for it in islice(solver.solutions(), 2000) if it] == [[1]]
    assert solver.doubt
