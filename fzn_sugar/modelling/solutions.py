"""What a search gives: the values of the variables, and how the search stood."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, overload

from fzn_sugar.modelling.algebra import Constraint, Global, Operand, as_operand
from fzn_sugar.modelling.checks import is_collection
from fzn_sugar.modelling.nodes import Node, Variable, inner_first
from fzn_sugar.modelling.reals import FloatExpression
from fzn_sugar.modelling.scheduling import Task

SHOWN = 20


class Legend(NamedTuple):
    """Whose the values are. It holds no variable, so a solution is pickled without its problem."""

    lineages: list[bytes]
    names: list[str]  # Of the first few.

    @staticmethod
    def of(variables: list[Variable]) -> "Legend":
        return Legend([x._lineage for x in variables], [x.name for x in variables[:SHOWN]])


class Solution:
    """The values of a problem's variables, read as solution[x]."""

    objective: int | float | None
    """The objective's value, after `minimize` and `maximize`."""

    bound: int | float | None
    """No solution has a better objective than this. None if nothing is known."""

    optimal: bool
    """Whether it is proven that no solution has a better objective."""

    statistics: dict[str, int | float]
    """Those of the search so far, under the names that the command's -s gives them."""

    __iter__ = None

    def __init__(self, legend: Legend, values: list[Any], objective: int | float | None) -> None:
        self._legend, self._values, self.objective = legend, values, objective
        self.bound, self.optimal, self.statistics = None, False, {}

    @overload
    def __getitem__(self, item: Constraint) -> bool: ...
    @overload
    def __getitem__(self, item: Operand) -> int: ...
    @overload
    def __getitem__(self, item: FloatExpression) -> float: ...
    @overload
    def __getitem__(self, item: Task) -> range | None: ...
    @overload
    def __getitem__(self, item: Mapping[Any, Any]) -> Any: ...
    @overload
    def __getitem__(self, item: Iterable[Any]) -> list[Any]: ...

    def __getitem__(self, item: Any) -> Any:
        """The value of an expression, the times of a task, or a list of those of a sequence."""
        if isinstance(item, Variable):
            return self._read(item)
        if isinstance(item, Node):
            return self._evaluate(item)
        if isinstance(item, Task):
            return range(self[item.start], self[item.end]) if self[item.present] else None
        if isinstance(item, Mapping) and not all(isinstance(key, Node) for key in item):
            return {key: self[it] for key, it in item.items()}
        if is_collection(item):
            return [self[it] for it in item]
        return item if isinstance(item, float) else as_operand(item)

    def _has(self, x: Variable) -> bool:
        return x._place < len(self._values) and self._legend.lineages[x._place] == x._lineage

    def _read(self, x: Variable) -> Any:
        if not self._has(x):
            raise ValueError(f"{x} belongs to another problem, or is newer than this solution")
        return self._values[x._place]

    def _evaluate(self, root: Node) -> Any:
        known: dict[Node, Any] = {}

        def value(item: Any) -> Any:
            if isinstance(item, Variable):
                return self._read(item)
            if isinstance(item, list):
                return list(map(value, item))
            return known[item] if isinstance(item, Node) else item

        for node in inner_first([root]):
            if isinstance(node, Global):
                from fzn_sugar.verify import holds

                known[node] = holds(node.native, value(node.arguments))
            else:
                known[node] = node._value(value(list(node._parts())))
        is_number = not isinstance(root, Constraint) and isinstance(known[root], bool)
        return int(known[root]) if is_number else known[root]

    def __repr__(self) -> str:
        pairs = zip(self._legend.names, self._values, strict=False)
        parts = [f"{name}={value}" for name, value in pairs] + ["..."] * (len(self._values) > SHOWN)
        if self.objective is not None:
            parts += [f"objective={self.objective}", f"optimal={self.optimal}"]
        return f"Solution({', '.join(parts)})"
