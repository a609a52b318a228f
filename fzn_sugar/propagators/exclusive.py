"""At most one literal is true, in each of several groups.

Complete, in one pass over the group of a literal that becomes true. It acts as the binary clauses
would, in space linear in the groups.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import FAST, Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import Literal, as_atom
from cython.cimports.fzn_sugar.engine.trail import IMPLIED
from cython.cimports.libc.stdint import int32_t


@cython.final
@cython.cclass
class Exclusive(Propagator):
    """The literals must be open, and those of a group different."""

    literals: Vec[int32_t]
    groups: Vec[int32_t]  # By place in `literals`.
    starts: Vec[int32_t]  # By group, and one for the end.

    def __init__(self, e: Engine, groups: list[list[Literal]]) -> None:
        e.add(self, FAST)
        self.starts.push(0)
        for group in groups:
            for literal in group:
                e.on_true(literal, self, self.literals.size())
                self.literals.push(literal)
                self.groups.push(self.starts.size() - 1)
            self.starts.push(self.literals.size())
        self.arity = 2

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def notify(self, e: Engine, tag: int32_t) -> cython.bint:
        literals, group = self.literals.data(), self.groups[tag]
        for i in range(self.starts[group], self.starts[group + 1]):
            if e.is_open(literals[i]):
                e.assign(literals[i] ^ 1, IMPLIED, literals[tag])
            elif e.is_true(literals[i]) and i != tag:
                return e.narrow(as_atom(literals[i] ^ 1), IMPLIED, literals[tag])
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def entailed(self, e: Engine) -> cython.bint:
        for group in range(self.starts.size() - 1):
            possible: int32_t = 0
            for i in range(self.starts[group], self.starts[group + 1]):
                possible += not e.is_false(self.literals[i])
            if possible > 1:
                return False
        return True
