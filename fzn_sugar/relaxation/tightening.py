"""Each row once, and in its tightest form: reduced by the root's bounds and by the gcd."""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec, clamp, floor_div, int128_t, wide
from cython.cimports.fzn_sugar.engine.terms import NONE
from cython.cimports.fzn_sugar.relaxation.cuts.inequality import gcd
from cython.cimports.fzn_sugar.relaxation.program import Program
from cython.cimports.fzn_sugar.relaxation.rows import LARGEST, NO_SIDE, Rows
from cython.cimports.libc.stdint import int32_t, int64_t, uint64_t

from fzn_sugar.light_typing import Any


@cython.final
@cython.cclass
class TightRows:
    e: Engine
    rows: Rows  # On variables. The least one in a row has a positive weight.
    places: dict[int, int]  # By the hash of a row's entries.
    # The row in hand.
    variables: Vec[int64_t]
    weights: Vec[int64_t]
    order: Vec[int32_t]
    limit: int128_t

    def __init__(self, e: Engine) -> None:
        self.e, self.rows, self.places = e, Rows(), {}

    def add(self, sums: list[Any]) -> None:
        """It leaves out those that always hold, and those whose numbers are too large."""
        for weights, limit, equal in sums:
            if self.load(weights, limit) and (equal or self.strengthen()):
                self.divide(equal)
                self.store(equal)

    def used(self) -> set[int]:
        return {entry.column for entry in self.rows.entries}

    def program(self, variables: list[int]) -> Program:
        """With these variables, in order, as its columns. It takes the rows away."""
        program: Program = Program()
        columns = cython.declare(Vec[int32_t])
        columns.assign(self.e.roles.size(), NONE)
        for variable in variables:
            columns[variable] = program.add_column(
                self.e.root_lb(2 * variable), self.e.root_ub(2 * variable)
            )
        for k in range(self.rows.entries.size()):
            self.rows.entries[k].column = columns[self.rows.entries[k].column]
        program.rows, program.model_rows, self.rows = self.rows, self.rows.rows.size(), Rows()
        return program

    @cython.cfunc
    def load(self, weights: Any, limit: Any) -> cython.bint:
        self.variables.clear()
        self.weights.clear()
        total: int128_t = 0
        try:
            self.limit = cython.cast(int64_t, limit)
            for variable, weight in weights.items():
                self.variables.push(variable)
                self.weights.push(weight)
                total += max(wide(self.weights.back()), -wide(self.weights.back()))
        except OverflowError:
            return False
        return 0 < total <= LARGEST

    @cython.cfunc
    def strengthen(self) -> cython.bint:
        """No weight need exceed what the sum can pass its limit by. False if it cannot."""
        excess = self.most() - self.limit
        if excess > 0:
            cap = clamp(excess)
            for i in range(self.weights.size()):
                weight: int64_t = self.weights[i]
                weight = max(-cap, min(weight, cap))
                self.weights[i] = weight
            self.limit = self.most() - excess
        return excess > 0

    @cython.cfunc
    def most(self) -> int128_t:
        total: int128_t = 0
        for i in range(self.weights.size()):
            x, weight = 2 * self.variables[i], self.weights[i]
            total += wide(weight) * (self.e.root_ub(x) if weight > 0 else self.e.root_lb(x))
        return total

    @cython.cfunc
    def divide(self, equal: cython.bint) -> None:
        divisor: int64_t = 0
        for weight in self.weights:
            divisor = gcd(divisor, max(weight, -weight))
            if divisor == 1:
                return
        if not (equal and self.limit % divisor):
            self.limit = floor_div(self.limit, divisor)
            for i in range(self.weights.size()):
                self.weights[i] //= divisor

    @cython.cfunc
    def store(self, equal: cython.bint) -> None:
        if not -LARGEST <= self.limit <= LARGEST:
            return
        self.order.clear()
        for i in range(self.weights.size()):
            self.order.push(i)
        self.order.sort_by(self.variables)
        sign: int64_t = 1 if self.weights[self.order[0]] > 0 else -1
        key: uint64_t = 0
        for i in self.order:
            self.rows.push(cython.cast(int32_t, self.variables[i]), sign * self.weights[i])
            key = (key * 1_000_003 + self.variables[i]) * 998_244_353 + sign * self.weights[i]
        side: int64_t = sign * clamp(self.limit)
        lower: int64_t = side if equal or sign < 0 else -NO_SIDE
        self.rows.close(lower, side if equal or sign > 0 else NO_SIDE)
        last: int32_t = self.rows.rows.size() - 1
        if self.merge(last, self.places.setdefault(key, last)):
            self.rows.truncate(last)

    @cython.cfunc
    def merge(self, new: int32_t, old: int32_t) -> cython.bint:
        """Give an earlier row the sides of a parallel one. Sides that cross need a row each."""
        row, twin, entries = self.rows.rows[new], self.rows.rows[old], self.rows.entries.data()
        lower, upper = max(row.lower, twin.lower), min(row.upper, twin.upper)
        if new == old or lower > upper or row.end - row.first != twin.end - twin.first:
            return False
        for k in range(row.end - row.first):
            one, other = entries[row.first + k], entries[twin.first + k]
            if one.column != other.column or one.weight != other.weight:
                return False
        self.rows.rows[old].lower, self.rows.rows[old].upper = lower, upper
        return True
