"""Set variables, as one literal for each value that they may hold, and the constraints on them."""

from collections.abc import Callable

from fzn_sugar.constraints.builder import FALSE, TRUE, Builder
from fzn_sugar.constraints.catalogue import constraint, reified, relation
from fzn_sugar.constraints.counting import count
from fzn_sugar.constraints.logic import different, disjunction, equal
from fzn_sugar.constraints.relations import compare
from fzn_sugar.model.values import IntSet


class SetTerm:
    """A constant set, which may be huge, or a variable with a literal for each possible member."""

    def __init__(self, universe: IntSet, literals: dict[int, int] | None = None) -> None:
        self.universe, self.literals = universe, literals

    def has(self, value: int) -> int:
        if self.literals is None:
            return TRUE if value in self.universe else FALSE
        return self.literals.get(value, FALSE)


def _points(*sets: SetTerm) -> list[int]:
    """The first value of each stretch over which no set's membership can change."""
    points = {end for s in sets for low, high in s.universe.ranges for end in (low, high + 1)}
    return sorted(points.union(*(s.literals for s in sets if s.literals)))


@relation("set_in", "var setvar")
def member(b: Builder, x: int, s: SetTerm, when: int, holds: bool) -> None:
    if b.is_false(when):
        return
    if holds and b.is_true(when):
        b.restrict(x, s.universe)
    elif holds or s.literals is None:
        b.imply(when, b.member(x, s.universe) ^ (not holds))
    if s.literals is not None:
        for value in [b.lb(x)] if b.is_fixed(x) else s.literals:
            b.clause([when ^ 1, b.equals(x, value) ^ 1, s.has(value) ^ (not holds)])


@relation("set_card", "setvar var")
def cardinality(b: Builder, s: SetTerm, n: int, when: int, holds: bool) -> None:
    if s.literals is None:
        compare(b, [1], [n], "eq", s.universe.size(), when, holds)
    else:
        count(b, list(s.literals.values()), "eq", n, when, holds)


@relation("set_subset", "setvar setvar")
def subset(b: Builder, s: SetTerm, t: SetTerm, when: int, holds: bool) -> None:
    if holds:
        for value in _points(s, t):
            b.clause([when ^ 1, s.has(value) ^ 1, t.has(value)])
    elif not b.is_false(when):
        disjunction(b, [b.all_of([s.has(v), t.has(v) ^ 1]) for v in _points(s, t)], when, True)


@relation("set_eq", "setvar setvar")
def same(b: Builder, s: SetTerm, t: SetTerm, when: int, holds: bool) -> None:
    if holds:
        for value in _points(s, t):
            equal(b, s.has(value), t.has(value), when, True)
    elif not b.is_false(when):
        disjunction(b, [_either(b, s.has(v), t.has(v)) for v in _points(s, t)], when, True)


def _either(b: Builder, p: int, q: int) -> int:
    """The literal [p != q]."""
    if min(p, q) <= FALSE:
        return max(p, q) ^ (min(p, q) == TRUE)
    result = b.new_bool()
    reified(different)(b, p, q, result)
    return result


@relation("set_lt", "setvar setvar")
def before(b: Builder, s: SetTerm, t: SetTerm, when: int, holds: bool) -> None:
    """Sets are ordered as their sorted lists are. This works down from the greatest value."""
    if b.is_false(when):
        return
    less = more_in_s = more_in_t = FALSE
    for value in reversed(_points(s, t)):
        p, q = s.has(value), t.has(value)
        after, less = less, b.new_bool()
        for case, outcome in [
            ([p, q], after),
            ([p ^ 1, q ^ 1], after),
            ([p, q ^ 1], more_in_t),
            ([p ^ 1, q], more_in_s ^ 1),
        ]:
            b.clause([case[0] ^ 1, case[1] ^ 1, less ^ 1, outcome])
            b.clause([case[0] ^ 1, case[1] ^ 1, less, outcome ^ 1])
        more_in_s, more_in_t = b.any_of([more_in_s, p]), b.any_of([more_in_t, q])
    b.imply(when, less ^ (not holds))


_PAIR = "setvar setvar"
relation("set_superset", _PAIR)(lambda b, s, t, when, holds: subset(b, t, s, when, holds))
relation("set_ne", _PAIR)(lambda b, s, t, when, holds: same(b, s, t, when, not holds))
relation("set_le", _PAIR)(lambda b, s, t, when, holds: before(b, t, s, when, not holds))


def _enter_operation(name: str, define: Callable[[Builder, int, int, int], None]) -> None:
    @constraint(name, "setvar setvar setvar")
    def post(b: Builder, s: SetTerm, t: SetTerm, result: SetTerm) -> None:
        for value in _points(s, t, result):
            define(b, s.has(value), t.has(value), result.has(value))


_enter_operation("set_union", lambda b, p, q, r: b.tie(r, [p, q]))
_enter_operation("set_intersect", lambda b, p, q, r: b.tie(r ^ 1, [p ^ 1, q ^ 1]))
_enter_operation("set_diff", lambda b, p, q, r: b.tie(r ^ 1, [p ^ 1, q]))
_enter_operation("set_symdiff", reified(different))


@constraint("array_set_element array_var_set_element", "var setvar[] setvar")
@constraint("array_var_set_element_nonshifted", "var setvar[] setvar")
def element(b: Builder, index: int, sets: list[SetTerm], result: SetTerm) -> None:
    b.set_lb(index, 1)
    b.set_ub(index, len(sets))
    entries = [(selector, sets[position - 1]) for position, selector in b.values(index)]
    for value in _points(result, *(s for _, s in entries)):
        inside = result.has(value)
        for selector, s in entries:
            equal(b, s.has(value), inside, selector, True)
        for sign in (0, 1):
            possible = [selector for selector, s in entries if not b.is_false(s.has(value) ^ sign)]
            if len(possible) < len(entries):
                b.clause([inside ^ sign ^ 1, *possible])
