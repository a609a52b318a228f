"""The xs differ: a bound steps over the values that fixed variables have taken.

It makes no holes and so no literals, which every moving bound would have to sweep. A look-up when a
bound moves, and one pass over the xs when one is fixed.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import FAST, Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE, Term, negated
from cython.cimports.libc.stdint import int32_t, int64_t


@cython.final
@cython.cclass
class DistinctBounds(Propagator):
    """Tags and payloads are places in `sides`."""

    sides: Vec[int64_t]  # Each of the xs, and then its negation.
    least: int64_t
    owners: Vec[int64_t]  # By value from the least on: the even side that has it, or NONE.

    def __init__(self, e: Engine, xs: list[Term], least: int, most: int) -> None:
        self.least = least
        self.owners.assign(most - least + 1, NONE)
        e.add(self, FAST)
        for x in xs:
            self.sides.push(x)
            self.sides.push(negated(x))
        for side in range(self.sides.size()):
            e.on_lb(self.sides[side], self, side)
        self.arity = 3

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def place(self, side: int32_t, bound: int64_t) -> int64_t:
        return (-bound if side & 1 else bound) - self.least

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        for side in range(self.sides.size()):
            if not self.notify(e, side):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def notify(self, e: Engine, tag: int32_t) -> cython.bint:
        x, own = self.sides[tag & ~1], tag & ~1
        owner = self.owners[self.place(tag, e.lb(self.sides[tag]))]
        if owner != NONE:
            return owner == own or self.step(e, tag)
        if not e.is_fixed(x):
            return True
        value = e.lb(x)
        e.save(cython.address(self.owners[value - self.least]), own)
        for side in range(0, self.sides.size(), 2):
            other = self.sides[side]
            if e.lb(other) == value and side != own and not self.step(e, side):
                return False
            if e.ub(other) == value and side != own and not self.step(e, side + 1):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def step(self, e: Engine, side: int32_t) -> cython.bint:
        x = self.sides[side]
        bound = e.lb(x) + 1
        while bound <= e.ub(x) and self.owners[self.place(side, bound)] != NONE:
            bound += 1
        return e.set_lb(x, bound, side)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        x = self.sides[payload]
        start = e.lb_then(x)
        e.need_lb(x, start)
        for bound in range(start, e.asked_lb(x)):
            e.need_value(self.sides[self.owners[self.place(payload, bound)]])
