"""Functions of integers. Where a function is undefined, its constraint is false."""

from fzn_sugar.verify.registry import defines


@defines("int_plus")
def plus(x: int, y: int, z: int) -> bool:
    return x + y == z


@defines("int_minus")
def minus(x: int, y: int, z: int) -> bool:
    return x - y == z


@defines("int_negate")
def negate(x: int, y: int) -> bool:
    return -x == y


@defines("int_abs")
def absolute(x: int, y: int) -> bool:
    return abs(x) == y


@defines("int_times")
def times(x: int, y: int, z: int) -> bool:
    return x * y == z


def _truncated(x: int, y: int) -> int:
    """The quotient, rounded towards zero."""
    return abs(x) // abs(y) * (1 if (x < 0) == (y < 0) else -1)


@defines("int_div")
def quotient(x: int, y: int, z: int) -> bool:
    return y != 0 and _truncated(x, y) == z


@defines("int_mod")
def remainder(x: int, y: int, z: int) -> bool:
    return y != 0 and x - y * _truncated(x, y) == z


@defines("int_pow", "int_pow_fixed")
def power(x: int, y: int, z: int) -> bool:
    """A negative exponent gives 1 div the positive power."""
    if abs(x) > 1 and abs(y) > abs(z).bit_length():
        return y < 0 and z == 0  # The positive power exceeds z, and may be too large to compute.
    positive: int = x ** abs(y)
    return positive == z if y >= 0 else quotient(1, positive, z)


@defines("array_int_maximum")
def maximum(m: int, xs: list[int]) -> bool:
    return m == max(xs, default=None)


@defines("array_int_minimum")
def minimum(m: int, xs: list[int]) -> bool:
    return m == min(xs, default=None)


@defines("int_max")
def larger(x: int, y: int, z: int) -> bool:
    return max(x, y) == z


@defines("int_min")
def smaller(x: int, y: int, z: int) -> bool:
    return min(x, y) == z
