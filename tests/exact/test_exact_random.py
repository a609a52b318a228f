"""Random float expressions of small integers: the exact model has the solutions of brute force.

The oracle computes in fractions. The model is given doubles, with noise in their last digits.
"""

import itertools
import math
import operator
import os
import random
from fractions import Fraction

import pytest

from fzn_sugar.floats.exact import arithmetic, make_exact
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Constraint, IntSet, Output, Var
from fzn_sugar.search.options import Options
from fzn_sugar.search.solver import Solver
from fzn_sugar.verify import violations

ROUNDS = int(os.environ.get("SUGAR_TEST_ROUNDS", "50"))
RELATIONS = "eq", "ne", "le", "lt"
ROUNDINGS = {
    "floor": math.floor,
    "ceil": math.ceil,
    "round": lambda x: int(math.copysign(math.floor(abs(x) + Fraction(1, 2)), x)),
}
BINARY = {"times": operator.mul, "div": operator.truediv, "max": max, "min": min}


class Case:
    """A model that grows together with the list of all its solutions."""

    def __init__(self, rng):
        self.rng, self.model, self.floats = rng, Model(), []
        domains = [rng.sample(range(-4, 7), rng.randint(2, 5)) for _ in range(rng.randint(1, 3))]
        self.ints = [self.model.new_int(IntSet.of(it)) for it in domains]
        self.rows = [dict(zip(self.ints, it, strict=True)) for it in itertools.product(*domains)]
        self.calls = []
        for x in self.ints:
            self.call("int2float", x, self.new_float(lambda row, x=x: Fraction(row[x])))
        steps = [
            self.sum,
            self.sum,
            self.binary,
            self.binary,
            self.unary,
            self.element,
            self.choice,
        ]
        steps += [self.comparison, self.comparison, self.rounding, self.membership]
        for _ in range(rng.randint(1, 5)):
            rng.choice(steps)()
        rng.shuffle(self.calls)
        for call in self.calls:
            self.model.add(call)

    def call(self, name, *arguments):
        def double(it):
            if isinstance(it, list):
                return list(map(double, it))
            return self.noisy(it) if isinstance(it, Fraction) else it

        self.calls.append(Constraint(name, double(list(arguments))))

    def noisy(self, number):
        return float(number) * (1 + self.rng.choice([0, 0, 0, 2, -2, 4]) * 2**-53)

    def constant(self):
        return Fraction(self.rng.randint(-12, 12), self.rng.choice([1, 1, 2, 3, 10, 10, 7, 100]))

    def operand(self):
        return self.constant() if self.rng.random() < 0.15 else self.rng.choice(self.floats[-3:])

    def target(self, function):
        """A constant that the function is likely to reach."""
        is_reached = self.rows and self.rng.random() < 0.7
        value = Fraction(function(self.rng.choice(self.rows))) if is_reached else self.constant()
        return value if abs(value.numerator) * value.denominator < 10**9 else self.constant()

    def extend(self, variable, function):
        rows, self.rows = self.rows, []
        for row in rows:
            try:
                self.rows.append(row | {variable: function(row)})
            except ZeroDivisionError:
                continue
        return variable

    def new_float(self, function):
        y = self.extend(self.model.new_float(-math.inf, math.inf), function)
        if self.rng.random() < 0.3:
            low, high = sorted(self.target(operator.itemgetter(y)) for _ in range(2))
            self.model.set_float_bounds(y, self.noisy(low), self.noisy(high))
            self.rows = [row for row in self.rows if low <= row[y] <= high]
        self.floats.append(y)
        return y

    def terms(self):
        xs = [self.operand() for _ in range(self.rng.randint(1, 3))]
        weights = [self.constant() for _ in xs]
        return weights, xs, lambda row: sum(map(operator.mul, weights, values(row, xs)))

    def sum(self):
        (weights, xs, total), own, right = (
            self.terms(),
            self.constant() or Fraction(1),
            self.constant(),
        )
        y = self.new_float(lambda row: (right - total(row)) / own)
        self.call("float_lin_eq", [*weights, own], [*xs, y], right)

    def binary(self):
        name, xs = self.rng.choice(list(BINARY)), [self.operand(), self.operand()]
        y = self.new_float(lambda row: BINARY[name](*values(row, xs)))
        if name in ("max", "min") and self.rng.random() < 0.5:
            self.call(f"array_float_{name}imum", y, xs)
        else:
            self.call(f"float_{name}", *xs, y)

    def unary(self):
        x, n = self.operand(), self.rng.randint(-2, 3)
        if self.rng.random() < 0.4:
            self.call("float_abs", x, self.new_float(lambda row: abs(row.get(x, x))))
        else:
            self.call("float_pow", x, float(n), self.new_float(lambda row: row.get(x, x) ** n))

    def element(self):
        index, draw = self.rng.choice(self.ints), self.rng.choice([self.operand, self.constant])
        xs = [draw() for _ in range(self.rng.randint(2, 6))]
        self.rows = [row for row in self.rows if 1 <= row[index] <= len(xs)]
        y = self.new_float(lambda row: values(row, xs)[row[index] - 1])
        self.call(f"array{'_var' * (draw == self.operand)}_float_element", index, xs, y)

    def choice(self):
        xs, x = [self.operand(), self.operand()], self.rng.choice(self.ints)
        test = self.extend(self.model.new_bool(), lambda row: row[x] <= 1)
        self.call("int_le_reif", x, 1, test)
        y = self.new_float(lambda row: values(row, xs)[not row[test]])
        same = [
            self.extend(self.model.new_bool(), lambda row, it=it: row[y] == row.get(it, it))
            for it in xs
        ]
        for it, literal in zip(xs, same, strict=True):
            self.call("float_eq_reif", y, it, literal)
        self.call("bool_clause", [same[0]], [test])
        self.call("array_bool_or", [same[1], test], True)

    def condition(self, name, arguments, is_true):
        if self.rng.random() < 0.7:
            self.call(f"{name}_reif", *arguments, self.extend(self.model.new_bool(), is_true))
        else:
            self.call(name, *arguments)
            self.rows = list(filter(is_true, self.rows))

    def comparison(self):
        name = self.rng.choice(RELATIONS)
        if self.rng.random() < 0.4:
            xs = [self.operand(), self.operand()]
            self.condition(
                f"float_{name}", xs, lambda row: getattr(operator, name)(*values(row, xs))
            )
        else:
            weights, xs, total = self.terms()
            right, test = self.target(total), getattr(operator, name)
            self.condition(
                f"float_lin_{name}", [weights, xs, right], lambda row: test(total(row), right)
            )

    def membership(self):
        y = self.rng.choice(self.floats)
        a, b, c, d = sorted(self.target(operator.itemgetter(y)) for _ in range(4))
        self.condition("float_in", [y, a, d], lambda row: a <= row[y] <= d)
        self.condition(
            "float_dom", [y, [a, b, c, d]], lambda row: a <= row[y] <= b or c <= row[y] <= d
        )

    def rounding(self):
        name, x = self.rng.choice(list(ROUNDINGS)), self.operand()
        n = self.model.new_int(IntSet([(-(10**6), 10**6)]))
        self.call(f"float_{name}", x, self.extend(n, lambda row: ROUNDINGS[name](row.get(x, x))))
        self.rows = [row for row in self.rows if abs(row[n]) <= 10**6]


def values(row, items):
    return [row.get(it, it) for it in items]


def solutions(model, **settings):
    options = Options()
    vars(options).update(settings)
    solver = Solver(model, options)
    found = list(filter(None, solver.solutions()))
    assert solver.exhausted or not (options.all_solutions or solver.task.optimises)
    return found


def printed(row, items):
    return tuple(float(it) if isinstance(it, Fraction) else it for it in values(row, items))


def enumerates_rightly(case):
    """Returns whether integers determined every float."""
    everything = list(map(Var, range(case.model.variable_count())))
    shown = case.rng.sample(everything, case.rng.randint(1, len(everything)))
    case.model.outputs.append(Output("shown", shown, ((1, len(shown)),)))
    exact = make_exact(case.model)
    if exact is None or exact.model.has_floats():
        return False
    found = [tuple(exact.values(it.values)) for it in solutions(exact.model, all_solutions=True)]
    assert sorted(found) == sorted({printed(row, shown) for row in case.rows})
    exact.model.outputs[:] = [Output("all", list(map(Var, range(exact.model.variable_count()))))]
    for it in solutions(exact.model, solution_limit=None, all_solutions=True)[:3]:
        assert not violations(case.model, exact.restore(it.values))
    return True


def optimises_rightly(case):
    model, y = case.model, case.floats[-1]
    model.objective, (model.goal, best) = y, case.rng.choice([("minimize", min), ("maximize", max)])
    exact = make_exact(model)
    if exact is None or exact.model.has_floats():
        return False
    found = [exact.objective(it.objective) for it in solutions(exact.model)]
    assert found[-1:] == ([float(best(row[y] for row in case.rows))] if case.rows else [])
    return True


def test_a_continuous_variable_can_follow_an_exact_one():
    for seed in range(ROUNDS // 2):
        print("seed", seed)
        case = Case(random.Random(seed))
        model, y = case.model, case.floats[-1]
        model.goal, model.objective = "maximize", model.new_float(-math.inf, math.inf)
        model.add(Constraint("float_lin_le", [[2.0, -1.0], [model.objective, y], 0.0]))
        found = [it.objective for it in solutions(model, verify=True)]
        best = [float(max(row[y] for row in case.rows)) / 2] if case.rows else []
        assert found[-1:] == pytest.approx(best, rel=1e-5, abs=1e-5)


@pytest.mark.parametrize("check", [enumerates_rightly, optimises_rightly])
@pytest.mark.parametrize("divisors", [0, arithmetic.DIVISORS], ids=["quotients", "units"])
def test_against_brute_force(monkeypatch, check, divisors):
    monkeypatch.setattr(arithmetic, "DIVISORS", divisors)
    exact = 0
    for seed in range(ROUNDS):
        print("seed", seed)
        exact += check(Case(random.Random(f"{seed} {divisors} {check.__name__}")))
    print("exact", exact)
    assert exact >= ROUNDS * (0.9 if divisors else 0.8)
