"""Bounds for integers that were declared without any, in exact arithmetic.

The engine holds every integer within ±2^62. For an unbounded variable that is an assumption, and a
finished search proves something only if it is safe. So bounds are inferred here first.
"""

from collections.abc import Callable, Iterator
from math import inf
from typing import Any, TypeAlias

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import LIMIT, Constraint, IntSet, ModelError, Var

Bound: TypeAlias = Any  # An integer of any size, or an infinity.
Interval: TypeAlias = tuple[Bound, Bound]
Findings: TypeAlias = Iterator[tuple[Any, Bound, Bound]]

HUGE = 2**256  # Beyond this, a bound is not worth computing.
VISITS = 20  # How often one variable may be narrowed, as a cycle would go on for ever.
MODEST = 2**56  # See `Inference.doubt`.
NONLINEAR = {"int_times", "int_pow", "int_pow_fixed", "int_div", "int_mod"}
SUMS = ("int_lin_", "int_plus", "int_minus")
# These add up their arguments from this one on: durations, demands and sizes.
SCHEDULING = {
    **dict.fromkeys(["fzn_cumulative", "fzn_disjunctive", "fzn_disjunctive_strict"], 1),
    **dict.fromkeys(["fzn_diffn", "fzn_diffn_nonstrict"], 2),
    "sugar_disjunctive_optional": 1,
}


class Inference:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.found: dict[int, Interval] = dict.fromkeys(model.unbounded, (-inf, inf))
        self.mentions: dict[int, list[Constraint]] = {index: [] for index in model.unbounded}
        pending = {}
        for constraint in model.constraints():
            for item in _scalars(constraint):
                if isinstance(item, Var) and item.index in self.found:
                    self.mentions[item.index].append(constraint)
                    pending[id(constraint)] = constraint
        self._narrow(pending)

    def _narrow(self, pending: dict[int, Constraint]) -> None:
        visits = dict.fromkeys(self.found, 0)
        while pending:
            batch, pending = pending, {}
            for constraint in batch.values():
                rule = RULES.get(constraint.name)
                for item, low, high in rule(self.interval, *constraint.arguments) if rule else ():
                    if isinstance(item, Var) and visits.get(item.index, VISITS) < VISITS:
                        old = self.found[item.index]
                        new = max(old[0], min(low, HUGE)), min(old[1], max(high, -HUGE))
                        if new != old and old[0] <= old[1]:
                            self.found[item.index] = new
                            visits[item.index] += 1
                            pending |= {id(it): it for it in self.mentions[item.index]}

    def interval(self, item: Any) -> Interval:
        if not isinstance(item, Var):
            return item, item
        if item.index in self.found:
            return self.found[item.index]
        ranges = self.model.domain(item).ranges or ((0, 0),)
        return ranges[0][0], ranges[-1][1]

    def is_contradictory(self) -> bool:
        return any(low > high for low, high in self.found.values())

    def bounds(self) -> dict[int, tuple[int, int]]:
        """For the engine. Raises ModelError if a variable has no value within the limit."""
        if self.is_contradictory():
            return dict.fromkeys(self.found, (1, 0))
        for index, (low, high) in self.found.items():
            if low > LIMIT or high < -LIMIT:
                name = self.model.unbounded[index]
                raise ModelError(f"{name} is out of range: it would have to pass ±2^62")
        return {i: (max(low, -LIMIT), min(high, LIMIT)) for i, (low, high) in self.found.items()}

    def clipped(self) -> list[int]:
        """The variables for which the limit is an assumption."""
        if self.is_contradictory():
            return []
        return [i for i, (low, high) in self.found.items() if low < -LIMIT or high > LIMIT]

    def doubt(self, reached: int = 0) -> str | None:
        """The name of a variable that may well have solutions beyond the limit, if there is one.

        Linear constraints have a solution, if any, within the sum of their numbers times the
        product of their leverages. So they raise no doubt while that is modest. A search that is
        to beat its solutions, or differ from them, adds a number: the greatest that they reached.
        """
        growth: Bound = 1
        total, seen = reached, set()
        for index in self.clipped():
            for constraint in self.mentions[index]:
                if id(constraint) not in seen and growth <= MODEST:
                    seen.add(id(constraint))
                    growth *= inf if constraint.name in NONLINEAR else self._leverage(constraint)
                    total += sum(a * self._size(item) for a, item in _weighted(constraint))
            if growth * max(total, 1) > MODEST:
                return self.model.unbounded[index]
        return None

    def _leverage(self, constraint: Constraint) -> int:
        """By what factor a constraint can pass a value on between unbounded variables."""

        def is_open(item: Any) -> bool:
            return isinstance(item, Var) and inf in map(abs, self.interval(item))

        if constraint.name in SCHEDULING:
            return 1 + sum(map(is_open, _scalars(constraint, SCHEDULING[constraint.name])))
        if not constraint.name.startswith(SUMS):
            return 1
        weights = [a for a, item in _weighted(constraint) if is_open(item)]
        return max(1, sum(weights) - min(weights, default=0))

    def _size(self, item: Any) -> Bound:
        """The largest finite number that an argument brings with it."""
        ends = self.interval(item) if not isinstance(item, IntSet) else sum(item.ranges, ())
        return max((abs(end) for end in ends if abs(end) != inf), default=1) or 1


def _scalars(constraint: Constraint, first: int = 0) -> Iterator[Any]:
    for argument in constraint.arguments[first:]:
        yield from argument if isinstance(argument, list) else [argument]


def _weighted(constraint: Constraint) -> list[tuple[int, Any]]:
    """The arguments, each with the size of its coefficient."""
    if not constraint.name.startswith("int_lin_"):
        return [(1, item) for item in _scalars(constraint)]
    arguments: list[Any] = constraint.arguments
    return [*zip(map(abs, arguments[0]), arguments[1], strict=False), (1, arguments[2])]


def _times(a: Bound, b: Bound) -> Bound:
    if a == 0 or b == 0:
        return 0
    if inf in (abs(a), abs(b)) or abs(a * b) > HUGE:
        return inf if (a > 0) == (b > 0) else -inf
    return a * b


def _at_most(of: Any, coefficients: list[int], xs: list[Any], right: int) -> Findings:
    # Lengths that differ are reported when the constraint is posted.
    pairs = list(zip(coefficients, xs, strict=False))
    least = [min(a and a * of(x)[0], a and a * of(x)[1]) for a, x in pairs]
    open_ends = least.count(-inf)
    finite = sum(it for it in least if it != -inf)
    for (a, x), own in zip(pairs, least, strict=True):
        if a and open_ends == (own == -inf):
            bound = (right - finite + (0 if open_ends else own)) // abs(a)
            yield (x, -inf, bound) if a > 0 else (x, -bound, inf)


def _equation(of: Any, coefficients: list[int], xs: list[Any], right: int) -> Findings:
    yield from _at_most(of, coefficients, xs, right)
    yield from _at_most(of, [-a for a in coefficients], xs, -right)


def _reach(of: Any, x: Any) -> Bound:
    return max(map(abs, of(x)))


def _product(of: Any, x: Any, y: Any, z: Any) -> Findings:
    corners = [_times(a, b) for a in of(x) for b in of(y)]
    yield z, min(corners), max(corners)
    for factor, other in ((x, y), (y, x)):
        if x == y or not of(z)[0] <= 0 <= of(z)[1] or not of(other)[0] <= 0 <= of(other)[1]:
            yield factor, -_reach(of, z), _reach(of, z)


def _power(of: Any, x: Any, y: Any, z: Any) -> Findings:
    base, exponent = max(_reach(of, x), 1), max(of(y)[1], 0)
    if base == 1 or (base < HUGE and exponent <= 256):
        most = 1 if base == 1 else _times(base**exponent, 1)
        yield z, 0 if of(x)[0] >= 0 else -most, most
    if of(y)[0] > 0:
        yield x, -_reach(of, z), _reach(of, z)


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
    if isinstance(members, IntSet) and members:
        yield x, members.ranges[0][0], members.ranges[-1][1]


def _table(of: Any, xs: list[Any], cells: list[int]) -> Findings:
    for i, x in enumerate(xs):
        yield from _hull(of, x, cells[i :: len(xs)])


RULES: dict[str, Callable[..., Any]] = {
    "int_lin_le": _at_most,
    "int_lin_eq": _equation,
    "int_le": lambda of, x, y: _at_most(of, [1, -1], [x, y], 0),
    "int_lt": lambda of, x, y: _at_most(of, [1, -1], [x, y], -1),
    "int_eq": lambda of, x, y: _equation(of, [1, -1], [x, y], 0),
    "int_plus": lambda of, x, y, z: _equation(of, [1, 1, -1], [x, y, z], 0),
    "int_times": _product,
    "int_pow": _power,
    "int_pow_fixed": _power,
    "int_div": lambda of, x, y, q: [(q, -_reach(of, x), _reach(of, x))],
    "int_mod": lambda of, x, y, r: [(r, -_reach(of, it), _reach(of, it)) for it in (x, y)],
    "int_abs": lambda of, x, y: [(y, 0, _reach(of, x)), (x, -of(y)[1], of(y)[1])],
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
    "bool2int": lambda of, p, x: [(x, 0, 1)],
    "set_in": _member,
    "fzn_table_int": _table,
    "fzn_count_eq": lambda of, xs, value, n: [(n, 0, len(xs))],
    "fzn_among": lambda of, n, xs, values: [(n, 0, len(xs))],
}
