"""Check a solution against the model, by the plain definitions of its constraints.

Nothing here is shared with the propagators, so that one mistake cannot hide in both.
"""

from collections.abc import Sequence

from fzn_sugar.flatzinc.model import Model
from fzn_sugar.flatzinc.values import Constraint, IntSet, Scalar, Value, Var
from fzn_sugar.verify.registry import holds

__all__ = ["holds", "violations"]


def violations(model: Model, values: Sequence[int | bool | IntSet]) -> list[Constraint]:
    """The domains and constraints that the values, indexed by `Var.index`, break."""

    def scalar(item: Scalar) -> Scalar:
        return values[item.index] if isinstance(item, Var) else item

    def ground(argument: Value) -> Value:
        return list(map(scalar, argument)) if isinstance(argument, list) else scalar(argument)

    def is_broken(constraint: Constraint) -> bool:
        return not holds(constraint.name, list(map(ground, constraint.arguments)))

    domains = (_domain(model, Var(index)) for index in range(model.variable_count()))
    return [*filter(is_broken, domains), *filter(is_broken, model.constraints())]


def _domain(model: Model, variable: Var) -> Constraint:
    name = "set_subset" if model.kind(variable) == "set" else "set_in"
    return Constraint(name, [variable, model.domain(variable)])
