"""The index lies in one of a row of stages, and the value is the one that belongs to that stage.

Complete on the value and on the bounds of the index; on all of the index if it is enumerated.
One pass over the stages, however long they are.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import LINEAR, WAKE, Engine, Propagator
from cython.cimports.fzn_sugar.engine.holes import need_absent, value_literals
from cython.cimports.fzn_sugar.engine.native import Vec, int32s, int64s
from cython.cimports.fzn_sugar.engine.terms import Literal, Term
from cython.cimports.libc.stdint import int32_t, int64_t

# The rules. A payload is 4 * stage + rule.
LEAVE_UP = cython.declare(int32_t, 0)  # The index's lower bound leaves a stage whose value is gone.
LEAVE_DOWN = cython.declare(int32_t, 1)
HOLLOW = cython.declare(int32_t, 2)  # Such a stage is removed from between the bounds.
UNREACHED = cython.declare(int32_t, 3)  # No stage with this one's value is left.


@cython.final
@cython.cclass
class StagedElement(Propagator):
    index: Term
    starts: Vec[int64_t]  # Of each stage, and then the end of the last.
    literals: Vec[int32_t]  # That the value is this stage's.
    by_value: Vec[int32_t]  # The stages, with equal values side by side.
    enumerated: cython.bint

    def __init__(
        self, e: Engine, index: Term, starts: list[int], literals: list[Literal], enumerated: bool
    ) -> None:
        self.index, self.enumerated = index, enumerated
        self.starts, self.literals = int64s(starts), int32s(literals)
        self.by_value = int32s(sorted(range(len(literals)), key=literals.__getitem__))
        e.add(self, LINEAR)
        e.on_bounds(index, self, WAKE)
        for literal in dict.fromkeys(literals):
            e.on_false(literal, self, WAKE)
        for _, literal in value_literals(e, index) if enumerated else ():
            e.on_false(literal, self, WAKE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def reaches(self, e: Engine, stage: int32_t) -> cython.bint:
        end = min(self.starts[stage + 1], e.ub(self.index) + 1)
        return e.next_value(self.index, self.starts[stage]) < end

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def leave(self, e: Engine, stage: int32_t) -> cython.bint:
        start, end = self.starts[stage], self.starts[stage + 1]
        if e.lb(self.index) >= start:
            return e.set_lb(self.index, end, 4 * stage + LEAVE_UP)
        if e.ub(self.index) < end:
            return e.set_ub(self.index, start - 1, 4 * stage + LEAVE_DOWN)
        while self.enumerated and self.reaches(e, stage):
            e.exclude(self.index, e.next_value(self.index, start), 4 * stage + HOLLOW)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        count = self.literals.size()
        for step in range(2 * count):  # Up the stages for the lower bound, and down for the upper.
            stage = min(step, 2 * count - 1 - step)
            if e.is_false(self.literals[stage]) and self.reaches(e, stage):
                if not self.leave(e, stage):
                    return False
        reached: cython.bint = False
        for i in range(count):
            stage = self.by_value[i]
            reached = reached or self.reaches(e, stage)
            if i + 1 == count or self.literals[self.by_value[i + 1]] != self.literals[stage]:
                if not reached and not e.set_false(self.literals[stage], 4 * stage + UNREACHED):
                    return False
                reached = False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        rule, stage = payload & 3, payload >> 2
        if rule == UNREACHED:
            for other in range(self.literals.size()):
                if self.literals[other] == self.literals[stage]:
                    need_absent(e, self.index, self.starts[other], self.starts[other + 1] - 1)
            return
        e.need(self.literals[stage] ^ 1)
        if rule == LEAVE_UP:
            e.need_lb(self.index, self.starts[stage])
        elif rule == LEAVE_DOWN:
            e.need_ub(self.index, self.starts[stage + 1] - 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def entailed(self, e: Engine) -> cython.bint:
        for stage in range(self.literals.size()):
            if self.reaches(e, stage) and not e.is_true(self.literals[stage]):
                return False
        return True
