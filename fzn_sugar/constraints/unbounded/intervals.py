"""Intervals that hold every solution, however large, by propagation to a fixpoint or a budget."""

from collections import Counter, deque
from collections.abc import Iterable
from copy import copy
from math import inf
from typing import Any

from fzn_sugar.constraints.unbounded.rows import Row, row_of, scalars
from fzn_sugar.constraints.unbounded.rules import HUGE, RULES, Bound, Findings, Interval, linear
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import LIMIT, Constraint, ModelError, Var

VISITS = 20  # How often one variable may be narrowed, as a cycle would go on for ever.


class Inference:
    """It narrows unbounded integers, floats and the objective, or if thorough, all but sets."""

    def __init__(self, model: Model, thorough: bool = False) -> None:
        self.model, self.thorough, self.contradictory = model, thorough, False
        self.work = 0
        others = map(Var, range(model.variable_count())) if thorough else [model.objective]
        self.found = {
            x: self._declared(x) for x in others if isinstance(x, Var) and model.kind(x) != "set"
        }
        for index, (low, high) in model.float_ranges.items():  # MiniZinc may have rounded them.
            self.found[Var(index)] = low - 1e-9 * abs(low), high + 1e-9 * abs(high)
        self.found |= dict.fromkeys(map(Var, model.unbounded), (-inf, inf))
        self.calls: list[Row | Constraint] = []  # Those that mention such a variable.
        self.mentions: dict[Var, list[int]] = {x: [] for x in self.found}
        for call in model.constraints():
            if xs := self.found.keys() & scalars(call.arguments):
                for x in xs:
                    self.mentions[x].append(len(self.calls))
                self.calls.append(row_of(call) or call)
        self._propagate(range(len(self.calls)))

    def interval(self, item: Any) -> Interval:
        if not isinstance(item, Var):
            return item, item
        return self.found.get(item) or self._declared(item)

    def _declared(self, x: Var) -> Interval:
        ranges = self.model.domain(x).ranges or ((0, 0),)
        return ranges[0][0], ranges[-1][1]

    def assuming(self, x: Any, low: Bound, high: Bound) -> "Inference":
        """What holds for the solutions in which x lies in an interval."""
        return self._extended([(x, low, high)])

    def given(self, row: Row) -> "Inference":
        """What holds for the solutions that meet an inequality."""
        return self._extended(list(linear(self.interval, row)))

    def _extended(self, findings: list[tuple[Any, Bound, Bound]]) -> "Inference":
        other = copy(self)
        other.found, other.work = self.found.copy(), len(self.found) // 64
        narrowed = [x for x, low, high in findings if other._narrow(x, low, high)]
        other._propagate(it for x in narrowed for it in self.mentions[x])
        return other

    def _propagate(self, numbers: Iterable[int]) -> None:
        queued = set(numbers)
        queue, visits = deque(sorted(queued)), Counter[Var]()
        while queue and not self.contradictory:
            queued.remove(queue[0])
            for x, low, high in self._findings(self.calls[queue.popleft()]):
                self.work += 1
                if visits[x] < VISITS and self._narrow(x, low, high):
                    visits[x] += 1
                    queue.extend(it for it in self.mentions[x] if it not in queued)
                    queued.update(self.mentions[x])

    def _findings(self, call: Row | Constraint) -> Findings:
        self.work += 1
        if isinstance(call, Constraint):
            if call.name in RULES:
                yield from RULES[call.name](self.interval, *call.arguments)
            elif "float" in call.name:
                from fzn_sugar.constraints.unbounded.floats import findings

                yield from findings(self.interval, call)
        elif self.thorough or (call.switch is True and not call.reified):
            yield from linear(self.interval, call)

    def _narrow(self, x: Any, low: Bound, high: Bound) -> bool:
        """Returns whether a variable's interval has shrunk."""
        old = self.interval(x)
        low = max(old[0], -inf if low < -HUGE else min(low, HUGE))
        high = min(old[1], inf if high > HUGE else max(high, -HUGE))
        self.contradictory |= low > high
        if self.contradictory or x not in self.found or (low, high) == old:
            return False
        self.found[x] = low, high
        return True

    def clipped(self) -> list[Var]:
        """The variables for which the limit is an assumption."""
        if self.contradictory:
            return []
        wide = [x for x, (low, high) in self.found.items() if low < -LIMIT or high > LIMIT]
        return [x for x in wide if x.index not in self.model.float_ranges]

    def bounds(self) -> dict[int, tuple[int, int]]:
        """For the engine. Raises ModelError if a variable has no value within the limit."""
        if self.contradictory:
            return dict.fromkeys(self.model.unbounded, (1, 0))
        bounds = {}
        for index, name in self.model.unbounded.items():
            low, high = self.found[Var(index)]
            if low > LIMIT or high < -LIMIT:
                raise ModelError(f"{name} is out of range: it would have to pass ±2^62")
            bounds[index] = max(low, -LIMIT), min(high, LIMIT)
        return bounds
