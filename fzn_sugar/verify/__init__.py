"""Check a solution against the model, by the plain definitions of its constraints.

Nothing here is shared with the propagators, so that one mistake cannot hide in both.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Constraint, Scalar, Value, Var
from fzn_sugar.verify.registry import TOLERANCE, holds

__all__ = ["complete_results", "holds", "violations"]


def violations(
    model: Model, values: Sequence[Any], tolerance: float = TOLERANCE
) -> list[Constraint]:
    """The domains and constraints that the values, indexed by `Var.index`, break."""

    def is_broken(constraint: Constraint) -> bool:
        return not holds(constraint.name, _ground(constraint.arguments, values), tolerance)

    domains = (_domain(model, Var(index)) for index in range(model.variable_count()))
    return [*filter(is_broken, domains), *filter(is_broken, model.constraints())]


def complete_results(
    model: Model, values: list[Any], calls: Iterable[int], tolerance: float = TOLERANCE
) -> None:
    """Give the results of reified calls their true values, which the solver had no need of."""
    for call in map(model.constraint, calls):
        *operands, result = call.arguments
        assert isinstance(result, Var)
        operands = _ground(operands, values)
        # With floats both values may be right, and then the solver's own stays.
        may_stay = "float" in call.name and call.name.endswith("_reif")
        if not (may_stay and holds(call.name, [*operands, values[result.index]], tolerance)):
            values[result.index] = holds(call.name, [*operands, True], tolerance)


def _ground(arguments: list[Value], values: Sequence[Any]) -> list[Value]:
    def scalar(item: Scalar) -> Scalar:
        return values[item.index] if isinstance(item, Var) else item

    return [list(map(scalar, it)) if isinstance(it, list) else scalar(it) for it in arguments]


def _domain(model: Model, variable: Var) -> Constraint:
    if model.kind(variable) == "float":
        return Constraint("float_in", [variable, *model.float_bounds(variable)])
    name = "set_subset" if model.kind(variable) == "set" else "set_in"
    return Constraint(name, [variable, model.domain(variable)])
