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

    def solution(self, values: Sequence[int | bool | IntSet]) -> str:
        """The values are those of the output variables, in order."""
        return self._template % tuple(values if self._integers_only else map(_text, values))


def _text(value: int | bool | IntSet) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int):
        return str(value)
    if len(value.ranges) == 1:
        return "{}..{}".format(*value.ranges[0])
    return "{" + ",".join(map(str, value)) + "}"


def statistics(figures: Mapping[str, int | float]) -> str:
    texts = {name: f"{it:.3f}" if isinstance(it, float) else it for name, it in figures.items()}
    return (
        "".join(f"%%%mzn-stat: {name}={it}\n" for name, it in texts.items()) + "%%%mzn-stat-end\n"
    )
