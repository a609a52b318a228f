"""What the annotations of the solve item ask of the search."""

from collections.abc import Callable, Iterator
from itertools import count, repeat

from fzn_sugar.light_typing import Any, NamedTuple
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Annotation, IntSet, ModelError, Var, flat
from fzn_sugar.search.branching.variable_order import VALUE_CHOICES, VARIABLE_CHOICES

NUMBER = int, float
VALUE_TYPES = {"set": IntSet, "float": NUMBER}


class Labelling(NamedTuple):
    variables: list[Var]
    variable_choice: str
    value_choice: str
    precision: float = 0.0  # The width down to which a float is split.


class WarmStart(NamedTuple):
    variables: list[Var]
    values: list[Any]


class Shave(NamedTuple):
    variables: list[Var]
    observed: Var | None


class Reconstruction(NamedTuple):
    """relax_and_reconstruct: after a restart, each variable keeps its value with this chance."""

    variables: list[Var]
    percentage: int
    initial: list[Any]  # A value for each variable until there is a solution, or none.


def luby(scale: int) -> Iterator[int]:
    """scale times 1, 1, 2, 1, 1, 2, 4, ..."""
    for index in count(1):
        for power in range((index & -index).bit_length()):
            yield scale << power


def geometric(base: float, scale: int) -> Iterator[int]:
    limit = float(scale)
    while True:
        yield int(limit)
        limit = min(limit * base, 1e15)


class Plan:
    """Raises ModelError for a known annotation with the wrong arguments."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.steps: list[Labelling | WarmStart] = []
        self.shaves: list[Shave] = []
        self.reconstruction: Reconstruction | None = None
        self.restart_limits: Callable[[], Iterator[int]] | None = None  # In conflicts.
        self.unknown: dict[str, None] = {}
        for annotation in model.annotations:
            self._read(annotation)
        if self.reconstruction is not None and self.restart_limits is None:
            self._read_restart_luby(100)

    def searched(self) -> list[Var]:
        steps = [step for step in self.steps if isinstance(step, Labelling)]
        return list(dict.fromkeys(variable for step in steps for variable in step.variables))

    def _read(self, annotation: Annotation) -> None:
        reader = getattr(self, f"_read_{annotation.name}", None)
        if reader is None:
            self.unknown[annotation.name] = None
            return
        try:
            reader(*map(flat, annotation.arguments))
        except (TypeError, AttributeError):
            cause = f"wrong arguments for the annotation {annotation.name}"
            raise ModelError(cause, annotation.line, annotation.column) from None
        except ValueError as error:
            cause = f"the annotation {annotation.name} {error}"
            raise ModelError(cause, annotation.line, annotation.column) from None

    def _variables(self, items: Any, sets: bool = False) -> list[Var]:
        for item in _checked(items, list):
            is_set = self.model.kind(item) == "set" if isinstance(item, Var) else None
            if is_set is None:
                _checked(item, IntSet if sets else NUMBER)
            elif is_set != sets:
                raise TypeError
        return [item for item in items if isinstance(item, Var)]

    def _alike(self, variables: list[Var]) -> list[Var]:
        """One brancher cannot take floats together with other variables."""
        if len({self.model.kind(it) == "float" for it in variables}) > 1:
            raise ValueError("cannot mix floats with other variables")
        return variables

    def _values(self, items: Any, values: Any) -> list[Any]:
        """Of a value for each item, those of the variables."""
        if len(_checked(items, list)) != len(_checked(values, list)):
            raise ValueError(f"takes one value a variable, not {len(values)} for {len(items)}")
        return [
            _checked(value, VALUE_TYPES.get(self.model.kind(item), int))
            for item, value in zip(items, values, strict=True)
            if isinstance(item, Var)
        ]

    def _choice(self, choice: Annotation, known: dict[str, int], default: str) -> str:
        if choice.name in known:
            return choice.name
        self.unknown[choice.name] = None
        return default

    def _label(
        self, variables: list[Var], which: Annotation, how: Annotation, precision: float = 0.0
    ) -> None:
        variable_choice = self._choice(which, VARIABLE_CHOICES, "input_order")
        value_choice = self._choice(how, VALUE_CHOICES, "indomain_min")
        self.steps.append(
            Labelling(self._alike(variables), variable_choice, value_choice, precision)
        )

    def _read_int_search(self, items: Any, which: Any, how: Any, _exploration: Any = None) -> None:
        self._label(self._variables(items), which, how)

    def _read_set_search(self, items: Any, which: Any, how: Any, _exploration: Any = None) -> None:
        self._label(self._variables(items, sets=True), which, how)

    def _read_float_search(
        self, items: Any, precision: Any, which: Any, how: Any, _exploration: Any = None
    ) -> None:
        variables = self._variables(items)
        if any(self.model.kind(it) != "float" for it in variables):
            raise TypeError
        self._label(variables, which, how, _not_negative(precision, "precision"))

    def _read_seq_search(self, annotations: Any) -> None:
        for annotation in _checked(annotations, list):
            self._read(annotation)

    _read_bool_search = _read_int_search
    _read_warm_start_array = _read_seq_search

    def _read_warm_start(self, items: Any, values: Any) -> None:
        values = self._values(items, values)
        variables = self._alike([item for item in items if isinstance(item, Var)])
        self.steps.append(WarmStart(variables, values))

    def _read_sugar_shave(self, items: Any, observed: Any = 0) -> None:
        watched = next(iter(self._variables([observed])), None)
        self.shaves.append(Shave(self._variables(items), watched))

    def _read_relax_and_reconstruct(self, items: Any, percentage: Any, initial: Any = None) -> None:
        if not 0 <= _checked(percentage, int) <= 100:
            raise ValueError(f"takes a percentage from 0 to 100, not {percentage}")
        values = [] if initial in (None, []) else self._values(items, initial)
        self.reconstruction = Reconstruction(self._variables(items), percentage, values)

    def _read_restart_none(self) -> None:
        self.restart_limits = None

    def _read_restart_constant(self, scale: Any) -> None:
        limit = _scale(scale)
        self.restart_limits = lambda: repeat(limit)

    def _read_restart_linear(self, scale: Any) -> None:
        step = _scale(scale)
        self.restart_limits = lambda: count(step, step)

    def _read_restart_luby(self, scale: Any) -> None:
        unit = _scale(scale)
        self.restart_limits = lambda: luby(unit)

    def _read_restart_geometric(self, base: Any, scale: Any) -> None:
        factor, first = max(_not_negative(base, "base"), 1.0), _scale(scale)
        self.restart_limits = lambda: geometric(factor, first)


def _checked(value: Any, kind: Any) -> Any:
    if not isinstance(value, kind):
        raise TypeError
    return value


def _scale(value: Any) -> int:
    return max(1, min(int(_not_negative(_checked(value, int), "scale")), 10**12))


def _not_negative(number: float, what: str) -> float:
    if not number >= 0:
        raise ValueError(f"takes a {what} that is not negative, not {number}")
    return number
