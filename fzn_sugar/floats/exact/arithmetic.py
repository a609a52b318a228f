"""Functions of floats as functions of the integers that count their units."""

from collections.abc import Sequence
from fractions import Fraction
from math import inf, lcm

from fzn_sugar.floats.exact.forms import Form, Quotient, Scaled, scaled
from fzn_sugar.floats.exact.integers import Bound, Integers, Operand, checked
from fzn_sugar.floats.exact.numerals import ONE, Inexact
from fzn_sugar.model.values import IntSet, Var

MAX_EXPONENT = 62
DIVISORS = 1000  # The most values of a divisor whose common multiple is tried as a denominator,
FINEST = 2**50  # and the most units that the quotient may then have, to leave room for its uses.


def linear(z: Integers, terms: Sequence[tuple[Fraction, Form]]) -> Scaled | Quotient:
    """At most one term may be a quotient."""
    quotients = [(weight, form) for weight, form in terms if isinstance(form, Quotient)]
    rest = z.total([(weight, scaled(it)) for weight, it in terms if not isinstance(it, Quotient)])
    if not quotients:
        return rest
    if len(quotients) > 1:
        raise Inexact
    weight, (top, bottom) = quotients[0]
    return Quotient(z.total([(weight, top), (ONE, product(z, rest, bottom))]), bottom)


def times(z: Integers, left: Form, right: Form) -> Scaled | Quotient:
    if isinstance(right, Quotient):
        left, right = right, left
    if isinstance(left, Quotient):
        return Quotient(product(z, left.top, scaled(right)), left.bottom)
    return product(z, scaled(left), scaled(right))


def product(z: Integers, left: Scaled, right: Scaled) -> Scaled:
    if not left.unit or not right.unit:
        return z.total([(right.offset, left) if left.unit else (left.offset, right)])
    ([x], x_unit), ([y], y_unit) = z.counts([left]), z.counts([right])
    if ("times", x, y) not in z.shared:
        corners = [a * b if a and b else 0 for a in z.bounds(x) for b in z.bounds(y)]
        low = max(min(corners), 0) if x == y else min(corners)
        z.shared["times", x, y] = z.new(low, max(corners))
        z.post("int_times", x, y, z.shared["times", x, y])
    return z.form(z.shared["times", x, y], x_unit * y_unit)


def divide(z: Integers, dividend: Form, divisor: Form) -> Scaled | Quotient:
    top, bottom = scaled(dividend), scaled(divisor)
    if not bottom.unit and bottom.offset:
        return z.total([(1 / bottom.offset, top)])
    [y], y_unit = z.counts([bottom])
    if not isinstance(y, Var):
        raise Inexact
    z.post("int_ne", y, 0)
    [x], x_unit = z.counts([top])
    if multiple := _common_multiple(z, y, _magnitude(z, x)):
        return z.form(_exact_quotient(z, x, y, multiple), x_unit / y_unit / multiple)
    low, high = z.bounds(y)
    if low >= 0:
        return Quotient(top, bottom)
    if high <= 0:
        return Quotient(z.total([(-ONE, top)]), z.total([(-ONE, bottom)]))
    return Quotient(product(z, top, bottom), product(z, bottom, bottom))


def _common_multiple(z: Integers, y: Var, factor: Bound) -> int | None:
    domain = z.model.domain(y)
    if domain.size() > DIVISORS or factor == inf:
        return None
    multiple = lcm(*filter(None, domain))
    return multiple if multiple * max(factor, 1) <= FINEST else None


def _exact_quotient(z: Integers, x: Operand, y: Var, multiple: int) -> Operand:
    """multiple * x / y, where y divides the multiple."""
    z.restrict(y.index, IntSet([(-FINEST, -1), (1, FINEST)]))
    divisors = [it for it in z.values(y.index, DIVISORS) if it] or [1]
    if not isinstance(x, Var):
        return z.look_up(y.index, {it: multiple * x // it for it in divisors})
    corners = [multiple * a // b for a in z.bounds(x) for b in divisors]
    result = z.new(min(corners), max(corners))
    z.post("int_times", result, y, z.count(z.form(x), Fraction(1, multiple)))
    return result


def _magnitude(z: Integers, x: Operand) -> Bound:
    return max(map(abs, z.bounds(x)))


def power(z: Integers, base: Form, exponent: Form) -> Form:
    [x], unit = z.counts([scaled(base)])
    _, step, whole = scaled(exponent)
    if step.denominator != 1 or whole.denominator != 1:
        raise Inexact
    if step:
        return _variable_power(z, scaled(base), z.count(scaled(exponent), ONE))
    n = abs(int(whole))
    if n > MAX_EXPONENT or not isinstance(x, Var):
        raise Inexact
    if n <= 1:
        positive = scaled(base) if n else z.constant(ONE)
    else:
        ends = [end**n for end in z.bounds(x)]
        result = z.new(min(ends) if n % 2 else 0, max(ends))
        z.post("int_pow_fixed", x, n, result)
        positive = z.form(result, unit**n)
    return positive if whole >= 0 else divide(z, z.constant(ONE), positive)


def _variable_power(z: Integers, base: Scaled, y: Operand) -> Scaled:
    least, most = z.bounds(y)
    if base.unit.denominator != 1 or base.offset.denominator != 1:
        raise Inexact
    if not 0 <= least <= most <= MAX_EXPONENT:
        raise Inexact
    x = z.count(base, ONE)
    size = max(_magnitude(z, x), 1) ** most
    result = z.new(0 if z.bounds(x)[0] >= 0 else -size, size)
    z.post("int_pow", x, y, result)
    return z.form(result)


def absolute(z: Integers, form: Form) -> Scaled | Quotient:
    if isinstance(form, Quotient):
        return Quotient(scaled(absolute(z, form.top)), form.bottom)
    [x], unit = z.counts([scaled(form)])
    result = z.new(0, _magnitude(z, x))
    z.post("int_abs", x, result)
    return z.form(result, unit)


def maximum(z: Integers, *forms: Form) -> Scaled:
    return _extreme(z, forms, "maximum")


def minimum(z: Integers, *forms: Form) -> Scaled:
    return _extreme(z, forms, "minimum")


def _extreme(z: Integers, forms: Sequence[Form], which: str) -> Scaled:
    xs, unit = z.counts(list(map(scaled, forms)))
    lows, highs = zip(*map(z.bounds, xs), strict=True)
    choose = max if which == "maximum" else min
    result = z.new(choose(lows), choose(highs))
    z.post(f"array_int_{which}", result, xs)
    return z.form(result, unit)


def element(z: Integers, index: Operand, forms: Sequence[Form]) -> Scaled:
    xs, unit = z.counts(list(map(scaled, forms)))
    lows, highs = zip(*map(z.bounds, xs), strict=True)
    if any(isinstance(x, Var) for x in xs):
        result = z.new(min(lows), max(highs))
        z.post("array_var_int_element", index, xs, result)
    else:
        result = z.new_among(map(checked, lows))
        z.post("array_int_element", index, xs, result)
    return z.form(result, unit)
