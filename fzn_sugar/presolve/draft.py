"""The model while presolve works on it: domains, rows, other calls, and the way back.

Variables keep their numbers. Those that are views of one another have one root, which has the
domain and stands for them in the rows. A draft is a sound model whenever `spend` is called, so the
budget can end a pass there.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable

from fzn_sugar.constraints.builder import OFFSET_LIMIT, Unsatisfiable
from fzn_sugar.constraints.simplify import EQ
from fzn_sugar.light_typing import NamedTuple
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Constraint, IntSet, Var, variables_in
from fzn_sugar.presolve.rows import Row, Weights


class OutOfBudget(Exception):
    pass


class Call(NamedTuple):
    """A constraint that is no row, with its variables, repeats included."""

    constraint: Constraint
    variables: list[int]


class Draft:
    def __init__(self, model: Model, budget: int, stopped: Callable[[], bool] = bool) -> None:
        """The budget is in units of about a microsecond."""
        self.model, self.budget, self.stopped = model, budget, stopped
        self.kinds, self.lows, self.highs = model.declarations()
        self.holes = {x: it for x, it in model.domains.items() if self.kinds[x] == "int"}
        self.links: dict[int, tuple[int, int, int]] = {}  # x = sign * other + offset.
        self.rows: list[Row] = []
        self.calls: list[Call] = []
        shown = [[it.value for it in model.outputs], model.objective, model.annotations]
        self.visible = set(variables_in(shown))
        self.changed: set[int] = set()  # The variables whose rows are to be looked at again.
        self.definitions: list[tuple[int, Row | Constraint]] = []  # Of what is gone, in order.
        self.counts: Counter[str] = Counter()  # How often each kind of reduction was made.

    def spend(self, work: int) -> None:
        self.budget -= work
        if self.budget < 0 or self.stopped():
            raise OutOfBudget

    # Variables.

    def new_int(self, low: int, high: int) -> int:
        self.kinds.append("int")
        self.lows.append(low)
        self.highs.append(high)
        return len(self.kinds) - 1

    def new_bool(self) -> int:
        x = self.new_int(0, 1)
        self.kinds[x] = "bool"
        return x

    def find(self, x: int) -> tuple[int, int, int]:
        """The root, sign and offset of a variable."""
        root, sign, offset, path = x, 1, 0, []
        while root in self.links:
            path.append(root)
            root = self.links[root][0]
        for view in reversed(path):  # Each is left pointing at the root.
            _, step_sign, step = self.links[view]
            sign, offset = step_sign * sign, step_sign * offset + step
            self.links[view] = root, sign, offset
            self.budget -= 1
        return root, sign, offset

    def is_fixed(self, root: int) -> bool:
        return self.lows[root] == self.highs[root]

    def is_binary(self, root: int) -> bool:
        return self.lows[root] + 1 == self.highs[root]

    def ranges(self, root: int) -> Iterable[tuple[int, int]]:
        if root not in self.holes:
            return [(self.lows[root], self.highs[root])]
        self.budget -= len(self.holes[root].ranges)
        return self.holes[root].ranges

    def narrow(self, x: int, low: int, high: int) -> None:
        if x in self.links:
            x, sign, offset = self.find(x)
            low, high = (low - offset, high - offset) if sign > 0 else (offset - high, offset - low)
        if low > self.lows[x] or high < self.highs[x]:
            self.restrict(x, [(low, high)])

    def fix(self, x: int, value: int) -> None:
        self.narrow(x, value, value)

    def restrict(self, root: int, allowed: Iterable[tuple[int, int]]) -> None:
        before = IntSet(self.ranges(root))
        left = before & IntSet(allowed)
        if not left:
            raise Unsatisfiable
        if left != before:
            self.lows[root], self.highs[root] = left.ranges[0][0], left.ranges[-1][1]
            self.holes.pop(root, None)
            if len(left.ranges) > 1:
                self.holes[root] = left
            self.changed.add(root)
        self.budget -= 5

    def unite(self, x: int, sign: int, y: int, offset: int) -> bool:
        """Make x = sign * y + offset, unless the offset is too great. A Boolean stays a root."""
        (x, x_sign, x_offset), (y, y_sign, y_offset) = self.find(x), self.find(y)
        sign, offset = x_sign * sign * y_sign, x_sign * (sign * y_offset + offset - x_offset)
        if x == y:
            self.add(Row({x: 1 - sign}, EQ, offset))
            return True
        if abs(offset) > OFFSET_LIMIT:
            return False
        if (self.kinds[x], x) < (self.kinds[y], y):
            x, y, offset = y, x, -sign * offset
        ends = [(sign * (low - offset), sign * (high - offset)) for low, high in self.ranges(x)]
        if ends != [(self.lows[y], self.highs[y])]:
            self.restrict(y, [it if sign > 0 else (it[1], it[0]) for it in ends])
        self.links[x] = y, sign, offset
        self.holes.pop(x, None)
        self.definitions.append((x, Row({x: 1, y: -sign}, EQ, offset)))
        self.changed.add(x)
        return True

    # Rows.

    def add(self, row: Row) -> None:
        self.rows.append(row)
        self.changed.update(row.weights)

    def add_call(self, constraint: Constraint) -> None:
        arguments = constraint.arguments
        items = [it for each in arguments for it in (each if type(each) is list else [each])]
        self.calls.append(Call(constraint, [it.index for it in items if type(it) is Var]))

    def living_rows(self, cost: int = 1) -> list[Row]:
        """For a pass that does so much work for each entry."""
        self.rows = [row for row in self.rows if row.alive]
        self.spend(cost * (len(self.rows) + sum([len(row.weights) for row in self.rows]) // 4))
        return self.rows.copy()

    def rewrite(self, row: Row) -> None:
        """Leave only roots that are not fixed in a row."""
        lows, highs, links = self.lows, self.highs, self.links
        weights: Weights = {}
        for x, a in row.weights.items():
            if x in links:
                x, sign, offset = self.find(x)
                row.right -= a * offset
                a *= sign
            if lows[x] == highs[x]:
                row.right -= a * lows[x]
            else:
                weights[x] = weights[x] + a if x in weights else a
        row.weights = weights
        if row.result is not None:
            row.result, sign, offset = self.find(row.result)
            if self.is_fixed(row.result):
                sign, row.result = sign * lows[row.result] + offset, None
            if sign != 1:
                row.negate()

    def span(self, weights: Weights) -> tuple[int, int]:
        """The least and the greatest value of a sum."""
        lows, highs = self.lows, self.highs
        least = most = 0
        for x, a in weights.items():
            if a > 0:
                least, most = least + a * lows[x], most + a * highs[x]
            else:
                least, most = least + a * highs[x], most + a * lows[x]
        return least, most

    def top(self, x: int, a: int) -> int:
        """The greatest value of a term."""
        return a * (self.highs[x] if a > 0 else self.lows[x])

    def implied(self, x: int, equation: Row) -> tuple[bool, bool]:
        """Whether the rest of an equation implies the low of x, and its high. x weighs ±1."""
        a, (least, most) = equation.weights[x], self.span(equation.weights)
        width = self.highs[x] - self.lows[x]
        falls, rises = most - equation.right <= width, equation.right - least <= width
        self.spend(len(equation.weights) // 4)
        return (falls, rises) if a > 0 else (rises, falls)

    # Who needs a variable.

    def occurrences(self) -> dict[int, list[Row]]:
        """By root: its rows. One that has it as a term and as its result comes twice."""
        found = defaultdict(list)
        for row in self.living_rows():
            for x in row.weights:
                found[x].append(row)
            if row.result is not None:
                found[row.result].append(row)
        return found

    def roots(self, variables: Iterable[int]) -> list[int]:
        links = self.links
        found = [self.find(x)[0] if x in links else x for x in variables]
        self.spend(len(found) // 8)
        return found

    def called(self) -> Counter[int]:
        """By root: how often the calls mention it."""
        return Counter(self.roots([x for call in self.calls for x in call.variables]))

    def pins(self) -> Counter[int]:
        """By root: how often the calls mention it, or it is visible."""
        return self.called() + Counter(self.roots(self.visible))

    def pinned(self) -> set[int]:
        """The roots that more than the rows need."""
        return set(self.pins())
