"""What becomes of each float builtin.

A rule is given the call's arguments, of which at most one float has no form yet. It either says all
that the call does in integers, and gives that float its form, or raises Inexact.
"""

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import partial

from fzn_sugar.floats.exact import arithmetic, comparisons, tables
from fzn_sugar.floats.exact.cases import any_of
from fzn_sugar.floats.exact.comparisons import ALWAYS, Switch
from fzn_sugar.floats.exact.floats import Floats
from fzn_sugar.floats.exact.forms import Form, Quotient
from fzn_sugar.floats.exact.integers import Sum
from fzn_sugar.floats.exact.numerals import ONE, Inexact, fraction_of
from fzn_sugar.light_typing import Any, TypeAlias
from fzn_sugar.model.values import Var

Rule: TypeAlias = Callable[..., None]

RULES: dict[str, tuple[list[str], Rule]] = {}
"""With signatures as in the catalogue of constraints."""

ELEMENTARY = (
    *("sqrt", "exp", "log2", "log10", "sin", "cos", "tan", "asin", "acos", "atan"),
    *("sinh", "cosh", "tanh", "asinh", "acosh", "atanh"),
)


def enter(name: str, signature: str, rule: Rule) -> None:
    RULES[name] = signature.split(), rule


def enter_condition(name: str, signature: str, rule: Rule) -> None:
    """The rule takes a Switch after the arguments."""

    def switched(suffix: str, f: Floats, *arguments: Any) -> None:
        literal = arguments[-1]
        rule(f, *arguments[:-1], ALWAYS if literal is True else Switch(suffix, literal))

    enter(name, signature, lambda *arguments: rule(*arguments, ALWAYS))
    for suffix in "_reif", "_imp":
        enter(name + suffix, f"{signature} lit", partial(switched, suffix))


def linear(
    relation: str, f: Floats, weights: list[float], xs: list[Any], right: float, switch: Switch
) -> None:
    if len(weights) != len(xs):
        raise Inexact
    unknown = f.unknown_among(xs)
    if unknown is not None:
        if (relation, switch.literal) == ("ne", False) and switch.suffix == "_reif":
            relation, switch = "eq", ALWAYS
        if relation != "eq" or switch is not ALWAYS:
            f.note_case(unknown, weights, xs, right, relation, switch)
            raise Inexact
        return _solve_for(f, unknown, weights, xs, right)
    forms = list(map(f.form, xs))
    try:
        terms = list(zip(map(fraction_of, weights), forms, strict=True))
        return comparisons.compare(f.z, terms, relation, right, switch)
    except Inexact:
        forms.append(f.z.constant(ONE))
        return comparisons.compare_by_table(f.tables, [*weights, -right], forms, relation, switch)


def _solve_for(f: Floats, y: Var, weights: list[float], xs: list[Any], right: float) -> None:
    try:
        form: Form = arithmetic.linear(f.z, f.terms_for(y, weights, xs, right))
        if isinstance(form, Quotient) and y == f.model.objective:  # Only a table could be ranked.
            raise Inexact
    except Inexact:
        own = [weight for weight, x in zip(weights, xs, strict=True) if x == y]
        if len(own) > 1 or not own[0]:
            raise
        rest = [-weight for weight, x in zip(weights, xs, strict=True) if x != y]
        forms = [*(f.form(x) for x in xs if x != y), f.z.constant(ONE)]
        total = comparisons.weighted_table(f.tables, [*rest, right], forms)
        form = f.tables.simplest(f.tables.tabulate(operator.truediv, [total, f.form(own[0])]))
    f.define(y, form)


def binary(relation: str, f: Floats, x: Any, y: Any, switch: Switch) -> None:
    if not isinstance(y, Var):
        linear(relation, f, [1.0], [x], y, switch)
    elif not isinstance(x, Var):
        linear(relation, f, [-1.0], [y], -x, switch)
    else:
        linear(relation, f, [1.0, -1.0], [x, y], 0.0, switch)


def settle(f: Floats, result: Any, form: Form) -> None:
    if f.unknown_among([result]) is not None:
        return f.define(result, form)
    forms = [form, f.form(result)]
    try:
        if isinstance(result, Var):
            return comparisons.compare(f.z, [(ONE, form), (-ONE, forms[1])], "eq", 0.0)
        return comparisons.compare(f.z, [(ONE, form)], "eq", result)
    except Inexact:
        return comparisons.compare_by_table(f.tables, [1.0, -1.0], forms, "eq", ALWAYS)


def function(
    exact: Callable[..., Form] | None, plain: tables.Function, f: Floats, *arguments: Any
) -> None:
    """The result is the last argument. A table serves where integer arithmetic cannot."""
    forms = list(map(f.form, arguments[:-1]))
    try:
        if exact is None or not forms:
            raise Inexact
        form = exact(f.z, *forms)
    except Inexact:
        form = f.tables.simplest(f.tables.tabulate(plain, forms))
    settle(f, arguments[-1], form)


def element(f: Floats, index: Any, xs: list[Any], result: Any) -> None:
    if not xs:
        raise Inexact
    try:
        form: Form = arithmetic.element(f.z, index, [f.scaled(x) for x in xs])
    except Inexact:
        if any(isinstance(x, Var) for x in xs) or not isinstance(index, Var):
            raise
        form = f.tables.listed(index.index, xs)
    settle(f, result, form)


def domain(f: Floats, x: Any, bounds: list[float], switch: Switch) -> None:
    if len(bounds) % 2:
        raise Inexact
    is_listed = bounds and bounds[::2] == bounds[1::2] and switch is ALWAYS
    if is_listed and f.unknown_among([x]) is not None:
        f.define(x, any_of(f.z, [Sum([], [], ONE, fraction_of(it)) for it in bounds[::2]]))
    else:
        comparisons.member(f.tables, f.form(x), bounds, switch)


def rounding(way: str, f: Floats, x: Any, result: Any) -> None:
    comparisons.round_to(f.tables, way, f.form(x), result)


def _equation(weights: list[float], f: Floats, *xs: Any) -> None:
    linear("eq", f, weights, list(xs), 0.0, ALWAYS)


def _of_array(rule: Rule, f: Floats, result: Any, xs: list[Any]) -> None:
    rule(f, *xs, result)


def _greatest(*values: Fraction) -> Fraction:
    return max(values)


def _least(*values: Fraction) -> Fraction:
    return min(values)


for _name in "eq", "ne", "le", "lt", "ge", "gt":
    enter_condition(f"float_{_name}", "real real", partial(binary, _name))
    enter_condition(f"float_lin_{_name}", "float[] real[] float", partial(linear, _name))
for _name in ELEMENTARY:
    enter(f"float_{_name}", "real real", partial(function, None, tables.elementary(_name)))
for _name in comparisons.ROUNDINGS:
    enter(f"float_{_name}", "real var", partial(rounding, _name))
for _name, _rule in {
    "maximum": partial(function, arithmetic.maximum, _greatest),
    "minimum": partial(function, arithmetic.minimum, _least),
}.items():
    enter(f"float_{_name[:3]}", "real real real", _rule)
    enter(f"array_float_{_name}", "real real[]", partial(_of_array, _rule))
enter("int2float", "var real", lambda f, x, y: settle(f, y, f.z.form(x)))
enter("float_plus", "real real real", partial(_equation, [1.0, 1.0, -1.0]))
enter("float_minus", "real real real", partial(_equation, [1.0, -1.0, -1.0]))
enter("float_negate", "real real", partial(_equation, [1.0, 1.0]))
enter("float_ln", "real real", partial(function, None, tables.elementary("log")))
enter("float_abs", "real real", partial(function, arithmetic.absolute, abs))
enter("float_times", "real real real", partial(function, arithmetic.times, operator.mul))
enter("float_div", "real real real", partial(function, arithmetic.divide, operator.truediv))
enter("float_pow", "real real real", partial(function, arithmetic.power, tables.power))
enter("array_float_element", "var float[] real", element)
enter("array_var_float_element", "var real[] real", element)
enter_condition("float_dom", "real float[]", domain)
enter_condition("float_in", "real float float", lambda f, x, *it: domain(f, x, [*it[:2]], it[2]))
