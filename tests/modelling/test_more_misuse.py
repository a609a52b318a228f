"""Misuse of conditions, arrays, floats, tasks and options is refused, and changes nothing."""

import numpy as np
import pytest

import fzn_sugar
from fzn_sugar import Problem

MISUSES = [
    ("b and x < y", TypeError, "no truth value"),
    ("x in [1, 2]", TypeError, "is_in"),
    ("b in [x < y]", TypeError, "no truth value"),
    ("any(it > 1 for it in xs)", TypeError, "any_of"),
    ("bool(Array(xs) == xs)", TypeError, "all_of"),
    ("b & x", TypeError, "not a constraint"),
    ("b | np.True_", TypeError, "TRUE_C"),
    ("b.implies(1)", TypeError, "not a constraint"),
    ("if_then_else(x, 1, 2)", TypeError, "not a constraint"),
    ("p.post(b == all_different(xs))", TypeError, "can only be posted"),
    ("p.minimize(all_different(xs) + 1)", TypeError, "can only be posted"),
    ("p.post([x == 0, 3])", TypeError, "the int 3 is not a constraint"),
    ("p.post([x == 0, stranger == 0])", ValueError, "another problem"),
    ("p.post([x == 0, f + b >= 1, wide * wide > 0])", OverflowError, "could pass"),
    ("p.post(x == 1 // (1 - it) for it in range(2))", ZeroDivisionError, "zero"),
    ("p.post('x == 0')", TypeError, "not a constraint"),
    ("p.post(x == 0, y == 0)", TypeError, "a name"),
    ("x // 0", ZeroDivisionError, "divided by zero"),
    ("x / 2", TypeError, "//"),
    ("x ** -1", ValueError, "negative"),
    ("x ** 0.5", TypeError, "to_float"),
    ("p.post(wide ** wide > 0)", OverflowError, "could pass"),
    ("np.float64(2) * x", TypeError, "float"),
    ("np.ones(2) @ xs", TypeError, "to_float"),
    ("np.ones(2) <= x", TypeError, "to_float"),
    ("maximum([x, 0.5])", TypeError, "to_float"),
    ("p.int_var(0, np.float32(3))", TypeError, "an integer"),
    ("table(xs, np.ones((2, 2)))", TypeError, "an integer"),
    ("all_different([x, f])", TypeError, "integer expression"),
    ("f + float('nan')", ValueError, "finite"),
    ("f <= '1'", TypeError, "a number"),
    ("f / 0", ZeroDivisionError, "zero"),
    ("f + stranger", ValueError, "two different problems"),
    ("p.post(1e200 * f <= 1)", OverflowError, "out of range"),
    ("p.float_var(1, float('nan'))", ValueError, "empty"),
    ("p.shave_bounds(f)", TypeError, "takes a variable"),
    ("p.int_vars(10**9, 0, 1)", OverflowError, "at most 50,000,000 variables"),
    ("p.bool_vars((10**6, 10**6))", OverflowError, "at most 50,000,000 variables"),
    ("p.bool_vars((2, -1))", ValueError, "negative"),
    ("p.bool_vars(())", ValueError, "a shape has"),
    ("m * xs[:] == m.T", ValueError, "do not match"),
    ("m == m.T", ValueError, r"shapes \(2, 3\) and \(3, 2\)"),
    ("m @ m", ValueError, "cannot multiply"),
    ("m.reshape(4, -1)", ValueError, "do not fill"),
    ("m.sum(axis=2)", IndexError, "no axis 2"),
    ("m[0, 0, 0]", IndexError, "3 indices"),
    ("m[0, 3]", IndexError, "outside 0..2"),
    ("m[0.0]", TypeError, "an index"),
    ("m[stranger, 0]", ValueError, "two different problems"),
    ("Array([[1, 2], [3]])", ValueError, "same length"),
    ("Array([1, [3]])", ValueError, "same length"),
    ("Array(['a'])", TypeError, "numbers and expressions"),
    ("Array({1, 2})", TypeError, "sets"),
    ("xs + xs <= 5", TypeError, "joined"),
    ("Task(x, -1)", ValueError, "negative"),
    ("Task(x, 1, x)", TypeError, "not a constraint"),
    ("Task(x, stranger)", ValueError, "two different problems"),
    ("disjunctive(xs)", TypeError, "a Task"),
    ("cumulative([Task(x, 1)], [1, 2], 3)", ValueError, "lengths must agree"),
    ("cumulative([Task(x, 1)], [1])", TypeError, "capacity"),
    ("p.post(cumulative([Task(x, 1, b)], [-1], 3))", ValueError, "can be negative"),
    ("p.post(diffn(xs, xs, [1, -1], xs))", ValueError, "can be negative"),
    ("inverse(xs, [x])", ValueError, "lengths must agree"),
    ("regular(xs, [(0, 1)], 0, [0])", ValueError, "a transition is"),
    ("bin_packing(xs, [1, -1], 3)", ValueError, "negative"),
    ("bin_packing(xs, [1, 1], x)", TypeError, "an integer"),
    ("connected([(0, 2)], [b, b], [b])", ValueError, "in 0..1"),
    ("tree([(0, 1)], [b, b], [b], weights=[1])", TypeError, "together"),
    ("Order(xs, 'firstfail')", ValueError, "first_fail"),
    ("p.solve(order=[stranger])", ValueError, "another problem"),
    ("p.solve(assumptions=[x])", TypeError, "not a constraint"),
    ("p.solve(hint={x + 1: 2})", TypeError, "for a variable"),
    ("p.solve(hint={x: 0.5})", TypeError, "an integer"),
    ("p.solve(hint={xs: [1]})", ValueError, "shape"),
    ("p.solve(hint=[1, 2])", TypeError, "dictionary"),
    ("p.solve(seeds=1)", TypeError, "did you mean seed"),
    ("p.solve(learning=True)", TypeError, "a string"),
    ("p.solve(learning='yes')", ValueError, "auto, on, off"),
    ("p.solve(presolve='off')", TypeError, "True or False"),
    ("p.solve(relative_gap=-1)", ValueError, "negative"),
    ("p.solve(on_solution=1)", TypeError, "a function"),
    ("p.minimize(xs)", TypeError, "integer expression"),
    ("p.core()", ValueError, "only after"),
    ("p.to_flatzinc('', minimize=x, maximize=y)", TypeError, "not both"),
]


@pytest.mark.parametrize(("code", "error", "message"), MISUSES, ids=[it[0] for it in MISUSES])
def test_misuse(code, error, message):
    p = Problem()
    x, y = xs = p.int_vars(2, 0, 9)
    names = {name: getattr(fzn_sugar, name) for name in fzn_sugar.__all__}
    names |= {"p": p, "x": x, "y": y, "xs": xs, "b": p.bool_var(), "f": p.float_var(0, 1), "np": np}
    names |= {"m": p.bool_vars((2, 3)), "wide": p.int_var(0, 2**62)}
    model = p._store.model
    before = repr(p), model.variable_count(), model.constraint_count()
    with pytest.raises(error, match=message):
        eval(code, names | {"stranger": Problem().int_var(0, 1)})
    assert (repr(p), model.variable_count(), model.constraint_count()) == before
    p.post(x + names["b"] == 10)
    p.propagate()
    assert x.values() == [9]


def test_hidden_variables_count_towards_the_limit(monkeypatch):
    monkeypatch.setattr("fzn_sugar.flatzinc.limits.VARIABLES", 3)
    p = Problem()
    x, y = p.int_vars(2, 0, 9)
    with pytest.raises(OverflowError, match="at most 3 variables"):
        p.post((x < y) | (x > y + 1))
    assert p.maximize(p.int_var(0, 1)).objective == 1
