"""What each constraint says of the intervals of its arguments, which may be infinite.

A rule is given a function from an argument to its interval, and then the arguments.
"""

from collections.abc import Callable, Iterator
from math import inf
from typing import Any, TypeAlias

from fzn_sugar.constraints.unbounded.rows import Row
from fzn_sugar.model.values import LIMIT, IntSet

Bound: TypeAlias = Any  # An integer of any size, or an infinity.
Interval: TypeAlias = tuple[Bound, Bound]
Findings: TypeAlias = Iterator[tuple[Any, Bound, Bound]]

HUGE = 2**256  # Beyond this, a bound is not worth computing.


def reach(of: Any, x: Any) -> Bound:
    return max(map(abs, of(x)))


def linear(of: Any, row: Row) -> Findings:
    low, high = of(row.switch)
    for case, value in [(row, 1), (row.opposite(), 0)][: 1 + row.reified]:
        for half in case.halves():
            if low == high == value:
                yield from _at_most(of, half)
            elif -inf not in (least := _least(of, half)) and sum(least) > half.right:
                yield row.switch, 1 - value, 1 - value


def _least(of: Any, row: Row) -> list[Bound]:
    ends = [(a, of(x)[a < 0]) for x, a in row.weights.items()]
    return [-inf if abs(end) == inf else a * end for a, end in ends]


def _at_most(of: Any, row: Row) -> Findings:
    least = _least(of, row)
    open_ends = least.count(-inf)
    finite = sum(it for it in least if it != -inf)
    for (x, a), own in zip(row.weights.items(), least, strict=True):
        if open_ends == (own == -inf):
            bound = (row.right - finite + (0 if open_ends else own)) // abs(a)
            yield (x, -inf, bound) if a > 0 else (x, -bound, inf)


def _clause(of: Any, positive: list[Any], negative: list[Any]) -> Findings:
    options = [(p, 1, 1) for p in positive if of(p)[1]]
    options += [(p, 0, 0) for p in negative if not of(p)[0]]
    if len(options) <= 1:
        yield options[0] if options else (0, 1, 1)


def _disjunction(of: Any, ps: list[Any], result: Any = True) -> Findings:
    yield from _clause(of, ps, [result])
    for p in ps:
        yield from _clause(of, [result], [p])


def _conjunction(of: Any, ps: list[Any], result: Any = True) -> Findings:
    yield from _clause(of, [result], ps)
    for p in ps:
        yield from _clause(of, [p], [result])


def _quotient(of: Any, x: Any, y: Any, q: Any) -> Findings:
    yield q, 0 if min(of(x)[0], of(y)[0]) >= 0 else -reach(of, x), reach(of, x)
    most = _times(reach(of, q) + 1, reach(of, y))
    yield x, -most, most
    (low, high), least = of(x), of(y)[0]
    if least > 0:
        yield q, -inf if low == -inf else -(max(-low, 0) // least), inf
        yield q, -inf, inf if high == inf else max(high, 0) // least
        low, high = (_times(it, least) for it in of(q))
        yield x, low if low > 0 else -inf, high if high < 0 else inf


def _remainder(of: Any, x: Any, y: Any, r: Any) -> Findings:
    yield r, min(of(x)[0], 0), max(of(x)[1], 0)
    yield r, -reach(of, y), reach(of, y)
    low, high = of(r)
    yield x, low if low > 0 else -inf, high if high < 0 else inf


def _times(a: Bound, b: Bound) -> Bound:
    if a == 0 or b == 0:
        return 0
    if inf in (abs(a), abs(b)) or abs(a * b) > HUGE:
        return inf if (a > 0) == (b > 0) else -inf
    return a * b


def _product(of: Any, x: Any, y: Any, z: Any) -> Findings:
    corners = [_times(a, b) for a in of(x) for b in of(y)]
    yield z, max(min(corners), 0 if x == y else -inf), max(corners)
    for factor, other in ((x, y), (y, x)):
        least = max(of(other)[0], -of(other)[1], 0)
        if least or x == y or not of(z)[0] <= 0 <= of(z)[1]:
            most = reach(of, z) // max(least, 1) if reach(of, z) < inf else inf
            yield factor, -most, most


def _power(of: Any, x: Any, y: Any, z: Any) -> Findings:
    base, exponent = max(reach(of, x), 1), max(of(y)[1], 0)
    if base == 1 or (base < HUGE and exponent <= 256):
        most = 1 if base == 1 else _times(base**exponent, 1)
        yield z, -most, most
    if of(x)[0] >= 0 or (of(y)[0] == of(y)[1] and of(y)[0] % 2 == 0):
        yield z, 0, inf
    if of(x)[0] > 1 and reach(of, z) < inf:
        yield y, -inf, reach(of, z).bit_length()
    if of(y)[0] > 0:
        yield x, -reach(of, z), reach(of, z)


def _hull(of: Any, result: Any, xs: list[Any]) -> Findings:
    if xs:
        yield result, min(of(x)[0] for x in xs), max(of(x)[1] for x in xs)


def _maximum(of: Any, result: Any, xs: list[Any]) -> Findings:
    yield from _hull(of, result, xs)
    for x in xs:
        yield from [(result, of(x)[0], inf), (x, -inf, of(result)[1])]


def _minimum(of: Any, result: Any, xs: list[Any]) -> Findings:
    yield from _hull(of, result, xs)
    for x in xs:
        yield from [(result, -inf, of(x)[1]), (x, of(result)[0], inf)]


def _element(of: Any, index: Any, first: int, xs: list[Any], result: Any = None) -> Findings:
    yield index, first, first + len(xs) - 1
    yield from _hull(of, result, xs) if result is not None else ()


def _member(of: Any, x: Any, members: Any) -> Findings:
    """The reader cuts a set off at the limit, so one that reaches it may go further."""
    if isinstance(members, IntSet) and members:
        low, high = members.ranges[0][0], members.ranges[-1][1]
        yield x, low if low > -LIMIT else -inf, high if high < LIMIT else inf


def _table(of: Any, xs: list[Any], cells: list[int]) -> Findings:
    for i, x in enumerate(xs):
        yield from _hull(of, x, cells[i :: len(xs)])


RULES: dict[str, Callable[..., Any]] = {
    "bool_clause": _clause,
    "array_bool_or": _disjunction,
    "array_bool_and": _conjunction,
    "int_times": _product,
    "int_pow": _power,
    "int_pow_fixed": _power,
    "int_div": _quotient,
    "int_mod": _remainder,
    "int_abs": lambda of, x, y: [(y, 0, reach(of, x)), (x, -of(y)[1], of(y)[1])],
    "int_max": lambda of, x, y, z: _maximum(of, z, [x, y]),
    "int_min": lambda of, x, y, z: _minimum(of, z, [x, y]),
    "array_int_maximum": _maximum,
    "array_int_minimum": _minimum,
    "array_int_element": lambda of, i, xs, y: _element(of, i, 1, xs, y),
    "array_var_int_element": lambda of, i, xs, y: _element(of, i, 1, xs, y),
    "array_bool_element": lambda of, i, xs, y: _element(of, i, 1, xs),
    "array_var_bool_element": lambda of, i, xs, y: _element(of, i, 1, xs),
    "sugar_int_element": _element,
    "sugar_bool_element": lambda of, i, first, xs, y: _element(of, i, first, xs),
    "sugar_stage_element": lambda of, values, stages, i, y: _hull(of, y, values),
    "set_in": _member,
    "fzn_table_int": _table,
    "fzn_count_eq": lambda of, xs, value, n: [(n, 0, len(xs))],
    "fzn_among": lambda of, n, xs, values: [(n, 0, len(xs))],
}
