"""Solutions and statistics, as the text that MiniZinc reads."""

from collections.abc import Mapping, Sequence

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import IntSet, Scalar, Var

COMPLETE = "==========\n"
UNSATISFIABLE = "=====UNSATISFIABLE=====\n"
UNKNOWN = "=====UNKNOWN=====\n"
UNBOUNDED = "=====UNBOUNDED=====\n"


class Printer:
    def __init__(self, model: Model) -> None:
        kinds = []

        def slot(item: Scalar) -> str:
            if not isinstance(item, Var):
                return _text(item)
            kinds.append(model.kind(item))
            return "%s"

        lines = []
        for name, value, dimensions in model.outputs:
            if isinstance(value, list):
                ranges = "".join(f"{low}..{high}, " for low, high in dimensions)
                text = f"array{len(dimensions)}d({ranges}[{', '.join(map(slot, value))}])"
            else:
                text = slot(value)
            lines.append(f"{name.replace('%', '%%')} = {text};\n")
        self._template = "".join(lines) + "----------\n"
        self._integers_only = set(kinds) <= {"int"}

    def solution(self, values: Sequence[int | bool | float | IntSet]) -> str:
        """The values are those of the output variables, in order."""
        return self._template % tuple(values if self._integers_only else map(_text, values))


def _text(value: int | bool | float | IntSet) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int):
        return str(value)
    if isinstance(value, float):
        return repr(value + 0.0).replace("inf", "infinity")  # The sum turns -0.0 into 0.0.
    if len(value.ranges) == 1:
        return "{}..{}".format(*value.ranges[0])
    return "{" + ",".join(map(str, value)) + "}"


def statistics(figures: Mapping[str, int | float]) -> str:
    lines = [f"%%%mzn-stat: {name}={_figure(name, it)}\n" for name, it in figures.items()]
    return "".join(lines) + "%%%mzn-stat-end\n"


def _figure(name: str, value: int | float) -> str:
    if not isinstance(value, float):
        return str(value)
    return f"{value:.3f}" if name.endswith(("Time", "Mem")) else _text(value)
