"""Maximum, absolute value, product, division and powers."""

from fzn_sugar.constraints.builder import Builder
from fzn_sugar.constraints.catalogue import constraint
from fzn_sugar.constraints.linear import post_linear
from fzn_sugar.constraints.simplify import EQ, LE, NE
from fzn_sugar.model.values import BOUNDS, DOMAIN, IntSet
from fzn_sugar.propagators.absolute import Absolute
from fzn_sugar.propagators.maximum import LongMaximum, Maximum
from fzn_sugar.propagators.power import Power
from fzn_sugar.propagators.product import Product

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fzn_sugar.relaxation.linearisation import Linearisation

SMALL, LISTED = 32, 1 << 16  # Sizes up to which `absolute` is complete: without holes, and with.
TANGENTS = 32  # The most rows that hold a square up.
MAX_EXPONENT = 62  # Past it, only -1, 0 and 1 have powers within the limit on integers.
LONG = 200  # A maximum of more terms avoids passing over them all.


@constraint("array_int_maximum", "var var[]")
def maximum(b: Builder, result: int, xs: list[int]) -> None:
    if not xs:
        b.clause([])
    b.set_lb(result, max(map(b.lb, xs)))
    b.set_ub(result, max(map(b.ub, xs)))
    low = b.lb(result)
    if b.ub(result) == low + 1:
        for x in xs:
            b.set_ub(x, low + 1)
        b.tie(b.at_least(result, low + 1), [b.at_least(x, low + 1) for x in xs])
        b.clause([b.at_least(x, low) for x in xs])
    else:
        (LongMaximum if len(xs) > LONG else Maximum)(b.e, list(dict.fromkeys(xs)), result)
        b.record.promise(3 * len(xs), _maximum_rows, result, xs)


def _maximum_rows(r: "Linearisation", result: int, xs: list[int]) -> None:
    for x in xs:
        r.at_most([(1, x), (-1, result)], 0)
    lows = list(map(r.lb, xs))
    r.at_most([(1, result), *((-1, x) for x in xs)], max(lows) - sum(lows))


@constraint("array_int_minimum", "var var[]")
def minimum(b: Builder, result: int, xs: list[int]) -> None:
    maximum(b, b.negated(result), list(map(b.negated, xs)))


constraint("int_max", "var var var")(lambda b, x, y, z: maximum(b, z, [x, y]))
constraint("int_min", "var var var")(lambda b, x, y, z: minimum(b, z, [x, y]))


@constraint("int_abs", "var var")
def absolute(b: Builder, x: int, result: int) -> None:
    b.set_lb(result, 0)
    b.set_ub(result, max(b.ub(x), -b.lb(x)))
    Absolute(b.e, x, result)
    b.record.promise(6, _absolute_rows, x, result)
    asked = b.consistency == DOMAIN

    # Holes matter only if there are some, or another constraint can make some. The end tells.
    def carry_holes() -> None:
        if asked or any(b.size(it) <= b.ub(it) - b.lb(it) for it in (x, result)):
            _carry_holes(b, x, result, LISTED)
        elif b.open_ended or b.has_holes(x) or b.has_holes(result):
            _carry_holes(b, x, result, SMALL)

    if b.consistency != BOUNDS:
        b.postponed.append(carry_holes)


def _absolute_rows(r: "Linearisation", x: int, result: int) -> None:
    for sign in (1, -1):
        r.at_most([(sign, x), (-1, result)], 0)
    low, high = r.lb(x), r.ub(x)
    slope = abs(high) - abs(low)  # Of the chord, over the width.
    r.at_most([(high - low, result), (-slope, x)], (high - low) * abs(low) - slope * low)


def _carry_holes(b: Builder, x: int, result: int, limit: int) -> None:
    if min(b.size(x), 2 * b.size(result)) > limit:
        return
    if b.size(x) > limit:
        b.restrict(x, IntSet.of(v * sign for v in b.domain(result) for sign in (1, -1)))
    b.restrict(result, IntSet.of(map(abs, b.domain(x))))
    for value in dict.fromkeys(abs(value) for value, _ in b.values(x)):
        b.tie(b.equals(result, value), [b.equals(x, value), b.equals(x, -value)])


def magnitude(b: Builder, x: int) -> int:
    """The term |x|."""
    if b.lb(x) >= 0 or b.ub(x) <= 0:
        return x if b.lb(x) >= 0 else b.negated(x)
    if ("magnitude", x) not in b.shared:
        b.shared["magnitude", x] = b.new_int(0, max(b.ub(x), -b.lb(x)))
        Absolute(b.e, x, b.shared["magnitude", x])
        b.record.promise(6, _absolute_rows, x, b.shared["magnitude", x])
    result: int = b.shared["magnitude", x]
    return result


@constraint("int_times", "var var var")
def times(b: Builder, x: int, y: int, z: int) -> None:
    if b.size(x) > b.size(y):
        x, y = y, x
    if b.is_fixed(x):
        post_linear(b, [b.lb(x), -1], [y, z], EQ, 0)
    elif x == y:
        fixed_power(b, x, 2, z)
    elif b.lb(x) == b.lb(y) == 0 and b.ub(x) == b.ub(y) == 1:
        b.set_lb(z, 0)
        minimum(b, z, [x, y])
    else:
        Product(b.e, x, y, z)
        b.record.promise(12, _product_rows, x, y, z)


def _product_rows(r: "Linearisation", x: int, y: int, z: int) -> None:
    """McCormick's: (x - a) * (y - c) has a known sign, where a and c are bounds."""
    r.product(x, y, z)
    for a, x_sign in ((r.lb(x), 1), (r.ub(x), -1)):
        for c, y_sign in ((r.lb(y), 1), (r.ub(y), -1)):
            sign = x_sign * y_sign
            r.at_least([(sign, z), (-sign * c, x), (-sign * a, y)], -sign * a * c)


@constraint("int_div", "var var var")
def quotient(b: Builder, x: int, y: int, q: int) -> None:
    reach = min(max(b.ub(y), -b.lb(y)) - 1, max(b.ub(x), -b.lb(x)))
    _divide(b, x, y, q, b.new_int(-reach if b.lb(x) < 0 else 0, reach if b.ub(x) > 0 else 0))


@constraint("int_mod", "var var var")
def remainder(b: Builder, x: int, y: int, r: int) -> None:
    least = max(b.lb(y), -b.ub(y), 1)
    reach = max(b.ub(x), -b.lb(x)) // least
    _divide(b, x, y, b.new_int(0 if b.lb(x) >= 0 and b.lb(y) >= 0 else -reach, reach), r)


def _divide(b: Builder, x: int, y: int, q: int, r: int) -> None:
    """x = y * q + r, where r has the sign of x and is smaller than y."""
    post_linear(b, [1], [y], NE, 0)
    post_linear(b, [-1], [r], LE, 0, b.at_least(x, 0))
    post_linear(b, [1], [r], LE, 0, b.at_most(x, 0))
    for sign in (1, -1):
        post_linear(b, [sign, -1], [r, magnitude(b, y)], LE, -1)
    if b.is_fixed(y):
        if b.consistency != BOUNDS and b.size(x) <= 4 * SMALL:
            b.consistency = DOMAIN
        post_linear(b, [b.lb(y), 1, -1], [q, r, x], EQ, 0)
    else:
        whole = b.new_int(min(b.lb(x), 0), max(b.ub(x), 0))
        times(b, y, q, whole)
        post_linear(b, [1, 1, -1], [whole, r, x], EQ, 0)


@constraint("int_pow_fixed", "var int var")
def fixed_power(b: Builder, x: int, exponent: int, z: int) -> None:
    power(b, x, b.constant(exponent), z)


@constraint("int_pow", "var var var")
def power(b: Builder, x: int, y: int, z: int) -> None:
    for exponent in range(max(b.lb(y), 0), min(b.ub(y), MAX_EXPONENT) + 1):
        when = b.equals(y, exponent)
        if exponent <= 1:
            post_linear(b, [exponent, -1], [x, z], EQ, exponent - 1, when)
        elif not b.is_false(when):
            Power(b.e, x if exponent % 2 else magnitude(b, x), exponent, z, when)
            if exponent == 2 and b.is_true(when):
                b.record.promise(2 * TANGENTS, _square_rows, x, z)
    negative, huge = b.at_most(y, -1), b.at_least(y, MAX_EXPONENT + 1)
    extreme = b.any_of([negative, huge])
    if b.is_false(extreme):
        return
    # A negative exponent gives 1 div the positive power.
    parity = b.new_int(-1, 1)
    remainder(b, y, b.constant(2), parity)
    large = b.at_least(magnitude(b, x), 2)
    for conditions, value in [
        ([extreme, b.equals(x, 1)], 1),
        ([extreme, b.equals(x, -1), b.equals(parity, 0)], 1),
        ([extreme, b.equals(x, -1), b.equals(parity, 0) ^ 1], -1),
        ([negative, large], 0),
        ([huge, b.equals(x, 0)], 0),
    ]:
        b.imply(b.all_of(conditions), b.equals(z, value))
    b.imply(negative, b.equals(x, 0) ^ 1)
    b.imply(huge, large ^ 1)


def _square_rows(r: "Linearisation", x: int, z: int) -> None:
    """No integer lies between a and a + 1, so (x - a) * (x - a - 1) is never negative."""
    low, high = r.lb(x), r.ub(x)
    r.at_most([(1, z), (-low - high, x)], -low * high)
    for a in range(low, high, (high - low) // TANGENTS + 1):
        r.at_least([(1, z), (-2 * a - 1, x)], -a * (a + 1))
