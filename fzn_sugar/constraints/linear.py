"""Every linear constraint passes through here, and becomes the cheapest thing that says the same.

Once simplified, a constraint is a row: positive weights, each on a view of a different variable.
"""

from itertools import product
from math import prod

import cython
from cython.cimports.fzn_sugar.constraints.builder import MAX_OFFSET, Builder
from cython.cimports.fzn_sugar.engine.native import clamp, wide
from cython.cimports.fzn_sugar.engine.terms import (
    FALSE,
    TRUE,
    Literal,
    Term,
    View,
    make_term,
    negated,
    offset_of,
    view_of,
)
from cython.cimports.fzn_sugar.propagators.comparisons import Comparisons

from fzn_sugar.constraints.lattices import WIDE, gather_equation
from fzn_sugar.constraints.simplify import EQ, LE, NE, simplify
from fzn_sugar.constraints.tuples import post_tuples
from fzn_sugar.light_typing import Any
from fzn_sugar.model.values import BOUNDS, DOMAIN, ModelError
from fzn_sugar.propagators.disequalities import Disequalities
from fzn_sugar.propagators.equalities import Equalities
from fzn_sugar.propagators.linear import Equation, Linear, LongLinear
from fzn_sugar.propagators.linear_not_equal import LinearNotEqual
from fzn_sugar.propagators.occurrence import Occurrence
from fzn_sugar.propagators.precedences import Precedences

# Up to this size, a variable that is compared with another has a literal for each value.
SMALL_DOMAIN = 128
MAX_TUPLES = 20_000  # The most combinations to list for a domain consistent equation.
LONG_SUM = 8  # From this many terms on, a sum is kept up to date instead of added up.
PAIRWISE = 6  # Up to this many literals, "at most one" is a clause for each pair.


def post_linear(
    b: Builder,
    coefficients: list[int],
    xs: list[Term],
    relation: str,
    right: Any,
    when: Literal = TRUE,
) -> None:
    """when -> sum(coefficients[i] * xs[i]) relation right. The relation is LE, EQ or NE."""
    if b.e.is_false(when):
        return
    merged: dict[int, Any] = {}
    for i in range(len(xs)):
        a: Any = coefficients[i]
        x: Term = xs[i]
        if b.e.is_fixed(x):
            right -= a * b.e.lb(x)
        else:
            if offset_of(x):
                right -= a * offset_of(x)
            variable: Any = view_of(x) & ~1
            merged[variable] = merged.get(variable, 0) + (-a if view_of(x) & 1 else a)
    simple = simplify(merged, relation, right)
    propagators = b.e.propagators.size()
    if simple is False:
        b.imply(when, FALSE)
    elif simple is not True:
        merged, right = simple
        weights = [abs(a) for a in merged.values()]
        views = [variable ^ (a < 0) for variable, a in merged.items()]
        # On one variable it becomes a clause, which makes the better row.
        is_row: cython.bint = relation != NE and len(views) > 1
        if is_row:
            b.record.add_sum(merged, right, relation == EQ, when)
        if is_row and relation == EQ and not b.open_ended:
            _note_equation(b, merged, right, when)
        b.record.muted += is_row
        if relation == LE:
            _post_at_most(b, weights, views, right, when)
        else:
            _post_equation(b, weights, views, right, when, relation == EQ)
        b.record.muted -= is_row
    b.simplified += len(merged) <= 2 or b.e.propagators.size() == propagators


def shifted(b: Builder, x: Term, offset: Any) -> Term:
    """x + offset: a view where that is possible, and otherwise a new variable."""
    if abs(offset_of(x) + offset) < MAX_OFFSET:
        return make_term(view_of(x), offset_of(x) + offset)
    return sum_of(b, [1], [x], offset)


def sum_of(b: Builder, coefficients: list[int], xs: list[Term], constant: Any = 0) -> Term:
    """A new variable that equals the sum. It must stay within the limit on integers."""
    low = high = constant
    for i in range(len(xs)):
        ends = coefficients[i] * b.lb(xs[i]), coefficients[i] * b.ub(xs[i])
        low, high = low + min(ends), high + max(ends)
    if max(-low, high) > 2**62:
        raise ModelError("an intermediate sum could pass the limit of ±2^62")
    total = b.new_int(low, high)
    post_linear(b, [*coefficients, -1], [*xs, total], EQ, -constant)
    return total


@cython.cfunc
def _note_equation(b: Builder, weights: dict[int, Any], right: Any, when: Literal) -> None:
    for view in weights:
        if clamp(wide(b.e.ub(view)) - b.e.lb(view)) >= WIDE:
            gather_equation(b, (weights, right, when))
            return


@cython.cfunc
def _post_at_most(
    b: Builder, weights: list[Any], views: list[int], right: Any, when: Literal
) -> None:
    least: Any = 0
    most: Any = 0
    literals = []
    for i in range(len(views)):
        view: View = views[i]
        if b.e.is_fixed(view):  # By the first half of an equation. The cases below rely on none.
            post_linear(b, weights, views, LE, right, when)
            return
        least += weights[i] * b.e.lb(view)
        most += weights[i] * b.e.ub(view)
        if b.e.is_literal(view):
            literals.append(i)
    if most <= right:
        return
    if least > right:
        b.imply(when, FALSE)
    elif len(views) == 1:
        _post_bound(b, views[0], right // weights[0], when, TRUE)
    elif len(literals) == len(views) and most - min(weights) <= right:
        b.clause([when ^ 1, *[literal ^ 1 for literal in views]])
    elif len(views) == 2 and literals:
        i = literals[0]
        for value, literal in ((b.e.lb(views[i]), TRUE), (b.e.ub(views[i]), views[i])):
            _post_bound(
                b, views[1 - i], (right - weights[i] * value) // weights[1 - i], when, literal
            )
    elif when == TRUE and (switches := [i for i in literals if most - weights[i] <= right]):
        # A "big M": the rest of the row matters only if this literal is true.
        i = switches[0]
        rest = views[:i] + views[i + 1 :]
        right -= weights[i] * b.e.ub(views[i])
        post_linear(b, weights[:i] + weights[i + 1 :], rest, LE, right, views[i])
    elif max(weights) > 1 or abs(right) >= MAX_OFFSET:
        _post_sum(b, weights, views, right, when)
    elif len(views) == 2:
        _compare(b, Precedences, views[0], make_term(views[1] ^ 1, right), when)
        _compare(b, Precedences, views[1], make_term(views[0] ^ 1, right), when)
    elif len(literals) >= len(views) - 1:
        _post_count(b, views, right, when)
    else:
        _post_sum(b, weights, views, right, when)


@cython.cfunc
def _post_bound(b: Builder, view: View, bound: Any, when: Literal, also: Literal) -> None:
    if b.e.is_true(when) and b.e.is_true(also):
        b.set_ub(view, bound)
    else:
        b.clause([when ^ 1, also ^ 1, b.at_most(view, bound)])


@cython.cfunc
def _post_count(b: Builder, views: list[int], right: Any, when: Literal) -> None:
    """A row of unit weights, with at most one view that is not a literal."""
    literals = [view for view in views if b.e.is_literal(view)]
    others = [view for view in views if not b.e.is_literal(view)]
    right += sum([literal & 1 for literal in literals])  # Those views are -1 or 0.
    if others:
        Occurrence(b.e, literals, make_term(others[0] ^ 1, right), when)
    elif right == 0:
        for literal in literals:
            b.imply(when, literal ^ 1)
    elif right == 1 and len(literals) <= PAIRWISE and when == TRUE:
        for i in range(len(literals)):
            for other in literals[:i]:
                b.imply(literals[i], other ^ 1)
    else:
        Occurrence(b.e, literals, b.constant(right), when)


@cython.cfunc
def _post_sum(b: Builder, weights: list[Any], views: list[int], right: Any, when: Literal) -> None:
    fits = _magnitude(b, weights, views, right) < 2**61
    kind = LongLinear if len(views) >= LONG_SUM and fits else Linear
    kind(b.e, *_widest_first(b, weights, views), right, when)


@cython.cfunc
def _widest_first(b: Builder, weights: list[Any], views: list[int]) -> tuple[list[Any], list[int]]:
    reaches = [weights[i] * b.e.size(views[i]) - weights[i] for i in range(len(views))]
    order = sorted(range(len(views)), key=reaches.__getitem__, reverse=True)
    return [weights[i] for i in order], [views[i] for i in order]


@cython.cfunc
def _suits_equation(b: Builder, weights: list[Any], views: list[int], right: Any) -> bool:
    """Long sums do better as two incremental halves, and so do counts of literals."""
    is_count = max(weights) == 1 and sum([not b.e.is_literal(view) for view in views]) <= 1
    return len(views) < LONG_SUM and not is_count and _magnitude(b, weights, views, right) < 2**61


@cython.cfunc
def _magnitude(b: Builder, weights: list[Any], views: list[int], right: Any) -> Any:
    """A bound on every partial sum, which must fit the propagators' 128 bits."""
    size = abs(right)
    for i in range(len(views)):
        size += weights[i] * (max(b.e.ub(views[i]), -b.e.lb(views[i])) + 1)
    if size >= 2**126 or max(weights) >= 2**63:
        raise ModelError("the coefficients and bounds of this sum pass the limit of ±2^126")
    return size


@cython.cfunc
def _post_equation(
    b: Builder, weights: list[Any], views: list[int], right: Any, when: Literal, equal: bool
) -> None:
    pair = len(views) == 2
    if len(views) == 1:
        if equal and b.e.is_true(when):
            b.set_lb(views[0], right)
            b.set_ub(views[0], right)
        else:
            b.imply(when, b.equals(views[0], right) ^ (not equal))
    elif pair and (b.e.is_literal(views[0]) or b.e.is_literal(views[1])):
        _post_cases(b, weights, views, right, when, equal)
    elif pair and max(weights) == 1 and abs(right) < MAX_OFFSET:
        _post_pair(b, views[0], views[1], right, when, equal)
    elif not equal:
        _magnitude(b, weights, views, right)
        LinearNotEqual(b.e, weights, views, right, when)
    elif when == TRUE and _post_listed(b, weights, views, right):
        return
    elif _suits_equation(b, weights, views, right):
        Equation(b.e, *_widest_first(b, weights, views), right, when)
    else:
        _post_at_most(b, weights, views, right, when)
        _post_at_most(b, weights, [view ^ 1 for view in views], -right, when)


@cython.cfunc
def _post_cases(
    b: Builder, weights: list[Any], views: list[int], right: Any, when: Literal, equal: bool
) -> None:
    """An equation in a literal and one other view: a clause for each value of the literal."""
    i = 0 if b.e.is_literal(views[0]) else 1
    matches = []
    for value, literal in b.values(views[i]):
        other, remainder = divmod(right - weights[i] * value, weights[1 - i])
        matches.append(FALSE if remainder else b.equals(views[1 - i], other))
        b.clause([when ^ 1, literal ^ 1, matches[-1] ^ (not equal)])
    if equal:
        b.clause([when ^ 1, *matches])
        _post_at_most(b, weights, views, right, when)
        _post_at_most(b, weights, [view ^ 1 for view in views], -right, when)


@cython.cfunc
def _post_pair(b: Builder, x: View, y: View, right: Any, when: Literal, equal: bool) -> None:
    """x + y = right, or not."""
    small = max(b.e.size(x), b.e.size(y)) <= (
        MAX_TUPLES if b.consistency == DOMAIN else SMALL_DOMAIN
    )
    for view, other in ((x, y), (y, x)):
        _enumerate(b, view, small)
        twin = make_term(other ^ 1, right)
        if equal:
            _compare(b, Precedences, view, twin, when)
            _compare(b, Precedences, view ^ 1, negated(twin), when)
        if small or not equal:
            _enumerate(b, other, small)
            kind = Equalities if equal else Disequalities
            _compare(b, kind, view & ~1, negated(twin) if view & 1 else twin, when)


@cython.cfunc
def _enumerate(b: Builder, view: View, wanted: bool) -> None:
    if wanted and ("enumerated", view >> 1) not in b.shared:
        b.shared["enumerated", view >> 1] = True
        b.values(view & ~1)


@cython.cfunc
def _compare(b: Builder, kind: Any, view: View, other: Term, when: Literal) -> None:
    key = kind, view
    group: Comparisons = b.shared.get(key)  # type: ignore[assignment]
    if group is None:
        group = b.shared[key] = kind(b.e, view)
    group.add(b.e, other, when)


def _post_listed(b: Builder, weights: list[Any], views: list[int], right: Any) -> bool:
    """Post an equation as its list of solutions, if that is wanted and short enough."""
    if b.consistency == BOUNDS or (len(views) > 2 and b.consistency != DOMAIN):
        return False
    sizes = [b.e.size(view) for view in views]
    last = sizes.index(max(sizes))
    if prod(sizes) // sizes[last] > (MAX_TUPLES if b.consistency == DOMAIN else SMALL_DOMAIN):
        return False
    weights, views = list(weights), list(views)
    weight, view = weights.pop(last), views.pop(last)
    rows = []
    for row in product(*[b.domain(it) for it in views]):
        value, remainder = divmod(right - sum(map(int.__mul__, weights, row)), weight)
        if not remainder:
            rows.append((*row, value))
    post_tuples(b, [*views, view], rows)
    return True
