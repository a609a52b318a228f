"""What a constraint is built with: variables, literals, clauses and narrowing, all at the root.

Terms and literals are plain integers here. `literal ^ 1` is the negation of a literal.
"""

from collections.abc import Callable, Hashable, Iterable

import cython
from cython.cimports.fzn_sugar.engine import terms
from cython.cimports.fzn_sugar.engine.domains import PLAIN
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.holes import has_holes, ranges, remove_gaps, value_literals
from cython.cimports.fzn_sugar.engine.terms import Literal, Term
from cython.cimports.fzn_sugar.engine.trail import FACT
from cython.cimports.fzn_sugar.relaxation.record import Record
from cython.cimports.libc.stdint import int64_t

from fzn_sugar.engine.creep import CreepWatchdog
from fzn_sugar.light_typing import Any
from fzn_sugar.model.values import DEFAULT, LIMIT, IntSet

if not cython.compiled:
    from cython.cimports.fzn_sugar.constraints.builder import MAX_OFFSET

# Constants of .pxd files, for modules that are not compiled.
TRUE, FALSE, NONE, OFFSET_LIMIT = terms.TRUE, terms.FALSE, terms.NONE, MAX_OFFSET


class Unsatisfiable(Exception):
    """What has been posted has no solution."""


class Builder:
    if not cython.compiled:
        e: Engine
        record: Record  # For a relaxation. Unless it is muted, it hears of every clause.
        consistency: int  # What the annotation of the constraint being posted asks for.
        shared: dict[Hashable, Any]  # Whatever several constraints can use, by a key of their own.
        postponed: list[Callable[[], None]]
        simplified: int64_t  # The number of linear constraints that needed no linear propagator.
        open_ended: bool  # Whether more constraints may come after `finish`.

    def __init__(self) -> None:
        self.e, self.record = Engine(CreepWatchdog()), Record()
        self.consistency = DEFAULT
        self.shared, self.postponed = {}, []

    def finish(self) -> None:
        """Post what was postponed until every other constraint had been."""
        while self.postponed:
            self.postponed.pop()()

    # Terms.

    def constant(self, value: int64_t) -> Term:
        if -MAX_OFFSET < value < MAX_OFFSET:
            return terms.make_term(terms.TRUE, value - 1)
        return self.e.new_integer(value, value)

    def new_int(self, low: Any, high: Any) -> Term:
        """A new variable, cut to the limit on integers. With two values it is a literal."""
        least, most = max(_clamped(low), -_LIMIT), min(_clamped(high), _LIMIT)
        if least > most:
            raise Unsatisfiable
        if least == most:
            return self.constant(least)
        if least + 1 == most and -MAX_OFFSET < least < MAX_OFFSET:
            return terms.make_term(self.new_bool(), least)
        return self.e.new_integer(least, most)

    def new_view(self, low: int64_t, high: int64_t) -> int:
        """A new integer that is neither a literal nor has an offset."""
        return self.e.new_integer(low, high)

    def negated(self, x: Term) -> Term:
        return terms.negated(x)

    def as_term(self, literal: Literal) -> Term:
        """1 if the literal is true, and 0 if it is false."""
        return terms.as_term(literal)

    def variable_of(self, x: Term) -> int:
        """Terms with the same result are views of one variable."""
        return terms.view_of(x) >> 1

    # Domains.

    def lb(self, x: Term) -> int:
        return self.e.lb(x)

    def ub(self, x: Term) -> int:
        return self.e.ub(x)

    def is_fixed(self, x: Term) -> bool:
        return self.e.is_fixed(x)

    def size(self, x: Term) -> int:
        return self.e.size(x)

    def contains(self, x: Term, value: int) -> bool:
        return self.e.contains(x, _clamped(value))

    def has_holes(self, x: Term) -> bool:
        """Whether x has a gap, or a literal [x = v] that could make one."""
        return has_holes(self.e, x)

    def domain(self, x: Term) -> IntSet:
        return IntSet(ranges(self.e, x))

    def set_lb(self, x: Term, value: Any) -> None:
        if not self.e.enforce(terms.at_least(x, _clamped(value)), FACT, 0):
            raise Unsatisfiable

    def set_ub(self, x: Term, value: Any) -> None:
        self.set_lb(terms.negated(x), -value)

    def restrict(self, x: Term, allowed: IntSet) -> None:
        """Keep only these values."""
        kept = _intersection(ranges(self.e, x), allowed.ranges)
        if not kept:
            raise Unsatisfiable
        self.set_lb(x, kept[0][0])
        self.set_ub(x, kept[-1][1])
        remove_gaps(self.e, x, [(kept[i - 1][1] + 1, kept[i][0] - 1) for i in range(1, len(kept))])

    # Literals.

    def new_bool(self) -> Literal:
        return self.e.new_literal(PLAIN)

    def is_true(self, literal: Literal) -> bool:
        return self.e.is_true(literal)

    def is_false(self, literal: Literal) -> bool:
        return self.e.is_false(literal)

    def at_least(self, x: Term, value: Any) -> Literal:
        return self.e.literal_of(terms.at_least(x, _clamped(value)))

    def at_most(self, x: Term, value: Any) -> Literal:
        return self.e.literal_of(terms.at_most(x, _clamped(value)))

    def equals(self, x: Term, value: Any) -> Literal:
        return self.e.equals(x, _clamped(value))

    def values(self, x: Term) -> list[tuple[int, Literal]]:
        """Each value v of x, in order, with the literal [x = v]. Mind the size of the domain."""
        return value_literals(self.e, x)

    def member(self, x: Term, allowed: IntSet) -> Literal:
        """The literal [x in allowed]. It is complete, unless the domain is too wide to list."""
        inside = _intersection(ranges(self.e, x), allowed.ranges)
        count = sum([high - low + 1 for low, high in inside])
        if count == 1:
            return self.equals(x, inside[0][0])
        if count == 0 or inside == ranges(self.e, x):
            return TRUE if count else FALSE
        key = "member", x, tuple(inside)
        if key not in self.shared:
            self.shared[key] = self._new_member(x, inside)
        literal: Literal = self.shared[key]
        return literal

    def _new_member(self, x: Term, inside: list[tuple[int, int]]) -> Literal:
        if self.size(x) > (_LISTED if self.has_holes(x) else _LISTED_WITHOUT_HOLES):
            return self.any_of(
                [self.all_of([self.at_least(x, a), self.at_most(x, z)]) for a, z in inside]
            )
        allowed = IntSet(inside)
        literals = self.values(x)
        member = self.any_of([literal for value, literal in literals if value in allowed])
        self.tie(member ^ 1, [literal for value, literal in literals if value not in allowed])
        return member

    def any_of(self, literals: Iterable[Literal]) -> Literal:
        """A literal that is true exactly when one of these is."""
        remaining = [it for it in dict.fromkeys(literals) if not self.e.is_false(it)]
        if len(remaining) <= 1:
            return remaining[0] if remaining else FALSE
        for literal in remaining:
            if self.e.is_true(literal):
                return TRUE
        result = self.new_bool()
        self.tie(result, remaining)
        return result

    def all_of(self, literals: Iterable[Literal]) -> Literal:
        return self.any_of([literal ^ 1 for literal in literals]) ^ 1

    # Clauses.

    def clause(self, literals: list[Literal]) -> None:
        self.e.draft.clear()
        for literal in literals:
            self.e.draft.push(literal)
        self.flush_clause()

    def imply(self, when: Literal, then: Literal) -> None:
        self.e.draft.clear()
        self.e.draft.push(when ^ 1)
        self.e.draft.push(then)
        self.flush_clause()

    def equate(self, one: Literal, other: Literal) -> None:
        self.imply(one, other)
        self.imply(other, one)

    def tie(self, result: Literal, literals: list[Literal]) -> None:
        """result <-> one of the literals is true."""
        for literal in literals:
            self.imply(literal, result)
        self.clause([result ^ 1, *literals])

    def flush_clause(self) -> int:
        count = self.e.clause_count
        if not self.e.add_clause():
            raise Unsatisfiable
        if self.e.clause_count > count:
            self.record.add_clause(self.e.draft.data(), self.e.draft.size())
        return 0


_LIMIT = cython.declare(int64_t, LIMIT)
_LISTED, _LISTED_WITHOUT_HOLES = 1 << 16, 256  # The sizes up to which `member` is complete.


@cython.cfunc
@cython.inline
def _clamped(number: Any) -> int64_t:
    """Any integer, as one that compares the same with the values of terms."""
    try:
        return max(-_LIMIT - 1, min(cython.cast(int64_t, number), _LIMIT + 1))
    except OverflowError:
        return _LIMIT + 1 if number > 0 else -_LIMIT - 1


def _intersection(
    these: list[tuple[int, int]], those: tuple[tuple[int, int], ...]
) -> list[tuple[int, int]]:
    common = []
    i = j = 0
    while i < len(these) and j < len(those):
        low, high = max(these[i][0], those[j][0]), min(these[i][1], those[j][1])
        if low <= high:
            common.append((low, high))
        if these[i][1] == high:
            i += 1
        else:
            j += 1
    return common
