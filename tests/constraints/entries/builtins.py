"""The FlatZinc builtins and the SUGAR constraints."""

from fzn_sugar.model.values import BOUNDS, DEFAULT, DOMAIN, IntSet
from tests.constraints.generating import entry

RELATIONS = ("eq", "ne", "le", "lt", "ge", "gt")


def variables(count):
    return lambda g: [g.var() for _ in range(count)]


def enumerated_pair(g):
    """For an absolute value whose argument has a hole."""
    x = g.model.new_int(IntSet.of({-4, -2, 2, 4, *g.values(-3, 3)} - {-3}))
    result = g.model.new_int(IntSet.of({2, 4, *g.values(0, 5)} - {g.int(0, 1)}))
    return [x, result]


def literals(count):
    return lambda g: [g.lit() for _ in range(count)]


def linear(g):
    """Often with unit coefficients or 0/1 variables, which have propagators of their own."""
    size, length = g.random.choice([1, 1, 3]), g.random.choice([2, 2, 3, 4, 9])
    binary = 1.0 if length == 9 else g.random.random()
    xs = [g.var(0, 1) if g.random.random() < binary else g.var() for _ in range(length - 1)]
    xs = [g.var(), *xs][g.int(0, 1) :]
    return [[g.number(-size, size) if size > 1 else g.int(0, 1) or -1 for _ in xs], xs, g.number()]


def nearly_a_clause(g):
    """A sum of two-valued terms, whose limit is at or just below its greatest value."""
    lows = g.some(lambda: g.int(-2, 2), 1, 4)
    weights = [g.int(-3, 3) for _ in lows]
    most = sum(a * (low + (a > 0)) for a, low in zip(weights, lows, strict=True))
    return [weights, [g.var(low, low + 1) for low in lows], most - g.int(0, 3)]


def boolean_linear(g):
    ps = g.some(g.lit, 0, 5)
    return [[g.int(-2, 3) for _ in ps], ps, g.var()]


def constants_with_runs(g):
    return [value for value in g.some(g.int, 1, 3) for _ in range(g.random.choice([1, 9, 9]))]


def stages(g):
    starts = sorted(set(g.some(g.int, 0, 4)))
    return [[g.int(-1, 2) for _ in range(len(starts) + 1)], starts, g.var(-6, 6), g.var(-2, 2)]


entry("int_le int_lt int_ge int_gt int_ne", variables(2), "domain")
entry("int_eq int_negate", variables(2), "domain")
entry("int_lin_le int_lin_lt int_lin_ge int_lin_gt int_lin_ne", linear, "domain")
entry("int_lin_le", nearly_a_clause, "domain")
entry("int_lin_eq", linear)
entry("int_lin_eq", lambda g: [[g.int() for _ in range(3)], variables(3)(g), g.int()], None, DOMAIN)
entry("int_plus int_minus", variables(3), "bounds")
entry(" ".join(f"bool_lin_{it}" for it in RELATIONS), boolean_linear)

entry(
    " ".join(f"bool_{it}" for it in (*RELATIONS, "not", "or", "and", "xor")), literals(2), "domain"
)
entry("array_bool_or array_bool_and array_bool_xor", lambda g: [g.some(g.lit, 0, 5)], "domain")
entry("bool_clause", lambda g: [g.some(g.lit), g.some(g.lit)], "domain")
entry("bool2int", lambda g: [g.lit(), g.var(-1, 2)], "domain")

entry("int_max int_min", variables(3), "bounds")
entry("array_int_maximum array_int_minimum", lambda g: [g.var(), g.some(g.var)], "bounds")
entry("int_abs", variables(2), "bounds")
entry("int_abs", enumerated_pair, "domain")
entry("int_abs", variables(2), "domain", DOMAIN)
entry("int_abs", variables(2), "bounds", BOUNDS)
entry("int_times", lambda g: [g.var(), g.var(), g.var(-9, 9)])
entry("int_div int_mod", lambda g: [g.var(-9, 9), g.var(), g.var()])
entry("int_pow", lambda g: [g.var(-3, 3), g.var(-2, 3), g.var(-9, 9)])
entry("int_pow_fixed", lambda g: [g.var(), g.number(-2, 4), g.var(-9, 17)])

entry("array_int_element", lambda g: [g.var(-1, 6), g.some(g.number, 0, 5), g.var()], "domain")
entry("array_int_element", lambda g: [g.var(0, 20), constants_with_runs(g), g.var()])
entry(
    "array_var_int_element array_var_int_element_nonshifted",
    lambda g: [g.var(0, 4), g.some(g.var, 0, 3), g.var()],
    "bounds",
)
for _consistency in (DEFAULT, DOMAIN):
    entry(
        "sugar_int_element",
        lambda g: [g.var(-2, 2), g.int(-2, 0), g.some(g.var, 0, 3), g.var()],
        None,
        _consistency,
    )
entry(
    "array_bool_element array_var_bool_element array_var_bool_element_nonshifted",
    lambda g: [g.var(0, 4), g.some(g.lit), g.lit()],
    "domain",
)
entry("sugar_bool_element", lambda g: [g.var(-2, 2), g.int(-2, 0), g.some(g.lit), g.lit()])
entry("sugar_stage_element", stages, "bounds")

for name in ("eq", "neq", "geq", "gt", "leq", "lt"):
    entry(f"fzn_count_{name}", lambda g: [g.some(lambda: g.var(0, 3)), g.var(0, 3), g.var(-1, 4)])
    entry(
        f"fzn_count_{name}_par",
        lambda g: [g.some(lambda: g.var(0, 3)), g.int(0, 3), g.var(-1, 4)],
        None if name == "neq" else "domain",
    )
entry("fzn_among", lambda g: [g.var(-1, 4), g.some(lambda: g.var(0, 3)), g.values(0, 3)], "domain")
entry(
    "fzn_at_least_int fzn_at_most_int fzn_exactly_int",
    lambda g: [g.int(-1, 4), g.some(lambda: g.var(0, 2), 0, 7), g.int(0, 2)],
    "domain",
)

entry("set_in", lambda g: [g.var(), g.setvar()])
entry("set_card", lambda g: [g.setvar(), g.var()])
entry("set_eq set_ne set_le set_lt set_subset set_superset", lambda g: [g.setvar(), g.setvar()])
entry("set_union set_intersect set_diff set_symdiff", lambda g: [g.setvar() for _ in range(3)])
entry(
    "array_set_element array_var_set_element array_var_set_element_nonshifted",
    lambda g: [g.var(0, 3), g.some(g.setvar, 0, 3), g.setvar()],
)
