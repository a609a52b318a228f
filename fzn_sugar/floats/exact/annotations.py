"""The annotations of the solve item, on the integers that have taken the place of their floats."""

from fzn_sugar.floats.exact.floats import Floats
from fzn_sugar.floats.exact.forms import Scaled, Table
from fzn_sugar.floats.exact.numerals import Inexact, steps_to
from fzn_sugar.light_typing import Any
from fzn_sugar.model.values import LIMIT, Annotation, Var, flat


def rewrite(f: Floats, term: Any) -> Any:
    """What cannot be rewritten stays as it is, and keeps its floats in the model."""
    if isinstance(term, list):
        return [rewrite(f, it) for it in term]
    if not isinstance(term, Annotation):
        return term
    arguments = list(map(flat, term.arguments))
    try:
        if term.name == "float_search" and len(arguments) in (4, 5):
            xs = _searched(f, _floats(f, arguments[0]), arguments[2])
            return term._replace(name="int_search", arguments=(xs, *arguments[2:]))
        if term.name == "sugar_shave" and len(arguments) == 1:
            return term._replace(arguments=(_ranks(f, _floats(f, arguments[0])),))
        if term.name == "warm_start" and len(arguments) == 2:
            _floats(f, arguments[0])
            return term._replace(arguments=_warm_start(f, *arguments))
    except (Inexact, OverflowError):
        return term
    return term._replace(arguments=tuple(rewrite(f, it) for it in term.arguments))


def _floats(f: Floats, items: Any) -> list[Var]:
    """The variables in a list of floats."""
    if not isinstance(items, list):
        raise Inexact
    for it in items:
        if not (f.model.kind(it) == "float" if isinstance(it, Var) else type(it) is float):
            raise Inexact
    return [it for it in items if isinstance(it, Var)]


def _searched(f: Floats, ys: list[Var], choice: Any) -> list[Any]:
    """Any choice but the input order compares the variables, which then need one unit."""
    if not (isinstance(choice, Annotation) and choice.name == "input_order"):
        return f.z.counts(list(map(f.scaled, ys)))[0]
    return _ranks(f, ys)


def _ranks(f: Floats, ys: list[Var]) -> list[Any]:
    """For each float, an integer that rises with it."""
    return [Var(it.x) if isinstance(it, Scaled) else f.tables.rank(it)[0] for it in map(f.form, ys)]


def _warm_start(f: Floats, items: list[Any], values: Any) -> tuple[list[Any], list[Any]]:
    """A value that its float cannot take moves to the nearest that it can."""
    if not isinstance(values, list) or len(values) != len(items):
        raise Inexact
    if any(type(it) not in (float, int) for it in values):
        raise Inexact
    xs, counts = [], []
    for y, value in zip(items, values, strict=True):
        form = f.form(y)
        if isinstance(form, Table):
            distances = {x: abs(it.value - value) for x, it in form.entries.items()}
            xs.append(Var(form.x))
            counts.append(min(distances, key=distances.__getitem__))
        elif (it := f.scaled(y)).unit:
            xs.append(Var(it.x))
            counts.append(max(-LIMIT, min(round(steps_to(value, it.unit, it.offset)), LIMIT)))
    return xs, counts
