"""Misuse raises an exception that says what is wrong, and leaves the problem usable."""

import pytest

import fzn_sugar
from fzn_sugar import Problem

MISUSES = [
    ("x + stranger", ValueError, "two different problems"),
    ("x == stranger", ValueError, "two different problems"),
    ("all_different([x, stranger])", ValueError, "two different problems"),
    ("(x < y) | (stranger < 1)", ValueError, "two different problems"),
    ("p.post(stranger >= 1)", ValueError, "another problem"),
    ("p.minimize(stranger)", ValueError, "another problem"),
    ("p.shave_domain(x, observed=stranger)", ValueError, "another problem"),
    ("p.solve()[stranger]", ValueError, "another problem"),
    ("maximum([])", ValueError, "must not be empty"),
    ("element([], x)", ValueError, "must not be empty"),
    ("element({1, 2}, x)", TypeError, "must be a sequence"),
    ("element([x, y], 2)", IndexError, "outside 0..1"),
    ("minimum(x)", TypeError, "must be a sequence"),
    ("stage_element([1, 2, 3], [5, 2], x)", ValueError, "increase strictly"),
    ("stage_element([1, 2, 3], [5], x)", ValueError, "one stage fewer"),
    ("occur([x, y], [1, 2])", TypeError, "come first"),
    ("x + 0.5", TypeError, "the float 0.5"),
    ("x == 1.0", TypeError, "the float 1.0"),
    ("x <= '3'", TypeError, "the str '3'"),
    ("p.int_var(0, 1.5)", TypeError, "the float 1.5"),
    ("p.int_var({1, 2.5})", TypeError, "the float 2.5"),
    ("p.int_var(3)", TypeError, "two bounds or a collection"),
    ("p.int_var(3, 2)", ValueError, "empty"),
    ("p.int_var([])", ValueError, "empty"),
    ("p.int_var(0, 1, name=3)", TypeError, "a string"),
    ("p.int_vars(-1, 0, 1)", ValueError, "negative"),
    ("p.int_var(0, 2**63)", OverflowError, "2\\^62"),
    ("p.post(2**70 * x + y <= 1)", OverflowError, "2\\^62"),
    ("p.post(xs[x] + wide * wide <= 1)", OverflowError, "could pass"),
    ("p.post((x < 9) & (sum((2**62 - i) * w for i, w in enumerate(ws)) <= 0))", ValueError, "126"),
    ("wide.values()", OverflowError, "too many"),
    ("bool(x == y)", TypeError, "post"),
    ("0 <= x <= 5", TypeError, "&"),
    ("max(xs)", TypeError, "maximum"),
    ("not x", TypeError, "no truth value"),
    ("[1, 2, 3][x]", TypeError, "element"),
    ("p.post(x)", TypeError, "not a constraint"),
    ("p.post(True)", TypeError, "TRUE_C"),
    ("simplify(x)", TypeError, "not a constraint"),
    ("~all_different(xs)", TypeError, "only comparisons"),
    ("p.post(all_different(xs) | (x < y))", TypeError, "only comparisons"),
    ("disjunctive(xs, [1])", ValueError, "lengths must agree"),
    ("table(xs, [[1, 2], [3]])", ValueError, "lengths must agree"),
    ("global_cardinality(xs, [1, 1], xs)", ValueError, "must differ"),
    ("p.post(cumulative(xs, [1, x - 1], [1, 1], 1))", ValueError, "can be negative"),
    ("p.shave_bounds(x + 1)", TypeError, "takes a variable"),
    ("p.light_propagate(max_pops=-1)", ValueError, "negative"),
    ("p.solutions(time_limit='5')", TypeError, "seconds"),
    ("p.solve(time_limit=float('nan'))", ValueError, "at least 0"),
    ("p.solve(workers=-1)", ValueError, "between 0 and"),
    ("list(p.solve())", TypeError, "not iterable"),
]


@pytest.mark.parametrize(("code", "error", "message"), MISUSES, ids=[it[0] for it in MISUSES])
def test_misuse(code, error, message):
    p = Problem()
    xs, ws = p.int_vars(2, 0, 9), p.int_vars(9, -(2**62), 2**62)
    x, y = xs
    p.post(x + y == 9)
    names = {name: getattr(fzn_sugar, name) for name in fzn_sugar.__all__}
    names |= {"p": p, "x": x, "y": y, "xs": xs, "ws": ws, "wide": ws[0]}
    with pytest.raises(error, match=message):
        eval(code, names | {"stranger": Problem().int_var(0, 1)})
    p.post(y <= 1)
    p.propagate()
    assert x.values() == [8, 9]
    assert p.maximize(x)[y] == 0


def test_limits_of_any_size():
    p = Problem()
    x = p.int_var(0, 3)
    p.light_propagate(10**30, 10**30)
    assert not p.shave_domain(x, x, 10**30, 10**30)
    assert p.solve(time_limit=1e300)
