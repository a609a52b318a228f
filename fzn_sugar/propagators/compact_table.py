"""One of many rows is taken, where each row picks one literal from each column.

Domain consistent, by the compact-table algorithm: the rows left are a bit set, from which a lost
value takes 64 rows at a step, and each value remembers a word in which it last had a row.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import SLOW, WAKE, Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import Literal, as_atom
from cython.cimports.libc.stdint import int32_t, int64_t

from fzn_sugar.light_typing import Any

# What an explanation has said of a column, if not one lost value.
NOTHING = cython.declare(int32_t, -1)
ITS_VALUE = cython.declare(int32_t, -2)
SEVERAL = cython.declare(int32_t, -3)


@cython.final
@cython.cclass
class CompactTable(Propagator):
    # The values of all columns are numbered in a row.
    literals: Vec[int32_t]
    column_of: Vec[int32_t]
    first_value: Vec[int32_t]  # By column.
    # The rows with a value are a sparse bit set: a run of `masks`, and of their `places` in `left`.
    first_mask: Vec[int32_t]
    masks: Vec[int64_t]
    places: Vec[int32_t]
    residues: Vec[int32_t]  # By value: the mask that last met `left`.
    left: Vec[int64_t]
    # The values whose rows have been taken out come first, in the order that this happened.
    order: Vec[int32_t]
    gone: int64_t
    cited: Vec[int32_t]  # By column: the place of its one atom in the explanation.
    unexplained: Vec[int64_t]  # Rows. It is all zero between explanations.

    def __init__(self, e: Engine, rows: int, columns: list[Any], literals: list[Any]) -> None:
        """By column and value: the ascending numbers of its rows, and its literal."""
        e.add(self, SLOW)
        self.left.assign((rows + 63) >> 6, -1)
        self.unexplained.grow(self.left.size())
        self.cited.grow(len(columns))
        self.first_mask.push(0)
        for i in range(len(columns)):
            self.first_value.push(self.literals.size())
            for value, numbers in columns[i].items():
                literal: Literal = literals[i][value]
                e.on_false(literal, self, WAKE)
                self.order.push(self.literals.size())
                self.literals.push(literal)
                self.column_of.push(i)
                self.add_masks(numbers)
        self.first_value.push(self.literals.size())

    @cython.cfunc
    def add_masks(self, numbers: list[int]) -> None:
        self.residues.push(self.masks.size())
        place: int32_t = -1
        row: int32_t
        for row in numbers:
            if row >> 6 != place:
                place = row >> 6
                self.places.push(place)
                self.masks.push(0)
            self.masks[self.masks.size() - 1] |= cython.cast(int64_t, 1) << (row & 63)
        self.first_mask.push(self.masks.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self, e: Engine) -> cython.bint:
        gone: int32_t = self.gone
        changed: cython.bint = False
        for i in range(gone, self.order.size()):
            value = self.order[i]
            if e.is_false(self.literals[value]):
                changed |= self.take_out(e, value)
                self.order[i], self.order[gone] = self.order[gone], value
                gone += 1
        for i in range(gone, self.order.size() if changed else 0):
            value = self.order[i]
            if not self.has_row(value):
                if not e.set_false(self.literals[value], value):
                    return False
                self.order[i], self.order[gone] = self.order[gone], value
                gone += 1
        if gone != self.gone:
            e.save(cython.address(self.gone), gone)
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def take_out(self, e: Engine, value: int32_t) -> cython.bint:
        changed: cython.bint = False
        for k in range(self.first_mask[value], self.first_mask[value + 1]):
            word = self.left[self.places[k]]
            if word & self.masks[k]:
                e.save(cython.address(self.left[self.places[k]]), word & ~self.masks[k])
                changed = True
        return changed

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def has_row(self, value: int32_t) -> cython.bint:
        k = self.residues[value]
        if self.left[self.places[k]] & self.masks[k]:
            return True
        for k in range(self.first_mask[value], self.first_mask[value + 1]):
            if self.left[self.places[k]] & self.masks[k]:
                self.residues[value] = k
                return True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, e: Engine, payload: int32_t) -> cython.void:
        """Cover the value's rows with lost values, oldest first."""
        count: int32_t = self.first_mask[payload + 1] - self.first_mask[payload]
        for k in range(self.first_mask[payload], self.first_mask[payload + 1]):
            self.unexplained[self.places[k]] = self.masks[k]
        for column in range(self.cited.size()):
            self.cited[column] = NOTHING
        for i in range(self.order.size()):
            value = self.order[i]
            if count == 0:
                break
            if not e.was_true(self.literals[value] ^ 1):
                continue
            useful: cython.bint = False
            for k in range(self.first_mask[value], self.first_mask[value + 1]):
                place = self.places[k]
                if self.unexplained[place] & self.masks[k]:
                    self.unexplained[place] &= ~self.masks[k]
                    count -= self.unexplained[place] == 0
                    useful = True
            if useful:
                self.cite(e, value)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def cite(self, e: Engine, value: int32_t) -> cython.void:
        """Need a value to be lost. From the second of a fixed column on, need what it took."""
        column = self.column_of[value]
        earlier = self.cited[column]
        if earlier == NOTHING:
            self.cited[column] = e.atoms.size()
        elif earlier == ITS_VALUE:
            return
        elif earlier >= 0:
            self.cited[column] = SEVERAL
            for other in range(self.first_value[column], self.first_value[column + 1]):
                if e.was_true(self.literals[other]):
                    e.atoms[earlier] = as_atom(self.literals[other])
                    self.cited[column] = ITS_VALUE
                    return
        e.need(self.literals[value] ^ 1)
