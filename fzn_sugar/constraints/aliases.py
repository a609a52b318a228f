"""Find the variables that are views of one another: x = y + c or x = c - y. Union-find."""

import cython
from cython.cimports.fzn_sugar.constraints.builder import MAX_OFFSET
from cython.cimports.fzn_sugar.constraints.polarity import EITHER, POSITIVE, Polarity
from cython.cimports.fzn_sugar.engine.native import Vec, int32s
from cython.cimports.fzn_sugar.model.model import Call, Model
from cython.cimports.fzn_sugar.model.words import VARIABLE, Word, payload_of, tag_of
from cython.cimports.libc.stdint import int8_t, int32_t, int64_t

if not cython.compiled:
    from cython.cimports.fzn_sugar.constraints.aliases import Alias

SAME = cython.declare(int32_t, 1)
OPPOSITE = cython.declare(int32_t, 2)
NEGATIVE = cython.declare(int32_t, 3)
EQUATION = cython.declare(int32_t, 4)
CLAUSE = cython.declare(int32_t, 5)
SHAPES = {
    **dict.fromkeys(["int_eq", "bool_eq", "bool2int"], SAME),
    **dict.fromkeys(["bool_not", "bool_ne", "bool_xor"], OPPOSITE),
    "int_negate": NEGATIVE,
    "int_lin_eq": EQUATION,
    "bool_clause": CLAUSE,
}


class Aliases:
    if not cython.compiled:
        model: Model
        polarity: Polarity
        links: Vec[Alias]
        lows: Vec[int64_t]  # For a root, these are the bounds that all its views allow,
        highs: Vec[int64_t]
        spreads: Vec[int64_t]  # and this is at least the size of their offsets.
        absorbed: Vec[int8_t]  # By call: whether it needs no posting.

    def __init__(self, model: Model, bounds: dict[int, tuple[int, int]]) -> None:
        self.model, self.polarity = model, Polarity(model)
        self.lows, self.highs = model.lows, model.highs
        for variable, (low, high) in bounds.items():
            self.lows[variable], self.highs[variable] = low, high
        self.links.grow(model.kinds.size())
        self.spreads.grow(model.kinds.size())
        for i in range(self.links.size()):
            self.links[i].root, self.links[i].sign = i, 1
        shapes = int32s([SHAPES.get(name, 0) for name in model.predicates])
        for call in model.calls:
            self.absorbed.push(shapes[call.name] != 0 and self.absorb(call, shapes[call.name]))

    def find(self, variable: int32_t) -> Alias:
        while self.links[self.links[variable].root].root != self.links[variable].root:
            step = variable  # Halve the path, until the variable points at its root.
            while self.links[step].root != step:
                link, above = cython.address(self.links[step]), self.links[self.links[step].root]
                link.offset += link.sign * above.offset
                link.sign *= above.sign
                step = link.root = above.root
        return self.links[variable]

    def absorb(self, call: Call, shape: int32_t) -> bool:
        arguments = self.model.words.data() + call.first
        if shape == CLAUSE:
            return self.absorb_clause(arguments[0], arguments[1])
        if shape != EQUATION:
            sign = 1 if shape == SAME else -1
            return call.count == 2 and self.unite(
                arguments[0], sign, arguments[1], shape == OPPOSITE
            )
        if self.model.length(arguments[0]) != 2 or self.model.length(arguments[1]) != 2:
            return False
        a, b = self.model.item(arguments[0], 0), self.model.item(arguments[0], 1)
        if a not in (1, -1) or b not in (1, -1):
            return False
        x, y = self.model.item(arguments[1], 0), self.model.item(arguments[1], 1)
        return self.unite(x, -a * b, y, a * arguments[2])

    def absorb_clause(self, positives: Word, negatives: Word) -> bool:
        """In a clause of two, a Boolean that nothing else wants true is true only if it must be."""
        count = self.model.length(positives)
        if count + self.model.length(negatives) != 2:
            return False
        for i in range(count):
            free = self.model.item(positives, i)
            other = (
                self.model.item(positives, 1 - i) if count == 2 else self.model.item(negatives, 0)
            )
            if self.polarity.is_used_once(free, POSITIVE):
                if self.unite(free, -1 if count == 2 else 1, other, count == 2):
                    self.polarity.note(free, EITHER, 1)
                    return True
        return False

    def unite(self, x: Word, sign: int64_t, y: Word, offset: int64_t) -> bool:
        """Note that x = sign * y + offset, unless that is better left to a constraint."""
        if tag_of(x) != VARIABLE or tag_of(y) != VARIABLE:
            return False
        left, right = self.find(payload_of(x)), self.find(payload_of(y))
        link = cython.declare(Alias)
        link.root, link.sign = right.root, left.sign * sign * right.sign
        link.offset = left.sign * (sign * right.offset + offset - left.offset)
        spread = self.spreads[left.root] + max(link.offset, -link.offset)
        if left.root == right.root or spread >= MAX_OFFSET:
            return False
        self.links[left.root] = link
        self.spreads[link.root] = max(self.spreads[link.root], spread)
        low, high = self.lows[left.root] - link.offset, self.highs[left.root] - link.offset
        if link.sign < 0:
            low, high = -high, -low
        self.lows[link.root] = max(self.lows[link.root], low)
        self.highs[link.root] = min(self.highs[link.root], high)
        return True
