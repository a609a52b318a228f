"""The methods of `Problem` that make variables."""

from collections.abc import Callable, Iterable, Sequence
from math import inf
from typing import Any, overload

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import IntSet, Var
from fzn_sugar.modelling.arrays import Array, array_of
from fzn_sugar.modelling.checks import (
    checked_name,
    described,
    in_range,
    integer,
    integer_set,
    is_collection,
    real,
)
from fzn_sugar.modelling.formulation import Formulation
from fzn_sugar.modelling.sequences import IntVars
from fzn_sugar.modelling.shapes import checked_shape
from fzn_sugar.modelling.variables import BoolVar, FloatVar, IntVar


class Declaring:
    _formulation: Formulation

    @overload
    def int_var(self, low: int, high: int, /, name: str | None = None) -> IntVar: ...
    @overload
    def int_var(self, values: Iterable[int], /, *, name: str | None = None) -> IntVar: ...

    def int_var(self, low: Any, high: Any = None, /, name: str | None = None) -> IntVar:
        """A variable between two bounds, both included, or with the values of a collection."""
        return self._formulation.declare(IntVar, _new_int(low, high), (), checked_name(name))[0]

    @overload
    def int_vars(self, count: int, low: int, high: int, /, name: str | None = None) -> IntVars: ...
    @overload
    def int_vars(
        self, count: int, values: Iterable[int], /, *, name: str | None = None
    ) -> IntVars: ...
    @overload
    def int_vars(
        self, shape: Sequence[int], low: int, high: int, /, name: str | None = None
    ) -> Array: ...
    @overload
    def int_vars(
        self, shape: Sequence[int], values: Iterable[int], /, *, name: str | None = None
    ) -> Array: ...

    def int_vars(self, shape: Any, low: Any, high: Any = None, /, name: str | None = None) -> Array:
        """An array of variables with the same domain."""
        array = self._array(IntVar, _new_int(low, high), shape, name)
        return array if is_collection(shape) else IntVars(array)

    def bool_var(self, name: str | None = None) -> BoolVar:
        """A variable that is a constraint, and the number 0 or 1."""
        return self._formulation.declare(BoolVar, Model.new_bool, (), checked_name(name))[0]

    def bool_vars(self, shape: int | Sequence[int], /, name: str | None = None) -> Array:
        return self._array(BoolVar, Model.new_bool, shape, name)

    def float_var(self, low: float, high: float, /, name: str | None = None) -> FloatVar:
        """A variable between two bounds, which may be infinite."""
        return self._formulation.declare(FloatVar, _new_float(low, high), (), checked_name(name))[0]

    def float_vars(
        self, shape: int | Sequence[int], low: float, high: float, /, name: str | None = None
    ) -> Array:
        return self._array(FloatVar, _new_float(low, high), shape, name)

    def _array(self, kind: Any, new: Callable[[Model], Var], sizes: Any, name: object) -> Array:
        shape = checked_shape(sizes)
        return array_of(self._formulation.declare(kind, new, shape, checked_name(name)), shape)


def _new_int(low: Any, high: Any) -> Callable[[Model], Var]:
    if high is not None:
        bounds = in_range(integer(low, "a bound")), in_range(integer(high, "a bound"))
        if bounds[0] > bounds[1]:
            raise ValueError(f"the domain {low}..{high} is empty")
        domain = IntSet([bounds])
    elif not is_collection(low):
        raise TypeError(f"a domain is two bounds or a collection of values, not {described(low)}")
    elif not (domain := integer_set(low, "the values of a domain")):
        raise ValueError("a domain must not be empty")
    return lambda model: model.new_int(domain)


def _new_float(low: Any, high: Any) -> Callable[[Model], Var]:
    low, high = real(low, "a bound"), real(high, "a bound")
    if not (low <= high and low < inf and high > -inf):
        raise ValueError(f"the domain {low}..{high} is empty")
    return lambda model: model.new_float(low, high)
