"""Floats that are defined by cases, as in an if-then-else, where one of several equations holds.

That one always does is shown by unit propagation: the clauses fail if none holds.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from fzn_sugar.floats.exact.forms import Scaled
from fzn_sugar.floats.exact.integers import Integers, Sum
from fzn_sugar.floats.exact.numerals import common_unit, multiples
from fzn_sugar.light_typing import Any
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Var

TRUE, FALSE = -2, -1  # A variable's literals are 2 * index and its negation, which is one more.
WORK = 200  # Literals to look at in one proof, for each of its cases.

DISJUNCTIONS = ("bool_clause", "array_bool_or", "bool_or", "bool_le")
CONJUNCTIONS = ("array_bool_and", "bool_and")
PAIRS = {"bool_eq": 0, "bool_not": 1, "bool_ne": 1, "bool_xor": 1}
CONNECTIVES = {
    name + suffix
    for name in (*DISJUNCTIONS, *CONJUNCTIONS, *PAIRS)
    for suffix in ("", "_reif", "_imp")
}


def literal_of(item: Any) -> int:
    return 2 * item.index if isinstance(item, Var) else TRUE if item else FALSE


def _clauses_of(name: str, arguments: list[Any]) -> Iterator[list[int]]:
    base = name.removesuffix("_reif").removesuffix("_imp")
    count = 1 if base.startswith("array") else 2
    groups = [list(map(literal_of, it if isinstance(it, list) else [it])) for it in arguments]
    [result] = groups[count] if len(groups) > count else [TRUE]
    literals = [it for group in groups[:count] for it in group]
    if base in PAIRS:
        p, q = literals[0], literals[1] ^ PAIRS[base]
        forward, backward = [[p, q ^ 1], [p ^ 1, q]], [[p, q], [p ^ 1, q ^ 1]]
    elif base in CONJUNCTIONS:
        forward, backward = [[it] for it in literals], [[it ^ 1 for it in literals]]
    else:
        if base in ("bool_clause", "bool_le"):
            positive, negative = groups[:2] if base == "bool_clause" else groups[1::-1]
            literals = positive + [it ^ 1 for it in negative]
        forward, backward = [literals], [[it ^ 1] for it in literals]
    yield from ([result ^ 1, *clause] for clause in forward)
    if not name.endswith("_imp"):
        yield from ([result, *clause] for clause in backward)


class Clauses:
    def __init__(self, model: Model) -> None:
        self.watches: dict[int, list[list[int]]] = defaultdict(list)
        for call in map(model.constraint, model.calls_named(CONNECTIVES)):
            try:
                clauses = list(_clauses_of(call.name, call.arguments))
            except (ValueError, IndexError):  # The loader will say what is wrong with it.
                continue
            for clause in clauses:
                for literal in clause:
                    self.watches[literal].append(clause)

    def force_one_of(self, literals: Iterable[int]) -> bool:
        queue = [it for it in literals if it != FALSE]
        false, work = {FALSE, *queue}, WORK * len(queue)
        for literal in queue:
            if literal ^ 1 in false:
                return True
            for clause in self.watches.get(literal, ()):
                if (work := work - len(clause)) < 0:
                    return False
                left = {it for it in clause if it not in false}
                if not left:
                    return True
                if len(left) == 1 and (opposite := left.pop() ^ 1) not in false:
                    false.add(opposite)
                    queue.append(opposite)
        return False


def any_of(z: Integers, sums: list[Sum]) -> Scaled:
    """A new form that can take all the values of each sum."""
    offset = sums[0].offset
    unit = common_unit([*(it.unit for it in sums if it.xs), *(it.offset - offset for it in sums)])
    ends = []
    for it in sums:
        factor, shift = multiples([it.unit, it.offset - offset], unit)
        ends += [end * factor + shift for end in z.span(it.weights, it.xs)]
    is_listed = not any(it.xs for it in sums)
    x = z.new_among(ends) if is_listed else z.new(min(ends), max(ends))
    return Scaled(x.index, unit, offset)
