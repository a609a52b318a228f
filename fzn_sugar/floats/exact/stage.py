"""The pass as a whole: replace the calls, rewrite the rest, and keep the floats still needed."""

from contextlib import suppress
from fractions import Fraction
from itertools import count
from math import inf, nextafter

from fzn_sugar.floats.exact.annotations import rewrite
from fzn_sugar.floats.exact.forms import Scaled
from fzn_sugar.floats.exact.numerals import ONE, ZERO, Inexact, is_short
from fzn_sugar.floats.exact.postsolve import Exact, Ranking, Reading, Scale
from fzn_sugar.floats.exact.tables import COARSEST
from fzn_sugar.floats.exact.translation import Translation
from fzn_sugar.light_typing import Any
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Var, variables_in


def make_exact(model: Model) -> Exact | None:
    """None if there is nothing to gain. The new model may still have floats."""
    translation = Translation(model)
    translation.run()
    return Stage(translation).finish()


class Stage:
    def __init__(self, translation: Translation) -> None:
        self.translation, self.floats = translation, translation.floats
        self.original, self.z = translation.model, translation.floats.z
        self.stand_ins: dict[int, tuple[Var, Reading | None]] = {}
        self.twins: dict[int, Var] = {}  # By integer: a float that equals it.

    def finish(self) -> Exact | None:
        model, replaced = self.z.model, self.translation.replaced
        readings = self._rewrite_outputs()
        model.objective, objective = self._stand_in(model.objective)
        model.annotations = rewrite(self.floats, model.annotations)
        is_changed = replaced != self.translation.conversions
        needed = self._needed_floats()
        retired = self.floats.forms.keys() - needed
        if not (retired or objective or is_changed):
            return None
        self._tie([y for y in sorted(needed) if isinstance(self.floats.forms.get(y), Scaled)])
        for y in needed & self.floats.forms.keys():
            if not isinstance(self.floats.forms[y], Scaled):
                self._loosen(Var(y))
        for y in retired:
            model.retire_float(y)
        return Exact(self.original, model.without(replaced), self.floats.forms, readings, objective)

    def _rewrite_outputs(self) -> dict[int, Reading]:
        readings, places = {}, count()

        def shown(item: Any) -> Any:
            if not isinstance(item, Var):
                return item
            place, (x, reading) = next(places), self._stand_in(item)
            if reading is not None:
                readings[place] = reading
            return x

        outputs = self.z.model.outputs
        for i, (_, value, _) in enumerate(outputs):
            new = list(map(shown, value)) if isinstance(value, list) else shown(value)
            outputs[i] = outputs[i]._replace(value=new)
        return readings

    def _stand_in(self, item: Any) -> tuple[Any, Reading | None]:
        """An integer that rises strictly with a float, and the way back, or the item itself."""
        if isinstance(item, float):
            return 0, Ranking([item])
        if not isinstance(item, Var) or item.index not in self.floats.forms:
            return item, None
        form = self.floats.forms[item.index]
        if isinstance(form, Scaled):
            return Var(form.x), Scale(form)
        if item.index not in self.stand_ins:
            with suppress(Inexact, OverflowError):
                place, values = self.floats.tables.rank(form)
                x = place if isinstance(place, Var) else Var(self.z.zero)
                self.stand_ins[item.index] = x, Ranking(values)
        return self.stand_ins.get(item.index, (item, None))

    def _needed_floats(self) -> set[int]:
        """Those that are still mentioned. Unless one is Scaled, it keeps its definition too."""
        translation, model = self.translation, self.z.model
        mentions = [model.objective, model.annotations, [it.value for it in model.outputs]]
        stack = [y for y in variables_in(mentions) if y in model.float_ranges]
        for call, variables in translation.calls.items():
            if call not in translation.replaced:
                stack += variables
        needed = set()
        while stack:
            if (y := stack.pop()) not in needed:
                needed.add(y)
                if y in translation.definitions and not isinstance(self.floats.forms[y], Scaled):
                    translation.replaced.discard(translation.definitions[y])
                    stack += translation.calls[translation.definitions[y]]
        return needed

    def _loosen(self, y: Var) -> None:
        """The integers hold it to its bounds, whose noise must then cut off nothing."""
        low, high = self.z.model.float_bounds(y)
        low, high = low - COARSEST * max(1, abs(low)), high + COARSEST * max(1, abs(high))
        self.z.model.set_float_bounds(y, low, high)

    def _tie(self, ys: list[int]) -> None:
        """Each float to its integer. Those that equal theirs come first, to serve the others."""
        z, forms = self.z, {y: self.floats.scaled(Var(y)) for y in ys}
        for y in sorted(ys, key=lambda y: forms[y][1:] != (ONE, ZERO)):
            x, unit, offset = forms[y]
            z.model.set_float_bounds(Var(y), *self._bounds(forms[y]))
            if (unit, offset) == (ONE, ZERO):
                z.post("int2float", Var(x), Var(y))
                self.twins[x] = Var(y)
            elif unit:
                z.post("float_lin_eq", *self._equation(Var(y), self._twin(x), Scale(forms[y])))

    def _equation(self, y: Var, twin: Var, scale: Scale) -> tuple[list[float], list[Var], float]:
        """In whole numbers if doubles can hold them."""
        numbers = scale.divisor, -scale.step, scale.start
        divisor = 1 if max(map(abs, numbers)) < 2**53 else scale.divisor
        own, step, start = (it / divisor for it in numbers)
        return [own, step], [y, twin], start

    def _twin(self, x: int) -> Var:
        if x not in self.twins:
            self.twins[x] = self.z.model.new_float(*self._bounds(self.z.form(Var(x))))
            self.z.post("int2float", Var(x), self.twins[x])
        return self.twins[x]

    def _bounds(self, form: Scaled) -> tuple[float, float]:
        if not form.unit:
            return float(form.offset), float(form.offset)
        low, high = self.z.range_of(form)
        return _outwards(low, -inf), _outwards(high, inf)


def _outwards(number: Fraction | float, way: float) -> float:
    """A bound that holds whether it is read as a double or as that double's shortest decimal."""
    near = float(number)
    return near if near == number and is_short(near) else nextafter(nextafter(near, way), way)
