"""The way back, from the integers to the floats that they stand for."""

from collections.abc import Callable, Sequence
from math import inf, ulp

from fzn_sugar.floats.exact.forms import Form, Scaled, value_of
from fzn_sugar.floats.exact.numerals import NOISE
from fzn_sugar.light_typing import Any, TypeAlias
from fzn_sugar.model.model import Model

Reading: TypeAlias = Callable[[Any], Any]


class Scale:
    """From a count of units to the nearest double."""

    def __init__(self, form: Scaled) -> None:
        unit, offset = form.unit, form.offset
        self.step = unit.numerator * offset.denominator
        self.start = offset.numerator * unit.denominator
        self.divisor = unit.denominator * offset.denominator

    def __call__(self, count: Any) -> float:
        top = (self.step * count if self.step else 0) + self.start
        try:
            return float(top / self.divisor)
        except OverflowError:
            return inf if top > 0 else -inf


class Ranking:
    """From a place among some values to the value. A bound may lie before or after them all."""

    def __init__(self, values: list[float]) -> None:
        self.values = values

    def __call__(self, place: Any) -> float:
        return self.values[int(max(0, min(place, len(self.values) - 1)))]


class Exact:
    """A model without the floats that integers determine. Each variable keeps its index."""

    def __init__(
        self,
        original: Model,
        model: Model,
        forms: dict[int, Form],
        outputs: dict[int, Reading],
        objective: Reading | None,
    ) -> None:
        self.original, self.model, self.forms = original, model, forms
        self._outputs, self._objective = outputs, objective

    def values(self, values: Sequence[Any]) -> list[Any]:
        """Of the output variables, in order."""
        values = list(values)
        for place, reading in self._outputs.items():
            values[place] = reading(values[place])
        return values

    def objective(self, number: Any) -> Any:
        """A rising function, which also takes a bound."""
        return number if self._objective is None else self._objective(number)

    def margin(self, y: int, value: float, tolerance: float) -> float:
        """How far past a value of a float a bound may lie, to admit that value but not the next."""
        form = self.forms.get(y)
        if form is None:
            return tolerance
        if isinstance(form, Scaled) and form.unit:
            return max(float(form.unit) / 2, 2 * ulp(value))
        return NOISE * max(1, abs(value))

    def restore(self, values: list[Any]) -> list[Any]:
        """Both lists have a value for every variable."""
        restored = values[: self.original.variable_count()]
        for y, form in self.forms.items():
            restored[y] = float(value_of(form, values))
        return restored
