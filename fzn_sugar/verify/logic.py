"""Boolean connectives. With its result left out, a connective must be true."""

from fzn_sugar.verify.registry import defines


@defines("bool2int")
def as_integer(x: bool, y: int) -> bool:
    return int(x) == y


@defines("bool_not")
def negation(x: bool, y: bool) -> bool:
    return x != y


@defines("bool_and")
def both(x: bool, y: bool, result: bool = True) -> bool:
    return (x and y) == result


@defines("bool_or")
def either(x: bool, y: bool, result: bool = True) -> bool:
    return (x or y) == result


@defines("bool_xor")
def just_one(x: bool, y: bool, result: bool = True) -> bool:
    return (x != y) == result


@defines("array_bool_and")
def conjunction(xs: list[bool], result: bool = True) -> bool:
    return all(xs) == result


@defines("array_bool_or")
def disjunction(xs: list[bool], result: bool = True) -> bool:
    return any(xs) == result


@defines("array_bool_xor")
def odd_parity(xs: list[bool], result: bool = True) -> bool:
    return (sum(xs) % 2 == 1) == result


@defines("bool_clause")
def clause(positive: list[bool], negative: list[bool]) -> bool:
    return any(positive) or not all(negative)
