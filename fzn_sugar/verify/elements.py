"""Looking up an array at a variable index. An index outside the array makes it false."""

from fzn_sugar.verify.registry import defines

KINDS = ("int", "bool", "set")


@defines("sugar_int_element", "sugar_bool_element")
def element_from(index: int, first: int, xs: list[object], value: object) -> bool:
    return 0 <= index - first < len(xs) and xs[index - first] == value


@defines(*(f"array_{kind}_element" for kind in KINDS))
@defines(*(f"array_var_{kind}_element" for kind in KINDS))
@defines(*(f"array_var_{kind}_element_nonshifted" for kind in KINDS))
def element(index: int, xs: list[object], value: object) -> bool:
    """An array in FlatZinc always starts at 1."""
    return element_from(index, 1, xs, value)


@defines("sugar_stage_element")
def stage_element(values: list[int], stages: list[int], index: int, value: int) -> bool:
    return values[sum(start <= index for start in stages)] == value
