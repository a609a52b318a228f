"""Symmetry between variables: interchangeable ones, and rows or columns of them. Loses solutions.

Colour refinement suggests a permutation, and it counts only if it maps the constraints exactly onto
themselves. Of the solutions that it relates, the lexicographically least is kept. All permutations
use one order of the variables, so the least solution of all survives every one of them.
"""

from collections import defaultdict
from collections.abc import Hashable
from itertools import pairwise

from fzn_sugar.constraints.simplify import LE
from fzn_sugar.light_typing import Any
from fzn_sugar.model.values import Constraint, Var
from fzn_sugar.presolve.draft import Draft
from fzn_sugar.presolve.rows import Row

Edges = list[tuple[int, int]]  # Labels and variables.
Colours = dict[int, int]
UNORDERED = {"fzn_all_different_int", "fzn_alldifferent_except", "fzn_count_eq", "fzn_nvalue"}
UNORDERED |= {"array_int_maximum", "array_int_minimum", "fzn_global_cardinality_low_up"}
MAX_COMPARED = 32  # Pairs in one lexicographic order.
MAX_SIZE, MAX_WORK, MAX_FAILURES = 12_000, 300_000, 3


class Graph:
    """Each constraint is a label and its edges. Equal ones say the same of their variables."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.labels: dict[Hashable, int] = {}
        self.nodes = [self._of_row(row) for row in draft.living_rows(2)]
        self.nodes += [self._of_call(call.constraint) for call in draft.calls]
        self.known = {(label, *sorted(edges)) for label, edges in self.nodes}
        self.size = sum([1 + len(edges) for _, edges in self.nodes])
        self.places: dict[int, Edges] = defaultdict(list)
        for place, (_, edges) in enumerate(self.nodes):
            for label, x in edges:
                self.places[x].append((label, place))
        self.first = self._first_colours()

    def _label(self, meaning: Hashable) -> int:
        return self.labels.setdefault(meaning, len(self.labels))

    def _of_row(self, row: Row) -> tuple[int, Edges]:
        weights = row.weights
        if row.relation != LE and row.right == 0 and sorted(weights.values()) == [-1, 1]:
            edges = [(self._label("side"), x) for x in weights]
        else:
            edges = [(self._label(a), x) for x, a in weights.items()]
        if row.result is not None:
            edges.append((self._label("result"), row.result))
        return self._label((row.relation, row.right)), edges

    def _of_call(self, call: Constraint) -> tuple[int, Edges]:
        draft, edges, constants = self.draft, [], []
        for place, argument in enumerate(call.arguments):
            items: list[Any] = argument if isinstance(argument, list) else [argument]
            draft.spend(1 + len(items) // 4)
            constants.append(tuple([None if isinstance(it, Var) else it for it in items]))
            for i, item in enumerate(items):
                if isinstance(item, Var):
                    root, sign, offset = draft.find(item.index)
                    position = None if call.name in UNORDERED else i
                    edges.append((self._label((place, position, sign, offset)), root))
        return self._label((call.name, *constants)), edges

    def _first_colours(self) -> Colours:
        draft, objective = self.draft, self.draft.model.objective
        alone = draft.find(objective.index)[0] if isinstance(objective, Var) else None
        return {
            x: self._label(
                ("alone", x)
                if x == alone or draft.kinds[x] == "set" or draft.is_fixed(x)
                else (draft.kinds[x], *draft.ranges(x))
            )
            for x in sorted(self.places)
        }

    def refine(self, colours: Colours) -> Colours:
        """Until variables of one colour have like neighbours. Colours that collide do no harm."""
        before = 0
        while before < (before := len(set(colours.values()))) < len(colours):
            self.draft.spend(self.size)
            nodes = [
                hash((label, *sorted([hash((it, colours[x])) for it, x in edges])))
                for label, edges in self.nodes
            ]
            colours = {
                x: hash((colour, *sorted([hash((it, nodes[at])) for it, at in self.places[x]])))
                for x, colour in colours.items()
            }
        return colours

    def swapping(self, x: int, y: int, colours: Colours) -> dict[int, int] | None:
        """A symmetry that exchanges two variables and moves as few others as it can."""
        if self._is_symmetry({x: y, y: x}):
            return {x: y, y: x}
        one, other = (_cells(self.refine(colours | {a: 0, b: 1})) for a, b in ((x, y), (y, x)))
        moves: dict[int, int] = {}
        for colour, cell in one.items():
            image = other.get(colour, [])
            if len(image) != len(cell):
                return None
            if cell != image:
                moves.update(
                    zip(sorted({*cell} - {*image}), sorted({*image} - {*cell}), strict=True)
                )
        return moves if self._is_symmetry(moves) else None

    def _is_symmetry(self, moves: dict[int, int]) -> bool:
        first = self.first
        if {*moves} != {*moves.values()} or any(first[x] != first[y] for x, y in moves.items()):
            return False
        touched = [self.nodes[it] for it in {at for x in moves for _, at in self.places[x]}]
        self.draft.spend(sum([1 + len(edges) // 2 for _, edges in touched]))
        return all(
            (label, *sorted([(it, moves.get(x, x)) for it, x in edges])) in self.known
            for label, edges in touched
        )


def _cells(colours: Colours) -> dict[int, list[int]]:
    cells = defaultdict(list)
    for x, colour in colours.items():
        cells[colour].append(x)
    return cells


def break_symmetries(draft: Draft) -> None:
    if draft.model.size() > MAX_SIZE:
        return
    graph, failures, end = Graph(draft), 0, draft.budget - MAX_WORK
    colours = graph.refine(graph.first)
    orbits = {x: {x} for x in colours}
    for cell in _cells(colours).values():
        for x, y in pairwise(cell):
            if y in orbits[x] or draft.budget < end:
                continue
            if moves := graph.swapping(x, y, colours):
                _keep_least(draft, moves)
                for a, b in moves.items():
                    if b not in orbits[a]:
                        orbits[a] |= orbits[b]
                        orbits |= dict.fromkeys(orbits[b], orbits[a])
            elif (failures := failures + 1) == MAX_FAILURES:
                return


def _keep_least(draft: Draft, moves: dict[int, int]) -> None:
    """A prefix of the order is enough. The second half of an exchange would add nothing."""
    pairs = [(x, y) for x, y in sorted(moves.items()) if x < y or moves[y] != x][:MAX_COMPARED]
    kind = draft.kinds[pairs[0][0]]
    pairs = pairs[: next((i for i, (x, _) in enumerate(pairs) if draft.kinds[x] != kind), None)]
    draft.add(Row({pairs[0][0]: 1, pairs[0][1]: -1}, LE, 0))
    if len(pairs) > 1:
        sides: list[Any] = [list(map(Var, side)) for side in zip(*pairs, strict=True)]
        draft.add_call(Constraint(f"sugar_lex_lesseq_{kind}", sides))
    draft.counts["SymmetricPairs"] += len(pairs)
