"""Float constants that fold as the decimals that were written.

The solver reads 0.1 as a tenth. Folded in binary, f - 0.1 >= 0.2 would exclude f == 0.3.
"""

import operator
from collections.abc import Callable
from decimal import Context, Decimal
from typing import Any

SHORT = 16  # A longer text is a number that has already been rounded, such as 1 / 3.
_EXACT = Context(prec=40, traps=[])


def _folding(binary: Any, decimal: Any, swap: bool = False) -> Callable[[float, float], "Written"]:
    harmless = (0, 1, -1) if binary is operator.mul else (0,)

    def method(self: float, other: float) -> "Written":
        x, y = (float(other), float(self)) if swap else (float(self), float(other))
        if x not in harmless and y not in harmless:
            first, second = repr(x), repr(y)
            if max(len(first), len(second)) <= SHORT:
                return Written(decimal(Decimal(first), Decimal(second)))
        return Written(binary(x, y))

    return method


class Written(float):
    __slots__ = ()

    __add__ = __radd__ = _folding(operator.add, _EXACT.add)
    __mul__ = __rmul__ = _folding(operator.mul, _EXACT.multiply)
    __sub__ = _folding(operator.sub, _EXACT.subtract)
    __rsub__ = _folding(operator.sub, _EXACT.subtract, swap=True)
