"""The columns, rows and costs of a mixed program, as plain data.

A leaf's program has the rows on floats and no more, so its vertices are the model's. A guide's also
has the rows on integers, big-M rows for the conditions, and weights tightened by the root's bounds.
"""

from math import inf

from fzn_sugar.constraints.builder import TRUE
from fzn_sugar.constraints.floats.system import Floats, Row
from fzn_sugar.engine.reals import greatest, least
from fzn_sugar.relaxation.formulation import Formulation
from fzn_sugar.relaxation.linearisation import Linearisation
from fzn_sugar.relaxation.objective import Objective

EXACT = 2**53  # Integers up to this size are doubles.
ENDLESS = 1e15  # A bound beyond this is as good as none.
LARGEST_M = 1e7  # Times the row's greatest weight. A greater M would only spoil the numbers.
SAFETY = 1e-12  # Of the sizes in a sum: more than its rounding comes to, for each thousand terms.


class Layout:
    def __init__(self, floats: Floats, r: Linearisation, gain: int | None, guides: bool) -> None:
        """The gain is a view. For a guide, `r` has read the rows on integers."""
        self.floats, self.r, self.gain = floats, r, gain
        live = [row for row in floats.rows if r.ub(r.term(row.when))]
        eager = [row for row in live if row.when == TRUE]
        lazy = [row for row in live if row.when != TRUE]
        if guides:
            eager = list(map(self._tightened, eager))
            lazy += [big for row in lazy for big in self._big_ms(row)]
        lazy += floats.hints
        used = {x for row in eager + lazy for x in row.weights}
        used.update([] if gain is None else [gain & ~1])
        weights = {x >> 1: 1 for x in used if x not in floats.declared}
        self.formulation = Formulation(r, Objective(weights, 1, 1, 0))
        self.views = [2 * variable for variable in self.formulation.variables]
        self.whole = len(self.views)
        self.views += sorted(x for x in used if x in floats.declared)
        self.columns = {view: column for column, view in enumerate(self.views)}
        for row in self._integer_rows():
            (eager if row.lower == row.upper else lazy).append(row)
        self.rows, self.eager = eager + lazy, len(eager)
        self.costs: dict[int, float] = {}  # With the constant, their sum is minus the gain.
        self.constant = 0.0
        self.definition = 0, 0.0  # The row that has been added to the costs, and how many times.
        if gain is not None:
            self._expand(gain & ~1, 1.0 if gain & 1 else -1.0)

    def _integer_rows(self) -> list[Row]:
        rows = []
        for entries, lower, upper in self.formulation.program.rows.listed():
            sides = [it for it in (lower, upper) if it is not None]
            if max(map(abs, [*entries.values(), *sides]), default=0) <= EXACT:
                weights = {self.views[column]: float(a) for column, a in entries.items()}
                rows.append(
                    Row(weights, -inf if lower is None else lower, inf if upper is None else upper)
                )
        return rows

    def _expand(self, x: int, cost: float) -> None:
        """Move the cost to the terms of the longest equation that has the objective."""
        self.costs = {x: cost}
        rows = self.rows[: self.eager]
        found = [i for i, row in enumerate(rows) if x in row.weights and row.lower == row.upper]
        if found:
            number = max(found, key=lambda i: len(rows[i].weights))
            times = -cost / rows[number].weights[x]
            self.costs = {y: times * a for y, a in rows[number].weights.items() if y != x}
            self.constant, self.definition = -times * rows[number].upper, (number, times)

    def _most(self, weights: dict[int, float]) -> float:
        """No value of the sum at the root is greater."""
        terms = [a * self._bound(x, a > 0) for x, a in weights.items()]
        return sum(terms) + SAFETY * (1 + len(terms) / 1000) * sum(map(abs, terms))

    def _bound(self, x: int, upper: bool) -> float:
        bound = self.r.ub(x) if upper else self.r.lb(x)
        number = (greatest if upper else least)(bound) if x in self.floats.declared else bound
        return number if abs(number) < ENDLESS else inf if upper else -inf

    def _big_ms(self, row: Row) -> list[Row]:
        """Each side gives way, unless its condition is true, by as much as the sum could pass."""
        rows, switch = [], row.when & ~1
        for sign, limit in [(1, row.upper), (-1, -row.lower)]:
            weights = {x: sign * a for x, a in row.weights.items()}
            most = self._most(weights)
            heaviest = max(map(abs, weights.values()), default=0)
            if switch not in weights and 0 < most - limit < LARGEST_M * heaviest:
                rows.append(self._switched(weights, limit, most, row.when))
        return rows

    def _switched(self, weights: dict[int, float], limit: float, most: float, when: int) -> Row:
        """The sum is at most the limit if the literal is true, and otherwise at most `most`."""
        room = SAFETY * (abs(limit) + abs(most))
        if when & 1:
            return Row({**weights, when ^ 1: limit - most - room}, -inf, limit + room / 1000)
        return Row({**weights, when: most - limit}, -inf, most + room)

    def _tightened(self, row: Row) -> Row:
        """If one value of a 0/1 column makes an inequality idle, its weight need be no greater."""
        switches = [x for x in row.weights if x not in self.floats.declared]
        if row.lower > -inf or len(switches) != 1:
            return row
        (switch,) = switches
        if (self.r.lb(switch), self.r.ub(switch)) != (0, 1):
            return row
        rest, weight = {x: a for x, a in row.weights.items() if x != switch}, row.weights[switch]
        limit, most = row.upper - max(weight, 0), self._most(rest)
        if not limit + 1e-6 * abs(weight) < most < limit + 0.999 * abs(weight):
            return row
        limit += SAFETY * (abs(row.upper) + abs(weight)) * (weight > 0)
        return self._switched(rest, limit, most, switch ^ (weight < 0))
