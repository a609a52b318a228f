"""Expanding the objective through the rows that define it.

As one column with one dense row it would slow every pivot and spoil the cuts.
"""

from collections import Counter, defaultdict
from math import gcd

from fzn_sugar.light_typing import NamedTuple
from fzn_sugar.model.values import LIMIT
from fzn_sugar.relaxation.linearisation import Linearisation, Sum

DEPTH = 4


class Objective(NamedTuple):
    """factor * gain <= step * score + constant, where the score is the weighted sum."""

    weights: dict[int, int]
    factor: int
    step: int
    constant: int


def expand(r: Linearisation, gain: int) -> Objective:
    """Takes the variables that it replaces out of the rows, where nothing else needs them."""
    variable, sign, offset = r.parts(gain)
    if variable < 0:
        return Objective({}, 1, 1, offset)
    expansion = Expansion(r, {variable: sign}, offset)
    expansion.replace_gain(variable)
    for _ in range(DEPTH):
        for term in list(expansion.weights):
            expansion.replace_term(term)
    weights, factor, constant = expansion.weights, expansion.factor, expansion.constant
    if max(factor, abs(constant), sum(map(abs, weights.values()))) > LIMIT:
        return Objective({variable: sign}, 1, 1, offset)
    expansion.drop_replaced()
    return reduced(r, Objective(weights, factor, 1, constant))


def reduced(r: Linearisation, objective: Objective) -> Objective:
    """The same, without the variables that are fixed, and with the greatest step."""
    weights, factor, step, constant = objective
    kept = {x: weight for x, weight in weights.items() if r.lb(2 * x) < r.ub(2 * x)}
    constant += step * sum(weights[x] * r.lb(2 * x) for x in weights.keys() - kept.keys())
    divisor = gcd(*kept.values()) or 1
    if max(abs(constant), step * divisor) > LIMIT:
        return objective
    return Objective({x: a // divisor for x, a in kept.items()}, factor, step * divisor, constant)


class Expansion:
    def __init__(self, r: Linearisation, weights: dict[int, int], constant: int) -> None:
        self.r, self.weights, self.constant, self.factor = r, weights, constant, 1
        self.places: dict[int, list[int]] = defaultdict(list)  # By variable: its rows.
        for place, row in enumerate(r.sums):
            for variable in row.weights:
                self.places[variable].append(place)
        # How often each variable is wanted other than by the rows.
        self.wanted = Counter(it[0] for it in map(r.meaning, self.places) if it)
        for equations in r.definitions.values():
            self.wanted.update(x for equation in equations for x in equation.weights)
        self.replaced: dict[int, int] = {}  # By row: the variable that it gave.
        self.gain_row: int | None = None

    def replace_gain(self, variable: int) -> None:
        """By its only equation, or by the only row that it is in, if that holds it down."""
        places, sums = self.places[variable], self.r.sums
        if len(places) > 1:
            places = [place for place in places if sums[place].equal]
        if len(places) != 1:
            return
        weight = sums[places[0]].weights[variable] * self.weights[variable]
        if sums[places[0]].equal or weight > 0:
            self.factor = abs(weight)
            self.weights[variable] *= self.factor
            self.constant *= self.factor
            self._substitute(variable, sums[places[0]])
            self.replaced[places[0]], self.gain_row = variable, places[0]

    def replace_term(self, variable: int) -> None:
        """By its definition, or by the equation of an integer that is in no other row."""
        r, places = self.r, [it for it in self.places[variable] if it != self.gain_row]
        if variable not in self.weights or len(places) > 1:
            return
        if variable in r.definitions:
            self._substitute(variable, r.definitions[variable][0])
        elif places and r.ub(2 * variable) - r.lb(2 * variable) > 1 and not self.wanted[variable]:
            row = r.sums[places[0]]
            if row.equal and abs(row.weights[variable]) == 1 and places[0] not in self.replaced:
                self._substitute(variable, row)
                self.replaced[places[0]] = variable

    def _substitute(self, variable: int, row: Sum) -> None:
        times = self.weights[variable] // row.weights[variable]
        self.constant += times * row.limit
        for x, weight in row.weights.items():
            if total := self.weights.pop(x, 0) - times * weight:
                self.weights[x] = total

    def drop_replaced(self) -> None:
        """A variable that only its row still needs leaves that row, and its bounds become sides."""
        r = self.r
        for place, variable in self.replaced.items():
            if self.wanted[variable] or self.places[variable] != [place]:
                continue
            row, r.sums[place] = r.sums[place], Sum({}, 0, False)
            if place == self.gain_row:  # The gain's bounds are the cutoff, which needs no row.
                for x in row.weights:
                    self.places[x].remove(place)
                continue
            rest = [(weight, 2 * x) for x, weight in row.weights.items() if x != variable]
            ends = [row.weights[variable] * end(2 * variable) for end in (r.lb, r.ub)]
            r.at_most(rest, row.limit - min(ends))
            r.at_least(rest, row.limit - max(ends))
