"""Calls from FlatZinc that was compiled for another solver: rewritten, or refused with a remedy."""

from typing import Any

from fzn_sugar.constraints.catalogue import forms_of
from fzn_sugar.flatzinc.old_names import OLD_NAMES, Call, Helpers
from fzn_sugar.model.model import Model
from fzn_sugar.model.signatures import fits, type_name
from fzn_sugar.model.values import Constraint, ModelError

RECOMPILE = (
    "Compile the model for this solver: minizinc --solver sugar --compile model.mzn data.dzn"
)
OWNERS = {
    "gecode": "Gecode",
    "chuffed": "Chuffed",
    "ortools": "OR-Tools",
    "geas": "Geas",
    "choco": "Choco",
    "jacop": "JaCoP",
    "huub": "Huub",
    "pumpkin": "Pumpkin",
    "yuck": "Yuck",
    "sicstus": "SICStus",
}


def adopt(model: Model, names: list[str]) -> None:
    """Those of the names that are unknown here too are left for the loader to refuse."""
    foreign = {name for name in names if _split(name) or _refusal(name)}
    for index in model.calls_named(foreign):
        call = model.constraint(index)
        try:
            first, *others = _rewritten(model, call) or [("bool_eq", True, True)]
        except ModelError as error:
            raise ModelError(f"{call.name} {error.cause}", call.line, call.column) from None
        model.replace(index, call._replace(name=first[0], arguments=list(first[1:])))
        for name, *arguments in others:
            if model.origins is not None:
                notes = model.origins.annotations
                notes[model.constraint_count()] = notes.get(index, [])
            model.add(call._replace(name=name, arguments=arguments))


def _refusal(name: str) -> str | None:
    if "blackbox" in name:
        return "is a black-box propagator, which runs code from outside, and is not supported"
    owner = OWNERS.get(name.removeprefix("fzn_").partition("_")[0])
    return owner and f"is private to {owner}. {RECOMPILE}"


def _split(name: str) -> tuple[str, str] | None:
    """An old name, and the suffix of a reified form if it has one."""
    name = name.removeprefix("fzn_")
    for suffix in "", "_reif", "_imp":
        if name.endswith(suffix) and name.removesuffix(suffix) in OLD_NAMES:
            return name.removesuffix(suffix), suffix
    return None


def _rewritten(model: Model, call: Constraint) -> list[Call]:
    parts = _split(call.name)
    if parts is None:
        raise ModelError(str(_refusal(call.name)))
    (signature, meaning), suffix, helpers = OLD_NAMES[parts[0]], parts[1], Helpers(model)
    _check(model, call.arguments, signature + ["lit"] * bool(suffix))
    calls = meaning(helpers, *call.arguments[: len(signature)])
    if suffix:
        calls = _reified(model, calls, suffix, call.arguments[-1])
    return calls + helpers.definitions


def _reified(model: Model, calls: list[Call], suffix: str, result: Any) -> list[Call]:
    if not all(forms_of(call[0] + suffix) for call in calls):
        raise ModelError(f"is not a constraint of this solver. {RECOMPILE}")
    literals = [result] if len(calls) == 1 else [model.new_bool() for _ in calls]
    parts = [(name + suffix, *rest, it) for (name, *rest), it in zip(calls, literals, strict=True)]
    return parts if len(calls) == 1 else [(f"array_bool_and{suffix}", literals, result), *parts]


def _check(model: Model, arguments: list[Any], signature: list[str]) -> None:
    if len(arguments) != len(signature):
        raise ModelError(f"takes {len(signature)} arguments, not {len(arguments)}. {RECOMPILE}")
    for place, (argument, word) in enumerate(zip(arguments, signature, strict=True), 1):
        if not fits(model, argument, word):
            raise ModelError(f"needs {type_name(word)} as argument {place}")
