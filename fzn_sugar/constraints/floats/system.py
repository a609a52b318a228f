"""The floats of one engine: their variables, and the linear rows that the simplex is to have.

A row is posted only once every constraint has been seen. By then it is known which floats merely
repeat an integer, and the integer takes their place.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import ceil, floor, fsum, inf
from typing import Any, NamedTuple, TypeAlias

from fzn_sugar.constraints.builder import TRUE, Builder, Unsatisfiable
from fzn_sugar.engine.reals import cell, greatest, least, meant
from fzn_sugar.intervals.operations import evaluate
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import ModelError, variables_in
from fzn_sugar.propagators.floats.linear import FloatSum

Terms: TypeAlias = Iterable[tuple[float, int]]
"""Each a weight and a float term."""

Point: TypeAlias = dict[int, float]
"""The value of each float, by its even view."""

WEIGHTS = 1e-150, 1e150  # Between these sizes, no product with a bound overflows or vanishes.
NOISE = 1e-12


class Row(NamedTuple):
    """when -> lower <= the weighted sum <= upper. A strict row stays below its upper side."""

    weights: dict[int, float]  # By even view, of a float or an integer.
    lower: float
    upper: float
    when: int = TRUE
    strict: bool = False


def widened(low: float, high: float) -> tuple[float, float]:
    """MiniZinc does not round the bounds that it computes outwards. So a long one gives way."""
    noise = [0 if it == float(f"{it:.12g}") else NOISE * abs(it) for it in (low, high)]
    return low - noise[0], high + noise[1]


def floats_of(b: Builder) -> "Floats":
    if "floats" not in b.shared:
        b.shared["floats"] = Floats(b)
    floats: Floats = b.shared["floats"]
    return floats


class Floats:
    def __init__(self, b: Builder) -> None:
        self.b = b
        self.declared: dict[int, tuple[float, float]] = {}  # The bounds of each, by its even view.
        self.written: dict[int, tuple[float, float]] = {}  # The same, not widened: for vertices.
        self.integers: dict[int, int] = {}  # Of the floats that repeat one, its term.
        self.boxed: set[int] = set()  # Those that something other than rows may narrow.
        self.objective: int | None = None
        self.rows: list[Row] = []
        self.hints: list[Row] = []  # Valid rows that are no constraints of the model.
        self.nonlinear: list[Any] = []
        self._constants: dict[float, int] = {}
        self._drafts: list[tuple[list[tuple[float, int]], Row, bool]] = []
        b.postponed.insert(0, self._finish)

    # Variables.

    def declare(self, model: Model) -> dict[int, int]:
        """Make the model's floats. Returns the term of each, by its index."""
        terms = {index: self.new(*bounds) for index, bounds in model.float_ranges.items()}
        self.box(*(terms[it] for it in variables_in(model.annotations) if it in terms))
        self.objective = terms.get(next(variables_in(model.objective), -1))
        return terms

    def new(self, low: float, high: float) -> int:
        bottom, top = widened(low, high)
        if bottom > top or low == inf or high == -inf:
            raise Unsatisfiable
        x = self.b.new_view(cell(bottom), cell(top))
        self.declared[x], self.written[x] = (bottom, top), (min(low, high), high)
        return x

    def constant(self, number: float) -> int:
        """An infinity may be compared with, and nothing more."""
        if number not in self._constants:
            x = self._constants[number] = self.b.new_view(cell(number), cell(number))
            self.declared[x] = self.written[x] = float(number), float(number)
        return self._constants[number]

    def of_integer(self, x: int) -> int:
        result = self.new(-inf, inf)
        self.repeat(x, result)
        return result

    def repeat(self, x: int, result: int) -> None:
        """The float has the value of the integer."""
        if result in self.integers or result & 1 or self.b.is_fixed(result):
            self.equal([(1.0, self.of_integer(x)), (-1.0, result)], 0.0)
        else:
            self.integers[result] = x

    def low(self, x: int) -> float:
        return least(self.b.lb(x))

    def high(self, x: int) -> float:
        return greatest(self.b.ub(x))

    def box(self, *xs: int) -> None:
        self.boxed.update(x & ~1 for x in xs)

    # Rows.

    def at_most(self, terms: Terms, limit: float, when: int = TRUE, strict: bool = False) -> None:
        self._draft(terms, Row({}, -inf, limit, when, strict))

    def equal(self, terms: Terms, total: float, when: int = TRUE) -> None:
        self._draft(terms, Row({}, total, total, when))

    def hint(self, terms: Terms, limit: float) -> None:
        """A row that only the simplex gets."""
        self._draft(terms, Row({}, -inf, limit), is_hint=True)

    def drafted(self) -> list[tuple[list[tuple[float, int]], Row]]:
        """The terms and the sides of the model's rows so far, which are yet to be posted."""
        return [(terms, sides) for terms, sides, is_hint in self._drafts if not is_hint]

    def _draft(self, terms: Terms, sides: Row, is_hint: bool = False) -> None:
        kept, limit = [], sides.upper
        for weight, x in terms:
            if weight and not WEIGHTS[0] <= abs(weight) <= WEIGHTS[1]:
                if is_hint:
                    return
                raise ModelError(f"the coefficient {weight} is out of range: 1e-150 to 1e150")
            low, high = self.declared[x & ~1]
            weight = -weight if x & 1 else weight
            if weight and low == high and (abs(low) == inf or (limit == 0 and abs(weight) == 1)):
                limit -= weight * low  # Which is exact.
            elif weight:
                kept.append((float(weight), x & ~1))
        if limit != limit:
            raise ModelError("the difference of two infinities is not a number")
        lower = limit if sides.lower == sides.upper and not sides.strict else -inf
        if limit == -inf or lower == inf:
            self.b.clause([sides.when ^ 1])
        elif limit < inf and not self.b.is_false(sides.when):
            self._drafts.append((kept, sides._replace(lower=lower, upper=limit), is_hint))

    def _finish(self) -> None:
        for terms, sides, is_hint in self._drafts:
            row = self._merged(terms, sides, self.integers)
            (self.hints.append if is_hint else self._post)(row)
        self._drafts.clear()
        for result, x in self.integers.items():
            low, high = self.declared[result]
            self.b.set_lb(x, ceil(max(low, -1e30)))
            self.b.set_ub(x, floor(min(high, 1e30)))
            if result in self.boxed or result == self.objective:
                row = self._merged([(1.0, result)], Row({}, 0.0, 0.0), self.integers)
                self._post(row._replace(weights={**row.weights, result: -1.0}))

    def _merged(self, terms: Terms, sides: Row, integers: Mapping[int, int]) -> Row:
        weights: dict[int, float] = {}
        shift = Fraction(0)
        for weight, x in terms:
            if x in integers:
                term = integers[x]
                x = 2 * self.b.variable_of(term)
                if offset := self.b.lb(term) - self.b.lb(x ^ (term & 1)):
                    shift += meant(weight) * offset
                weight = -weight if term & 1 else weight
            weights[x] = float(meant(weights[x]) + meant(weight)) if x in weights else weight
        upper = float(meant(sides.upper) - shift) if shift else sides.upper
        lower = upper if sides.lower > -inf else -inf
        return Row({x: a for x, a in weights.items() if a}, lower, upper, sides.when, sides.strict)

    def _post(self, row: Row) -> None:
        if self.b.is_true(row.when):
            row = row._replace(when=TRUE)
        if self._is_bound(row):
            self._post_bound(row)
            return
        self.rows.append(row)
        for sign, limit in [(1, row.upper), (-1, -row.lower)]:
            if limit < inf:
                terms = [
                    (abs(a), x ^ (sign * a < 0), x in self.declared) for x, a in row.weights.items()
                ]
                FloatSum(self.b.e, terms, limit, row.when, row.strict)

    def _is_bound(self, row: Row) -> bool:
        """Whether the row compares one float with a double that has a cell of its own."""
        if len(row.weights) != 1:
            return False
        ((x, weight),) = row.weights.items()
        return x in self.declared and abs(weight) == 1 and cell(row.upper) % 2 == 0

    def _post_bound(self, row: Row) -> None:
        b, ((x, weight),) = self.b, row.weights.items()
        view = x ^ (weight < 0)
        b.imply(row.when, b.at_most(view, cell(row.upper) - row.strict))
        b.imply(row.when, b.at_least(view, cell(row.lower)))
        if row.when == TRUE:
            low, high = sorted([row.lower * weight + 0.0, row.upper * weight + 0.0])
            for bounds in (self.declared, self.written):
                bottom, top = bounds[x]
                bounds[x] = min(max(low, bottom), high), max(min(high, top), low)
        if row.when != TRUE or row.strict:
            self.rows.append(row)

    # Points, once the integers are fixed.

    def in_force(self) -> list[Row]:
        return [row for row in self.rows if self.b.is_true(row.when)]

    def accepts(self, point: Point, tolerance: float, margin: float = 0.0) -> bool:
        """Whether the bounds, the functions and the rows in force hold: strict rows by more than
        the margin, and all else within the tolerance. Both are relative to the largest term."""
        for x, (low, high) in self.declared.items():
            value = point[x]
            is_near = max(low - value, value - high) <= tolerance * max(1, abs(value))
            if not (low == value == high or (is_near and abs(value) < inf)):
                return False
        for operation, x, y, z in self.nonlinear:
            error = abs(evaluate(operation, point[x], point[y]) - point[z])
            if not error <= tolerance * max(1, abs(point[z])):
                return False
        for row in self.in_force():
            terms = [a * (point[x] if x in point else self.b.lb(x)) for x, a in row.weights.items()]
            terms.append(-row.upper)
            size = max(1.0, *map(abs, terms))
            excess = fsum(terms) if size < 1e300 else inf
            if row.strict and excess >= -margin * size:
                return False
            if (abs(excess) if row.lower > -inf else excess) > tolerance * size:
                return False
        return True
