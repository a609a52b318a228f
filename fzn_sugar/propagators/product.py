"""x * y = z, for all signs.

Propagates bounds, in constant time: z lies within the products of the corners, and each factor
within the quotients by the positive and the negative part of the other. Both rules give upper
bounds only, and are applied again with x and z negated.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import FAST, WAKE, Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import ceil_div, clamp, floor_div, int128_t, wide
from cython.cimports.fzn_sugar.engine.terms import Term, negated
from cython.cimports.libc.stdint import INT64_MIN, int32_t, int64_t

from fzn_sugar.light_typing import Any

# The bits of a payload.
NEGATED = cython.declare(int32_t, 1)  # The rule ran on -x and -z.
SWAPPED = cython.declare(int32_t, 2)  # It ran with x and y swapped.
FACTOR = cython.declare(int32_t, 4)  # It narrowed x, and not z.
NONZERO = cython.declare(int32_t, 8)  # It moved x off zero.


@cython.final
@cython.cclass
class Product(Propagator):
    x: Term
    y: Term
    z: Term

    def __init__(self, e: Engine, x: Term, y: Term, z: Term) -> None:
        self.x, self.y, self.z = x, y, z
        e.add(self, FAST)
        for term in (x, y, z):
            e.on_bounds(term, self, WAKE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        x, y, z = self.x, self.y, self.z
        most, least = _greatest_product(e, x, y), -_greatest_product(e, negated(x), y)
        if not (e.set_ub(z, most, 0) and e.set_lb(z, least, NEGATED)):
            return False
        # The factors can be narrowed only if z rules out one of their products.
        return (e.lb(z) == least and e.ub(z) == most) or (
            _cap_factor(e, x, y, z, 0)
            and _cap_factor(e, negated(x), y, negated(z), NEGATED)
            and _cap_factor(e, y, x, z, SWAPPED)
            and _cap_factor(e, negated(y), x, negated(z), SWAPPED | NEGATED)
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        x, y, z = self.x, self.y, self.z
        if payload & SWAPPED:
            x, y = y, x
        if payload & NEGATED:
            x, z = negated(x), negated(z)
        if payload & NONZERO:
            e.need_ub(x, 0)
            e.need_lb(z if e.lb_then(z) > 0 else negated(z), 1)
        elif payload & FACTOR:
            _explain_factor(e, y, z, e.asked_ub(x))
        else:
            _explain_product(e, x, y, e.asked_ub(z))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def entailed(self, e: Engine) -> cython.bint:
        least = -_greatest_product(e, negated(self.x), self.y)
        return e.lb(self.z) == e.ub(self.z) == least == _greatest_product(e, self.x, self.y)

    def inequalities(self, e: Engine, payload: int32_t) -> list[Any]:
        """The rule as a row, with the narrower factor held at the bound that matters."""
        x, y, z = self.x, self.y, self.z
        if payload & SWAPPED:
            x, y = y, x
        if payload & NEGATED:
            x, z = negated(x), negated(z)
        if not payload & FACTOR:
            x, z = negated(x), negated(z)  # Either rule now rests on x * y <= z.
        elif e.ub(y) <= 0:
            y, z = negated(y), negated(z)
        if e.size(x) < e.size(y):
            x, y = y, x
        if e.ub(x) <= 0:
            x, y = negated(x), negated(y)
        if e.lb(x) < 0 and not e.is_fixed(y):
            return []
        factor = e.lb(y)
        e.need_lb(y, factor)
        if e.is_fixed(y):
            e.need_ub(y, factor)
        else:
            e.need_lb(x, 0)
        return [([(max(factor, -factor), x if factor > 0 else negated(x)), (1, negated(z))], 0)]


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _greatest_product(e: Engine, x: Term, y: Term) -> int64_t:
    low, high = wide(e.lb(x)), wide(e.ub(x))
    return clamp(max(low * e.lb(y), low * e.ub(y), high * e.lb(y), high * e.ub(y)))


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _cap_factor(e: Engine, x: Term, y: Term, z: Term, payload: int32_t) -> cython.bint:
    nonzero: cython.bint = e.lb(z) > 0 or e.ub(z) < 0
    if nonzero and e.ub(x) == 0:
        return e.set_ub(x, -1, payload | NONZERO)
    if not nonzero and e.lb(y) <= 0 <= e.ub(y):
        return True
    bound = max(_greatest_quotient(e, x, y, z), _greatest_quotient(e, x, negated(y), negated(z)))
    return bound == INT64_MIN or e.set_ub(x, bound, payload | FACTOR)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _greatest_quotient(e: Engine, x: Term, y: Term, z: Term) -> int64_t:
    """Of z by the positive values of y, but no more than x can be. INT64_MIN if y has none."""
    if e.ub(y) <= 0:
        return INT64_MIN
    divisor = max(e.lb(y), 1) if e.ub(z) >= 0 else e.ub(y)
    if wide(e.ub(x)) * divisor <= e.ub(z):
        return e.ub(x)
    return clamp(floor_div(e.ub(z), divisor))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _explain_product(e: Engine, x: Term, y: Term, bound: int64_t) -> cython.void:
    """Why x * y <= bound."""
    if e.lb_then(x) < 0 and e.ub_then(x) <= 0:
        x, y = negated(x), negated(y)
    if e.lb_then(x) < 0:
        _need_bounds(e, x)
        _need_bounds(e, y)
    elif bound < 0:
        e.need_lb(x, e.lb_then(x))
        e.need_ub(y, clamp(floor_div(bound, e.lb_then(x))))
    elif e.ub_then(y) <= 0:
        e.need_lb(x, 0)
        e.need_ub(y, 0)
    else:
        e.need_lb(x, 0)
        e.need_ub(x, bound // e.ub_then(y))
        if bound >= e.ub_then(y):
            e.need_ub(y, bound // (bound // e.ub_then(y)))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _explain_factor(e: Engine, y: Term, z: Term, bound: int64_t) -> cython.void:
    """Why z / y <= bound."""
    if e.lb_then(y) < 0 and e.ub_then(y) <= 0:
        y, z = negated(y), negated(z)
    beyond: int128_t = wide(bound) + 1
    if e.lb_then(y) > 0 and beyond > 0:
        least = max(1, clamp(ceil_div(wide(e.ub_then(z)) + 1, beyond)))
        e.need_lb(y, least)
        e.need_ub(z, clamp(beyond * least - 1))
    elif e.lb_then(y) >= 0 and e.ub_then(z) < 0:
        e.need_lb(y, 0)
        if beyond < 0:
            e.need_ub(y, e.ub_then(y))
        e.need_ub(z, clamp(min(beyond, 0) * e.ub_then(y) - 1))
    else:
        _need_bounds(e, y)
        _need_bounds(e, z)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _need_bounds(e: Engine, x: Term) -> cython.void:
    e.need_lb(x, e.lb_then(x))
    e.need_ub(x, e.ub_then(x))
