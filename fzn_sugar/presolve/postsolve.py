"""The way back: from a solution of the presolved model to one of the model as it was read.

What is printed, searched or optimised is never taken out, so only --verify needs it.
"""

from fzn_sugar.light_typing import Any
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Constraint
from fzn_sugar.presolve.functions import evaluate
from fzn_sugar.presolve.rows import Row


class Postsolve:
    def __init__(self, original: Model, definitions: list[tuple[int, Row | Constraint]]) -> None:
        """A definition rests only on later ones."""
        self.original, self.definitions = original, definitions

    def restore(self, values: list[Any]) -> list[Any]:
        """Both lists have a value for every variable."""
        values = values.copy()
        for x, definition in reversed(self.definitions):
            if isinstance(definition, Row):
                values[x] = type(values[x])(_solve(definition, x, values))
            else:
                values[x] = evaluate(definition, values)
        return values[: self.original.variable_count()]


def _solve(row: Row, x: int, values: list[Any]) -> int:
    """For the result of a row, or else for a variable of weight ±1 in an equation."""
    rest: int = sum([a * values[y] for y, a in row.weights.items() if y != x])
    return row.holds_at(rest) if x == row.result else (row.right - rest) * row.weights[x]
