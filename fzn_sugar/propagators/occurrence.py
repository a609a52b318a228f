"""when -> the number of true literals <= limit.

An occurrence constraint is one of these on the literals [x in values], one on their negations, or
both. Complete. The count is kept up to date, so the literals are read only when it meets the limit.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import FAST, WAKE, Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import Vec, int32s
from cython.cimports.fzn_sugar.engine.terms import TRUE, Literal, Term, offset_of, view_of
from cython.cimports.libc.stdint import int32_t, int64_t

# The rules, which are the payloads.
LIFT = cython.declare(int32_t, 0)  # limit >= count
FULL = cython.declare(int32_t, 1)  # No further literal can be true.
REFUTE = cython.declare(int32_t, 2)  # `when` is false.


@cython.final
@cython.cclass
class Occurrence(Propagator):
    literals: Vec[int32_t]
    limit: Term
    when: Literal
    counted: Vec[int32_t]  # The first `count` are the true literals, oldest first.
    count: int64_t

    def __init__(self, e: Engine, literals: list[Literal], limit: Term, when: Literal) -> None:
        self.literals, self.limit, self.when = int32s(literals), limit, when
        e.add(self, FAST)
        e.on_ub(limit, self, WAKE)
        e.on_true(when, self, WAKE)
        for literal in self.literals:
            e.on_true(literal, self, literal)

    def row(self, heard: int) -> tuple[list[tuple[int, int]], int]:
        """As for a linear constraint. The view of a negative literal is one less than its truth."""
        if self.when != TRUE:
            return [], 0
        literals = [self.literals[i] for i in range(self.literals.size())]
        limit = offset_of(self.limit) - sum([literal & 1 for literal in literals])
        return [(1, view) for view in [*literals, view_of(self.limit) ^ 1]], limit

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def notify(self, e: Engine, tag: int32_t) -> cython.bint:
        if not self.counted.empty():
            self.counted[self.count] = tag
            e.save(cython.address(self.count), self.count + 1)
            if self.count > e.lb(self.limit) or self.count >= e.ub(self.limit):
                e.schedule(self)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        if self.counted.empty():
            self.counted.grow(self.literals.size())
            for literal in self.literals:
                if e.is_true(literal):
                    self.counted[self.count] = literal
                    self.count += 1
        if self.count > e.ub(self.limit):
            return e.set_false(self.when, REFUTE)
        if not e.is_true(self.when):
            return True
        e.set_lb(self.limit, self.count, LIFT)
        if self.count == e.ub(self.limit):
            for literal in self.literals:
                if e.is_open(literal):
                    e.set_false(literal, FULL)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        needed: int64_t
        if payload == LIFT:
            needed = e.asked_lb(self.limit)
        else:
            needed = e.ub_then(self.limit)
            e.need_ub(self.limit, max(needed, -1))
            needed += payload == REFUTE
        for i in range(needed):
            e.need(self.counted[i])
        if payload != REFUTE:
            e.need(self.when)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def entailed(self, e: Engine) -> cython.bint:
        possible: int64_t = 0
        for literal in self.literals:
            possible += not e.is_false(literal)
        return e.is_false(self.when) or possible <= e.lb(self.limit)
