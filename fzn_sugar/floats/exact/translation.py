"""The order in which float calls are replaced: each once at most one of its floats is unknown."""

from collections import defaultdict, deque
from contextlib import suppress
from itertools import repeat

from fzn_sugar.floats.exact.floats import Floats
from fzn_sugar.floats.exact.forms import Scaled
from fzn_sugar.floats.exact.numerals import ONE, ZERO, Inexact
from fzn_sugar.floats.exact.rules import RULES
from fzn_sugar.model.model import Model
from fzn_sugar.model.signatures import fits
from fzn_sugar.model.values import Constraint, Var


class Translation:
    def __init__(self, model: Model) -> None:
        self.model, self.floats = model, Floats(model)
        self.calls = model.float_calls()
        self.replaced: set[int] = set()
        self.definitions: dict[int, int] = {}  # By float: the call that gave it its form.
        self.unknowns: dict[int, int] = {}  # By call: how many of its floats have no form.
        self.uses: dict[int, list[int]] = defaultdict(list)
        self._take_conversions()
        self.conversions = self.replaced.copy()
        for call, variables in self.calls.items():
            if call not in self.replaced:
                unknown = set(variables).difference(self.floats.forms)
                self.unknowns[call] = len(unknown)
                for y in unknown:
                    self.uses[y].append(call)
        self.queue = deque(call for call, count in self.unknowns.items() if count <= 1)
        self.queued = set(self.queue)

    def _take_conversions(self) -> None:
        """Most calls are an int2float that only gives its integer a second name."""
        z, forms, ranges = self.floats.z, self.floats.forms, self.model.float_ranges
        kinds = self.model.declarations()[0]
        for index in self.model.calls_named(("int2float",)):
            match self.model.constraint(index).arguments:
                case [Var(index=x), Var(index=y)] if y in ranges and kinds[x] == "int":
                    low, high = ranges[y]
                    if y not in forms and low <= z.lows[x] and z.highs[x] <= high:
                        forms[y] = Scaled(x, ONE, ZERO)
                        self.replaced.add(index)

    def run(self) -> None:
        floats = self.floats
        for y, (low, high) in self.model.float_ranges.items():
            if low == high and y not in floats.forms:
                with suppress(Inexact, OverflowError):
                    floats.define(Var(y), floats.form(low))
        while floats.news or self.queue:
            self._spread_news()
            while self.queue:
                self._replace(self.queue.popleft())
                self._spread_news()
            floats.define_by_cases()

    def _spread_news(self) -> None:
        while self.floats.news:
            for call in self.uses[self.floats.news.pop()]:
                self.unknowns[call] -= 1
                if self.unknowns[call] <= 1 and not (call in self.queued or call in self.replaced):
                    self.queue.append(call)
                    self.queued.add(call)

    def _replace(self, index: int) -> None:
        self.queued.remove(index)
        call = self.model.constraint(index)
        if call.name not in RULES or not self._fits(call):
            return
        self.floats.z.place = call.line, call.column
        try:
            RULES[call.name][1](self.floats, *call.arguments)
        except (Inexact, OverflowError):
            return
        self.replaced.add(index)
        for y in self.floats.news:
            self.definitions[y] = index

    def _fits(self, call: Constraint) -> bool:
        """A call that does not is left for the loader to refuse."""
        signature = RULES[call.name][0]
        return len(signature) == len(call.arguments) and all(
            map(fits, repeat(self.model), call.arguments, signature)
        )
