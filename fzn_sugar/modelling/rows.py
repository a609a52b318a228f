"""The linear comparisons that make up most of a large model, written straight into its words.

Whatever might simplify, overflow or define a function is declined, and `flattening.py` takes it.
"""

import cython
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.model.model import Call, Model
from cython.cimports.fzn_sugar.model.words import ARRAY, VARIABLE, Word, tag_of, tagged
from cython.cimports.libc.stdint import int32_t, int64_t

from fzn_sugar.light_typing import Any
from fzn_sugar.modelling.algebra import Comparison, Sum
from fzn_sugar.modelling.variables import IntVar

SMALL = cython.declare(int64_t, 1 << 31)  # Greater weights and constants are declined.
FEW = cython.declare(int32_t, 8)  # So many terms are searched for a variable that is repeated.
RECENT = cython.declare(int32_t, 4)
NAMES = {"==": "int_lin_eq", "!=": "int_lin_ne"} | dict.fromkeys(
    ("<", "<=", ">", ">="), "int_lin_le"
)


@cython.final
@cython.cclass
class Row:
    """The sum of weights times items, in a relation to the right side."""

    weights: Vec[int64_t]
    items: list[Any]
    right: int64_t
    name: str

    def __init__(self, comparison: Any) -> None:
        """It has no items if the comparison is declined."""
        self.items = []
        if type(comparison) is not Comparison:
            return
        relation: str = comparison.relation
        sign: int64_t = -1 if relation[0] == ">" else 1
        self.name, self.right = NAMES[relation], -1 if relation in ("<", ">") else 0
        is_read = self._add(comparison.left, sign) and self._add(comparison.right, -sign)
        if not is_read or self._may_simplify(relation):
            self.items = []

    def __len__(self) -> int:
        return len(self.items)

    def is_plain(self) -> bool:
        """Whether it is a row, and of integer variables only."""
        for item in self.items:
            if type(item) is not IntVar:
                return False
        return len(self.items) > 0

    @cython.cfunc
    def _add(self, side: Any, sign: int64_t) -> cython.bint:
        if type(side) is IntVar:
            self.items.append(side)
            self.weights.push(sign)
            return True
        constant: Any = side.constant if type(side) is Sum else side
        if type(constant) is not int or not -SMALL < constant < SMALL:
            return False
        self.right -= sign * cython.cast(int64_t, constant)
        if type(side) is Sum:
            terms: list[Any] = side.terms if type(side.terms) is list else [side.terms, 1]
            count: int32_t = side.count
            for i in range(0, count, 2):
                weight: Any = terms[i + 1]
                if not (weight and -SMALL < weight < SMALL):
                    return False
                self.items.append(terms[i])
                self.weights.push(sign * cython.cast(int64_t, weight))
        return True

    @cython.cfunc
    def _may_simplify(self, relation: str) -> cython.bint:
        count: int32_t = self.weights.size()
        has_unit: cython.bint = False
        for i in range(count):
            has_unit |= self.weights[i] == 1 or self.weights[i] == -1
            for j in range(i if count <= FEW else 0):
                if self.items[i] is self.items[j]:
                    return True
        return count < 2 or (relation == "==" and not has_unit)

    def write(self, model: Model, flattening: Any, literal: Any) -> None:
        """It holds; or, given a literal, it holds exactly when that is true."""
        xs = cython.declare(Vec[int64_t])
        for item in self.items:
            if type(item) is IntVar:
                xs.push(tagged(VARIABLE, item._variable.index))
            else:
                xs.push(model.encode(flattening.scalar(item)))
        weights, variables = self._weights_in(model), _array(model, xs)
        call = cython.declare(Call)
        call.line = call.column = call.consistency = 0
        call.name = model.predicate_number(self.name if literal is None else self.name + "_reif")
        call.first, call.count = model.words.size(), 3
        model.words.push(weights)
        model.words.push(variables)
        model.words.push(self.right)
        if literal is not None:
            model.words.push(tagged(VARIABLE, literal.index))
            call.count = 4
        model.add_call(call)

    @cython.cfunc
    def _weights_in(self, model: Model) -> Word:
        """The array of a recent call, if that is the same."""
        count: int32_t = self.weights.size()
        for i in range(max(model.calls.size() - RECENT, 0), model.calls.size()):
            word: Word = model.words[model.calls[i].first]
            if tag_of(word) == ARRAY and model.length(word) == count:
                same: int32_t = 0
                while same < count and model.item(word, same) == self.weights[same]:
                    same += 1
                if same == count:
                    return word
        return _array(model, self.weights)


@cython.cfunc
def _array(model: Model, items: Vec[int64_t]) -> Word:
    start = model.words.size()
    model.words.push(items.size())
    for item in items:
        model.words.push(item)
    return tagged(ARRAY, start)
