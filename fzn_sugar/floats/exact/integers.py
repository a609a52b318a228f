"""The integer variables and constraints that take the place of floats.

A step may fail halfway, with Inexact. That does no harm, as each new variable is defined for all
the values of the others, and all else that is posted follows from the call that is being replaced.
"""

from collections.abc import Iterable
from fractions import Fraction
from math import inf

from fzn_sugar.floats.exact.forms import Scaled
from fzn_sugar.floats.exact.numerals import ONE, ZERO, Inexact, common_unit, multiples
from fzn_sugar.light_typing import Any, NamedTuple, TypeAlias
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import DEFAULT, LIMIT, Constraint, IntSet, Var

Bound: TypeAlias = Any  # An integer or an infinity.
Operand: TypeAlias = Var | int
Terms: TypeAlias = Iterable[tuple[Fraction, Scaled]]

OPEN: tuple[Bound, Bound] = -inf, inf
SUM_LIMIT = 2**124  # The solver refuses a linear constraint that could reach 2^126.


class Sum(NamedTuple):
    """unit * sum(weights[i] * xs[i]) + offset, where the weights have no common factor."""

    weights: list[int]
    xs: list[int]
    unit: Fraction
    offset: Fraction


def gather(terms: Terms) -> Sum:
    merged: dict[int, Fraction] = {}
    offset = ZERO
    for weight, (x, unit, shift) in terms:
        if shift is not ZERO:
            offset += weight * shift
        if unit is not ONE:
            weight *= unit
        merged[x] = merged[x] + weight if x in merged else weight
    merged = {x: weight for x, weight in merged.items() if weight}
    unit = common_unit(merged.values())
    return Sum(multiples(merged.values(), unit), list(merged), unit, offset)


def checked(number: int) -> int:
    if abs(number) > LIMIT:
        raise Inexact
    return number


class Integers:
    def __init__(self, model: Model) -> None:
        """It adds to the model."""
        self.model = model
        _, lows, highs = model.declarations()
        self.lows: list[Bound] = lows
        self.highs: list[Bound] = highs
        for x in model.unbounded:
            self.lows[x], self.highs[x] = OPEN
        self.place = 0, 0  # In the file, of the call that is being replaced.
        self.shared: dict[object, Var] = {}
        self.zero = self.new(0, 0).index

    def post(self, name: str, *arguments: Any) -> None:
        self.model.add(Constraint(name, list(arguments), DEFAULT, *self.place))

    def new(self, low: Bound, high: Bound) -> Var:
        for bound in low, high:
            checked(0 if bound in (-inf, inf) else bound)
        if low > -inf and high < inf:
            self.lows.append(low)
            self.highs.append(high)
            return self.model.new_int(IntSet([(low, high)]))
        self.lows.append(-inf)
        self.highs.append(inf)
        x = self.model.new_unbounded_int(f"the float on line {self.place[0]}")
        self.narrow(x.index, low, high)
        return x

    def new_bool(self) -> Var:
        self.lows.append(0)
        self.highs.append(1)
        return self.model.new_bool()

    def new_among(self, values: Iterable[int]) -> Var:
        domain = IntSet.of(values)
        x = self.new(domain.ranges[0][0], domain.ranges[-1][1])
        self.model.set_domain(x, domain)
        return x

    def bounds(self, x: Operand) -> tuple[Bound, Bound]:
        return (self.lows[x.index], self.highs[x.index]) if isinstance(x, Var) else (x, x)

    def range_of(self, form: Scaled) -> list[Bound]:
        ends = self.lows[form.x], self.highs[form.x]
        return [end if abs(end) == inf else end * form.unit + form.offset for end in ends]

    def narrow(self, x: int, low: Bound, high: Bound) -> None:
        if x not in self.model.unbounded:
            if low > self.lows[x] or high < self.highs[x]:
                self.restrict(x, IntSet([(max(low, -LIMIT), min(high, LIMIT))]))
            return
        if low > self.lows[x]:
            self.post("int_le", checked(low), Var(x))
            self.lows[x] = low
        if high < self.highs[x]:
            self.post("int_le", Var(x), checked(high))
            self.highs[x] = high

    def restrict(self, x: int, values: IntSet) -> None:
        """Of a bounded variable."""
        if domain := self.model.domain(Var(x)) & values:
            self.model.set_domain(Var(x), domain)
            self.lows[x], self.highs[x] = domain.ranges[0][0], domain.ranges[-1][1]
        else:
            self.post("int_le", 1, 0)

    def values(self, x: int, limit: int) -> list[int]:
        domain = self.model.domain(Var(x))
        if not 0 < domain.size() <= limit:
            raise Inexact
        return list(domain)

    def constant(self, value: Fraction) -> Scaled:
        return Scaled(self.zero, ZERO, value)

    def form(self, x: Operand, unit: Fraction = ONE) -> Scaled:
        return Scaled(x.index, unit, ZERO) if isinstance(x, Var) else self.constant(x * unit)

    def span(self, weights: list[int], xs: list[int]) -> tuple[Bound, Bound]:
        """The least and the greatest value of a sum, if the solver can take it."""
        low = high = size = 0
        for weight, x in zip(weights, xs, strict=True):
            least, most = self.lows[x], self.highs[x]
            size += abs(checked(weight)) * min(max(-least, most), LIMIT)
            low += weight * (least if weight > 0 else most)
            high += weight * (most if weight > 0 else least)
        if size > SUM_LIMIT:
            raise Inexact
        return low, high

    def total(self, terms: Terms) -> Scaled:
        weights, xs, unit, offset = gather(terms)
        if not xs:
            return self.constant(offset)
        return Scaled(self._sum(weights, xs, 0).index, unit, offset)

    def count(self, form: Scaled, unit: Fraction) -> Operand:
        """form / unit, for a unit that divides both its unit and its offset."""
        weight, shift = multiples([form.unit, form.offset], unit)
        return self._sum([weight], [form.x], shift) if weight else checked(shift)

    def counts(self, forms: list[Scaled]) -> tuple[list[Operand], Fraction]:
        """The forms as multiples of one unit, and that unit."""
        unit = common_unit([part for form in forms for part in (form.unit, form.offset)])
        return [self.count(form, unit) for form in forms], unit

    def _sum(self, weights: list[int], xs: list[int], shift: int) -> Var:
        if weights == [1] and not shift:
            return Var(xs[0])
        key = (*weights, *xs, checked(shift))
        if key not in self.shared:
            low, high = self.span(weights, xs)
            result = self.shared[key] = self.new(low + shift, high + shift)
            self.post("int_lin_eq", [*weights, -1], [*map(Var, xs), result], -shift)
        return self.shared[key]

    def look_up(self, x: int, entries: dict[int, int]) -> Operand:
        """The entry for x, which must have one for each of its values."""
        if len(values := set(entries.values())) == 1:
            return checked(values.pop())
        result = self.new_among(values)
        self.post("fzn_table_int", [Var(x), result], [it for row in entries.items() for it in row])
        return result
