"""Taking the calls that are instructions to the solver out of a model."""

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import ASSUME, Annotation, Constraint, ModelError, Scalar, Var


def extract(model: Model, prefix: str) -> tuple[Model, list[Constraint]]:
    """A copy without the calls whose names start so, and those calls."""
    calls = {i: it for i, it in enumerate(model.constraints()) if it.name.startswith(prefix)}
    rest = model.without(set(calls))
    if (origins := model.origins) is not None:
        kept = (i for i in range(model.constraint_count()) if i not in calls)
        moved = {old: new for new, old in enumerate(kept)}
        rest.origins = origins._replace(
            annotations={moved[i]: it for i, it in origins.annotations.items() if i in moved},
            domains={moved[i]: it for i, it in origins.domains.items()},
        )
    return rest, list(calls.values())


def kind_of(model: Model, value: object) -> str:
    """Of a variable or a constant, in the words of `Model.kind`."""
    if isinstance(value, Var):
        return model.kind(value)
    return type(value).__name__.replace("IntSet", "set")


def wrong_arguments(call: Constraint | Annotation) -> ModelError:
    return ModelError(f"wrong arguments for {call.name}", call.line, call.column)


def assumed(model: Model) -> tuple[Model, dict[int, str]]:
    """The model with a call for each Boolean of `fzn_assume`, and their names by those calls."""
    rest, calls = extract(model, ASSUME)
    names, assumptions = model.origins.names if model.origins else {}, {}
    for literal in dict.fromkeys(it for call in calls for it in _literals(model, call)):
        index = rest.constraint_count()
        assumptions[index] = names[literal.index] if isinstance(literal, Var) else "false"
        rest.add(Constraint("bool_eq", [literal, True]))
        if rest.origins is not None:
            rest.origins.annotations[index] = [Annotation("mzn_constraint_name", ("assumption",))]
    return rest, assumptions


def _literals(model: Model, call: Constraint) -> list[Scalar]:
    match call.arguments:
        case [list(items)] if call.name == ASSUME:
            if all(kind_of(model, it) == "bool" for it in items):
                return [item for item in items if item is not True]
    raise wrong_arguments(call)
