"""Which floats follow from the others, and in what order.

A flattened model has a float for every subexpression. An equation defines its last unknown, if it
may define that one. Whenever none does, one more float is taken as free.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple


class Equation(NamedTuple):
    floats: Collection[int]
    definable: Collection[int]


def order_definitions(equations: Sequence[Equation], last: Collection[int]) -> dict[int, int]:
    """The float that each defining equation gives, by its index, in an order of evaluation.

    The floats in `last` are free only if the others leave them unknown.
    """
    uses: dict[int, list[int]] = {}
    for index, equation in enumerate(equations):
        for x in equation.floats:
            uses.setdefault(x, []).append(index)
    definable = {x for equation in equations for x in equation.definable}
    unknowns = [set(equation.floats) for equation in equations]
    known: set[int] = set()
    defined: dict[int, int] = {}

    def define(index: int) -> list[int]:
        (x,) = unknowns[index]
        if x in known or x not in equations[index].definable:
            return []
        known.add(x)
        defined[index] = x
        return [x]

    def spread(fresh: list[int]) -> None:
        for x in fresh:
            for index in uses[x]:
                unknowns[index].remove(x)
                if len(unknowns[index]) == 1:
                    fresh += define(index)

    spread([x for index, it in enumerate(unknowns) if len(it) == 1 for x in define(index)])
    for x in sorted(uses, key=lambda x: (x in definable, x in last, x)):
        if x not in known:
            known.add(x)
            spread([x])
    return defined
