"""SUGAR's simplification of `sum(a * x) relation right`, whatever the variables are."""

from math import gcd

from fzn_sugar.light_typing import TypeVar

Key = TypeVar("Key")

LE, EQ, NE = "<=", "==", "!="


def simplify(
    coefficients: dict[Key, int], relation: str, right: int
) -> bool | tuple[dict[Key, int], int]:
    """Drop the zeros and divide by the common factor, rounding exactly; or decide the constraint.

    So one variable is left with the coefficient 1 or -1, and so are two with opposite coefficients.
    """
    factor = gcd(*coefficients.values())
    if factor == 0:
        return right >= 0 if relation == LE else (right == 0) == (relation == EQ)
    if relation != LE and right % factor:
        return relation == NE
    if factor == 1 and 0 not in coefficients.values():
        return coefficients, right
    return {key: a // factor for key, a in coefficients.items() if a}, right // factor
