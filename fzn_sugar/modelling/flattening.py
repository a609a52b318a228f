"""From nested expressions and constraints to hidden variables and flat calls in a model."""

from collections.abc import Iterable
from typing import Any

from fzn_sugar.constraints.catalogue import forms_of
from fzn_sugar.constraints.simplify import EQ, LE, NE, simplify
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import LIMIT, Var
from fzn_sugar.modelling.algebra import (
    RELATIONS,
    Comparison,
    Constraint,
    Function,
    Global,
    Junction,
    Negation,
    Sum,
)
from fzn_sugar.modelling.checks import finite, in_range
from fzn_sugar.modelling.conditions import FALSE_C, TRUE_C
from fzn_sugar.modelling.nodes import Linear, Node, Variable, inner_first
from fzn_sugar.modelling.reals import FloatComparison, FloatExpression, FloatFunction, FloatSum
from fzn_sugar.modelling.rows import Row
from fzn_sugar.modelling.variables import BoolVar, IntVar
from fzn_sugar.modelling.writer import Literal, Term, Writer

SUFFIXES = {EQ: "eq", NE: "ne", LE: "le", "<": "lt"}
HEAVY = 2**60  # With weights of less in all, a sum surely fits the engine's 128 bits.
FAR = 1e150  # The greatest size of a float coefficient.


class NegativeSize(ValueError):
    pass


class Flattening(Writer):
    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.facts: list[tuple[Var, int, int]] = []  # Bounds that are required outright.
        self.refuted = False  # Whether something false has been required.
        self.doubtful = False  # Whether an engine might refuse a call.

    # Constraints that must hold.

    def require(self, constraint: Constraint) -> None:
        if row := Row(constraint):
            row.write(self.model, self, None)
        elif isinstance(constraint, Comparison):
            self._require_comparison(constraint)
        elif isinstance(constraint, Junction) and constraint.symbol == "|":
            self._clause(constraint._parts())
        else:
            self._require_all(constraint)

    def _require_all(self, constraint: Constraint) -> None:
        pending, seen = [constraint], set()
        while pending:
            item = pending.pop()
            inner, holds = (item.part, False) if isinstance(item, Negation) else (item, True)
            if isinstance(item, Comparison):
                self.require(item)
            elif isinstance(item, Global):
                self.add(item.native, *self._arguments(item))
            elif not isinstance(inner, Junction):
                self._clause([item])
            elif (id(inner), holds) not in seen:
                seen.add((id(inner), holds))
                parts = inner._parts() if holds else [~it for it in inner._parts()]
                if (inner.symbol == "&") == holds:
                    pending += reversed(parts)
                else:
                    self._clause(parts)

    def _clause(self, parts: Iterable[Constraint]) -> None:
        positive: list[Literal] = []
        negative: list[Literal] = []
        for part in parts:
            if isinstance(part, Negation):
                negative.append(self.literal(part.part))
            elif len(row := Row(part)) == 2 and part not in self.known:
                positive.append(self._reified_row(row))  # There are too many to remember.
            else:
                positive.append(self.literal(part))
        if not negative and not any(positive):
            self.refuted = True
        self.add("bool_clause", positive, negative)

    def _require_comparison(self, comparison: Comparison) -> None:
        if comparison.relation == EQ and self._is_definition(comparison):
            return
        call = self._comparison(comparison)
        if isinstance(call, bool):
            self._clause([TRUE_C if call else FALSE_C])
            return
        self.add(*call)
        if call[0] in ("int_eq", "int_le") and isinstance(call[1], Var) != isinstance(call[2], Var):
            name, x, y = call
            if isinstance(y, Var):
                self.facts.append((y, x, x if name == "int_eq" else LIMIT))
            else:
                self.facts.append((x, y if name == "int_eq" else -LIMIT, y))

    def _is_definition(self, comparison: Comparison) -> bool:
        """Flatten f(...) == y to one call, as a variable in between could hide holes."""
        if isinstance(comparison, FloatComparison):
            return False
        sides = comparison.left, comparison.right
        for function, other in (sides, sides[::-1]):
            if isinstance(function, Function) and function not in self.known:
                result = self.scalar(other)
                if function not in self.known:  # It may have been inside the other side.
                    self._define_function(function, result)
                    return True
        return False

    # Constraints as literals.

    def literal(self, constraint: Constraint) -> Literal:
        if isinstance(constraint, BoolVar):
            return constraint._variable
        is_flat = isinstance(constraint, Comparison) and not isinstance(constraint.left, Constraint)
        if is_flat and constraint not in self.known:
            self._define(constraint)
        literal: Literal = self._defined(constraint)
        return literal

    def _reified_row(self, row: Row) -> Var:
        literal = self.new_bool()
        row.write(self.model, self, literal)
        return literal

    def _comparison(self, comparison: Comparison) -> Any:
        """The name and the arguments of its call, or True or False."""
        left, right = comparison.left, comparison.right
        if isinstance(left, Constraint) and isinstance(right, Constraint):
            if comparison.relation in (EQ, NE):
                name = f"bool_{SUFFIXES[comparison.relation]}"
                return name, self.literal(left), self.literal(right)
        weights, relation, right = comparison.normal_form()
        if isinstance(comparison, FloatComparison):
            if not weights:
                return RELATIONS[relation](0, right)
            return f"float_lin_{SUFFIXES[relation]}", *self._float_row(weights, right)
        reduced = simplify(weights, relation, right)
        if isinstance(reduced, bool):
            return reduced
        weights, right = reduced
        factors, xs = self._row(weights)
        if len(xs) == 1:
            pair = (xs[0], right) if factors[0] > 0 else (-right, xs[0])
            return f"int_{SUFFIXES[relation]}", *pair
        return f"int_lin_{SUFFIXES[relation]}", factors, xs, right

    def _arguments(self, constraint: Global) -> list[Any]:
        kinds = forms_of(constraint.native)[len(constraint.arguments)][0]
        flat: dict[int, Term] = {}

        def argument(item: Any, kind: str) -> Any:
            if not isinstance(item, Node):
                return item
            if kind.startswith("lit"):
                return self.literal(item)  # type: ignore[arg-type]
            if id(item) not in flat:
                flat[id(item)] = self.scalar(item)
            return flat[id(item)]

        for size in () if self.trusts else constraint.sizes:
            if self.bounds(argument(size, "var"))[0] < 0:
                raise NegativeSize(f"{constraint.name}: {size} is a size, and can be negative")
        return [
            [argument(item, kind) for item in it] if isinstance(it, list) else argument(it, kind)
            for it, kind in zip(constraint.arguments, kinds, strict=True)
        ]

    # Expressions.

    def scalar(self, expression: Any) -> Term:
        """A variable or a constant that equals an integer expression."""
        if type(expression) is IntVar:
            return expression._variable
        if isinstance(expression, int):
            return in_range(int(expression))
        if isinstance(expression, Sum):
            return self.total(*self._row(expression.weights()), expression.constant, expression)
        if isinstance(expression, BoolVar):
            return self.number(expression._variable)
        term: Term = self._defined(expression)
        return self.number(term) if isinstance(expression, Constraint) else term  # type: ignore[arg-type]

    def float_scalar(self, expression: Any) -> Any:
        if isinstance(expression, float):
            return expression
        if not isinstance(expression, FloatExpression):
            return self.real(self.scalar(expression))
        if not isinstance(expression, FloatSum):
            is_variable = isinstance(expression, Variable)
            return expression._variable if is_variable else self._defined(expression)  # type: ignore[attr-defined]
        factors, xs, constant = self._float_row(expression.weights(), expression.constant)
        if not xs or (factors == [1] and not constant):
            return xs[0] if xs else constant
        total = self.new_float()
        self.add("float_lin_eq", [*factors, -1.0], [*xs, total], 0.0 - constant)
        return total

    def _row(self, weights: dict[Any, int]) -> tuple[list[int], list[Term]]:
        factors = list(weights.values())
        if sum(map(abs, factors)) >= HEAVY:
            self.doubtful = True
        return factors, [x._variable if type(x) is IntVar else self.scalar(x) for x in weights]

    def _float_row(self, weights: dict[Any, Any], number: Any) -> tuple[list[float], Any, float]:
        factors = list(map(float, weights.values()))
        for factor in factors:
            if not 1 / FAR <= abs(factor) <= FAR:
                raise OverflowError(f"the coefficient {factor} is out of range: 1e-150 to 1e150")
        return factors, list(map(self.float_scalar, weights)), finite(number, "a constant") + 0.0

    # Definitions. The parts of a node are defined before it, so none of these goes deep.

    def _defined(self, node: Node) -> Any:
        if node not in self.known:
            for inner in inner_first([node], self.known):
                if not isinstance(inner, Linear):
                    self._define(inner)
        return self.known[node]

    def _define(self, node: Node) -> None:
        if row := Row(node):
            self.known[node] = self._reified_row(row)
        elif isinstance(node, Comparison):
            call = self._comparison(node)
            self.known[node] = call if isinstance(call, bool) else self.reified(*call)
        elif isinstance(node, Function):
            self._define_function(node, None)
        elif isinstance(node, FloatFunction):
            split = node.operation.indices
            indices, rest = node.operands[:split], node.operands[split:]
            xs = [*map(self.scalar, indices), *map(self.float_scalar, rest)]
            self.known[node] = self.new_float()
            node.operation.write(self, xs, self.known[node])
        elif isinstance(node, Junction):
            literals = list(map(self.literal, node._parts()))
            self.known[node] = self.new_bool()
            name = "array_bool_and" if node.symbol == "&" else "array_bool_or"
            self.add(name, literals, self.known[node])
        elif isinstance(node, Negation):
            self.known[node] = self.opposite(self.literal(node.part))
        elif isinstance(node, Global):
            node.check_reified()
            self.known[node] = self.reified(node.native, *self._arguments(node))
        else:
            self.known[node] = node._value([])

    def _define_function(self, function: Function, result: Term | None) -> None:
        xs = list(map(self.scalar, function.operands))
        if result is None:
            result = self.new_int(*function.operation.bounds(list(map(self.bounds, xs))), function)
        self.known[function] = result
        function.operation.write(self, xs, result)

    def forget(self, count: int) -> None:
        """All the definitions but the first so many."""
        while len(self.known) > count:
            self.known.popitem()
