"""Choosing the equations whose divisibility is worth a propagator."""

from fzn_sugar.constraints.builder import Builder
from fzn_sugar.light_typing import Any

WIDE = 1000  # A variable with more values than this is not to be tried value by value.


def gather_equation(b: Builder, equation: tuple[dict[int, int], int, int]) -> None:
    """One with a wide variable: its weights by the positive view, a right side and a `when`."""
    if "equations" not in b.shared:
        b.shared["equations"] = []
        b.postponed.append(lambda: _post_lattice(b, b.shared.pop("equations")))
    b.shared["equations"].append(equation)


def _post_lattice(b: Builder, equations: list[Any]) -> None:
    views = {view for weights, _, _ in equations for view in weights}
    wide = {view for view in views if b.size(view) > WIDE}
    if not _has_multiples(equations, wide):
        return
    equations = _without_definitions(equations, wide)
    if _has_multiples(equations, wide):
        from fzn_sugar.propagators.lattice import Lattice

        Lattice(b.e, equations, wide)


def _has_multiples(equations: list[Any], wide: set[int]) -> bool:
    return any(abs(a) > 1 and view in wide for it in equations for view, a in it[0].items())


def _without_definitions(equations: list[Any], wide: set[int]) -> list[Any]:
    """An equation can always be met by a wide variable of weight 1 that no other has."""
    users: dict[int, set[int]] = {view: set() for view in wide}
    for i, (weights, _, _) in enumerate(equations):
        for view in wide.intersection(weights):
            users[view].add(i)
    kept, pending = dict(enumerate(equations)), list(wide)
    for view in pending:
        if len(users[view]) == 1 and abs(kept[i := min(users[view])][0][view]) == 1:
            for other in wide.intersection(kept.pop(i)[0]):
                users[other].remove(i)
                pending.append(other)
    return list(kept.values())
