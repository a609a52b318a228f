"""The operations that are not linear: their values, their bounds and their calls."""

import math
import operator
from bisect import bisect_right
from collections.abc import Callable
from typing import Any

from fzn_sugar.model.values import LIMIT, IntSet, Var
from fzn_sugar.modelling.checks import shown
from fzn_sugar.modelling.writer import Bounds, Term, Writer
from fzn_sugar.search.options import Options

# A solution may miss these by the tolerance.
CLOSED_DOMAINS = {
    "sqrt": (0, math.inf),
    "arcsin": (-1, 1),
    "arccos": (-1, 1),
    "arccosh": (1, math.inf),
}


class Operation:
    name = ""
    symbol = ""  # If it is written between its operands.
    indices = 0  # So many operands, the first, are integers even if the result is a float.

    def value(self, xs: list[Any]) -> Any:
        raise NotImplementedError

    def bounds(self, xs: list[Bounds]) -> Bounds:
        """Of an integer result."""
        raise NotImplementedError

    def write(self, w: Writer, xs: list[Any], result: Term) -> None:
        raise NotImplementedError

    def show(self, operands: list[Any]) -> str:
        return f"{self.name}({shown(operands)})"


def _kind(w: Writer, result: Term) -> str:
    return w.model.kind(result) if isinstance(result, Var) else "int"


def _reach(x: Bounds) -> int:
    return max(-x[0], x[1])


class Product(Operation):
    symbol = "*"

    def value(self, xs: list[Any]) -> Any:
        return xs[0] * xs[1]

    def bounds(self, xs: list[Bounds]) -> Bounds:
        corners = [x * y for x in xs[0] for y in xs[1]]
        return min(corners), max(corners)

    def write(self, w: Writer, xs: list[Any], result: Term) -> None:
        w.add(f"{_kind(w, result)}_times", *xs, result)


class Absolute(Operation):
    def value(self, xs: list[Any]) -> Any:
        return abs(xs[0])

    def bounds(self, xs: list[Bounds]) -> Bounds:
        return 0, _reach(xs[0])

    def write(self, w: Writer, xs: list[Any], result: Term) -> None:
        w.add(f"{_kind(w, result)}_abs", *xs, result)

    def show(self, operands: list[Any]) -> str:
        return f"abs({operands[0]})"


class Division(Operation):
    """Python's // or %, which round down. FlatZinc's round towards zero."""

    def __init__(self, symbol: str) -> None:
        self.symbol = symbol

    def value(self, xs: list[Any]) -> Any:
        return divmod(xs[0], xs[1])[self.symbol == "%"]

    def bounds(self, xs: list[Bounds]) -> Bounds:
        return _division_bounds(*xs)[self.symbol == "%"]

    def write(self, w: Writer, xs: list[Any], result: Term) -> None:
        x, y = xs
        dividend, divisor = map(w.bounds, xs)
        if dividend[0] >= 0 and divisor[0] >= 0:
            w.add("int_mod" if self.symbol == "%" else "int_div", x, y, result)
            return
        quotient, remainder = _division_bounds(dividend, divisor)
        q = w.new_int(*quotient, "a quotient") if self.symbol == "%" else result
        r = result if self.symbol == "%" else w.new_int(*remainder, "a remainder")
        w.add("int_ne", y, 0)
        for sign, possible in ((1, divisor[1] > 0), (-1, divisor[0] < 0)):
            if possible:  # The remainder has the sign of y, and is smaller.
                when = w.reified("int_lin_le", [-sign], [y], -1)
                w.add("bool_clause", [w.reified("int_lin_le", [-sign], [r], 0)], [when])
                w.add("bool_clause", [w.reified("int_lin_le", [sign, -sign], [r, y], -1)], [when])
        if isinstance(y, Var):
            whole = w.total([1, -1], [x, r], 0, "a multiple of a divisor")
            w.add("int_times", y, q, whole)
        else:
            w.add("int_lin_eq", [y, 1, -1], [q, r, x], 0)


def _division_bounds(x: Bounds, y: Bounds) -> tuple[Bounds, Bounds]:
    divisors = [it for it in (*y, -1, 1) if it and y[0] <= it <= y[1]]
    corners = [a // b for a in x for b in divisors] or [0]
    return (min(corners), max(corners)), (min(y[0] + 1, 0), max(y[1] - 1, 0))


class Power(Operation):
    symbol = "**"

    def value(self, xs: list[Any]) -> Any:
        if xs[1] < 0:
            raise ValueError(f"an exponent is {xs[1]} in this solution")
        return xs[0] ** xs[1]

    def bounds(self, xs: list[Bounds]) -> Bounds:
        base, (least, greatest) = xs
        top = max(_reach(base), 1) ** min(max(greatest, 0), LIMIT.bit_length())
        is_even = least == greatest and least % 2 == 0
        return 0 if base[0] >= 0 or is_even else -top, top

    def write(self, w: Writer, xs: list[Any], result: Term) -> None:
        if w.bounds(xs[1])[0] < 0:
            w.add("int_le", 0, xs[1])
        w.add("int_pow", *xs, result)


class FloatOperator(Operation):
    def __init__(self, symbol: str, native: str, function: Callable[[float, float], float]) -> None:
        self.symbol, self.native, self.function = symbol, native, function

    def value(self, xs: list[Any]) -> Any:
        return self.function(*xs)

    def write(self, w: Writer, xs: list[Any], result: Term) -> None:
        w.add(self.native, *xs, result)


class Elementary(Operation):
    """A function of one float, under NumPy's name for it."""

    def __init__(self, name: str) -> None:
        self.name = name

    def value(self, xs: list[Any]) -> Any:
        low, high = CLOSED_DOMAINS.get(self.name, (-math.inf, math.inf))
        inside = min(max(xs[0], low), high)
        x = inside if abs(inside - xs[0]) <= Options.float_tolerance else xs[0]
        return getattr(math, self.name.replace("arc", "a"))(x)

    def write(self, w: Writer, xs: list[Any], result: Term) -> None:
        native = "ln" if self.name == "log" else self.name.replace("arc", "a")
        w.add(f"float_{native}", *xs, result)

    def show(self, operands: list[Any]) -> str:
        return f"{self.name}({operands[0]})"


class Extreme(Operation):
    def __init__(self, name: str) -> None:
        self.name = name

    def value(self, xs: list[Any]) -> Any:
        return max(xs) if self.name == "maximum" else min(xs)

    def bounds(self, xs: list[Bounds]) -> Bounds:
        return self.value([it[0] for it in xs]), self.value([it[1] for it in xs])

    def write(self, w: Writer, xs: list[Any], result: Term) -> None:
        w.add(f"array_{_kind(w, result)}_{self.name}", result, xs)


class PlaceOfExtreme(Operation):
    def __init__(self, name: str) -> None:
        self.name = name

    def value(self, xs: list[Any]) -> Any:
        return xs.index(max(xs) if self.name == "arg_max" else min(xs))

    def bounds(self, xs: list[Bounds]) -> Bounds:
        return 0, len(xs) - 1

    def write(self, w: Writer, xs: list[Any], result: Term) -> None:
        w.add(f"sugar_{self.name}", xs, 0, result)


class Element(Operation):
    """The operands are an index for each axis, and then the entries, row by row."""

    def __init__(self, axes: list[range]) -> None:
        self.axes, self.indices = axes, len(axes)

    def _strides(self) -> list[int]:
        return [math.prod(map(len, self.axes[i + 1 :])) for i in range(self.indices)]

    def value(self, xs: list[Any]) -> Any:
        places = [x - axis.start for x, axis in zip(xs, self.axes, strict=False)]
        for place, axis in zip(places, self.axes, strict=True):
            if not 0 <= place < len(axis):
                raise IndexError(f"an index is {place} in this solution, not in 0..{len(axis) - 1}")
        return xs[self.indices + sum(map(operator.mul, places, self._strides()))]

    def bounds(self, xs: list[Bounds]) -> Bounds:
        return min(it[0] for it in xs[self.indices :]), max(it[1] for it in xs[self.indices :])

    def write(self, w: Writer, xs: list[Any], result: Term) -> None:
        indices, entries = xs[: self.indices], xs[self.indices :]
        axes = [IntSet([(axis[0], axis[-1])]) for axis in self.axes]
        is_constant = not any(isinstance(it, Var) for it in entries)
        if _kind(w, result) == "float":
            name = "array_float_element" if is_constant else "array_var_float_element"
            w.add(name, self._position(w, indices, axes), entries, result)
        elif len(axes) == 1:
            w.add("sugar_int_element", indices[0], self.axes[0].start, entries, result)
        elif len(axes) == 2 and is_constant:
            w.add("sugar_matrix_element", *indices, *axes, entries, result)
        else:
            w.add("array_var_int_element", self._position(w, indices, axes), entries, result)

    def _position(self, w: Writer, indices: list[Term], axes: list[IntSet]) -> Var:
        """Among the entries, from 1."""
        for index, axis in zip(indices, axes, strict=True):
            w.add("set_in", index, axis)
        strides = self._strides()
        position = w.new_int(1, math.prod(map(len, self.axes)), "an index")
        first = sum(stride * axis.start for stride, axis in zip(strides, self.axes, strict=True))
        w.add("int_lin_eq", [*strides, -1], [*indices, position], first - 1)
        return position

    def show(self, operands: list[Any]) -> str:
        indices = (str(x - axis.start) for x, axis in zip(operands, self.axes, strict=False))
        return f"element({shown(operands[self.indices :])}, {', '.join(indices)})"


class StageElement(Operation):
    def __init__(self, values: list[int], stages: list[int]) -> None:
        self.values, self.stages = values, stages

    def value(self, xs: list[Any]) -> Any:
        return self.values[bisect_right(self.stages, xs[0])]

    def bounds(self, xs: list[Bounds]) -> Bounds:
        return min(self.values), max(self.values)

    def write(self, w: Writer, xs: list[Any], result: Term) -> None:
        w.add("sugar_stage_element", self.values, self.stages, *xs, result)

    def show(self, operands: list[Any]) -> str:
        return f"stage_element({shown(self.values)}, {shown(self.stages)}, {operands[0]})"


class Occurrence(Operation):
    def __init__(self, values: IntSet) -> None:
        self.values = values

    def value(self, xs: list[Any]) -> Any:
        return sum(x in self.values for x in xs)

    def bounds(self, xs: list[Bounds]) -> Bounds:
        return 0, len(xs)

    def write(self, w: Writer, xs: list[Any], result: Term) -> None:
        w.add("fzn_among", result, xs, self.values)

    def show(self, operands: list[Any]) -> str:
        return f"occur({shown(self.values)}, {shown(operands)})"


class DistinctValues(Operation):
    name = "nvalue"

    def value(self, xs: list[Any]) -> Any:
        return len(set(xs))

    def bounds(self, xs: list[Bounds]) -> Bounds:
        return 1, len(xs)

    def write(self, w: Writer, xs: list[Any], result: Term) -> None:
        w.add("fzn_nvalue", result, xs)
