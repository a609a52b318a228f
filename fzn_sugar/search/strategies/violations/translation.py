"""Builds the network of a worker's model, and has what the scorers are written in."""

from collections.abc import Callable, Iterator, Sequence

from fzn_sugar.constraints.builder import NONE
from fzn_sugar.light_typing import Any, NamedTuple, TypeAlias
from fzn_sugar.model.values import Constraint, IntSet, Scalar, Var
from fzn_sugar.search.strategies.violations.calls import Reader
from fzn_sugar.search.strategies.violations.network import FAR, GREATEST, Unscored
from fzn_sugar.search.strategies.violations.walk import Walk
from fzn_sugar.search.worker import Worker

BATCH = 400_000  # The work of reading between two pauses.
CALL, ITEM = 2500, 300  # The work of a call that is read in Python, and of each node that it makes.
ROOM, ROOM_FACTOR = 1_500_000, 4  # The size of a network: so much, and so many times the model's.
LOOKUP = 4096  # The widest range for which a set becomes a table.


class Condition(NamedTuple):
    """That a node is in a range, or that it is not."""

    node: int
    low: int = -FAR
    high: int = FAR
    negated: bool = False


Item: TypeAlias = Var | int
Items: TypeAlias = Sequence[Item]
Scorer: TypeAlias = Callable[..., Condition | None]


class Translation:
    def __init__(
        self, worker: Worker, scorers: dict[str, Scorer], conditions: dict[str, Scorer]
    ) -> None:
        """The scorers of plain calls, and of those that can be reified as they give a condition."""
        task = worker.task
        self.worker, self.scorers, self.conditions = worker, scorers, conditions
        self.n = Walk(worker.e, worker.seed)
        self.reader = Reader(self.n, worker.loader, task.plan.searched() or task.outputs)
        self.node = self.reader.node
        self.room = ROOM + ROOM_FACTOR * task.model.size()
        self.sets: dict[Var, dict[int, int]] = {}
        self.lookups: dict[tuple[IntSet, int, int], int] = {}
        self.goal = NONE

    def build(self) -> Iterator[None]:
        """With a pause every few milliseconds, but for a last pass that holds no GIL."""
        n, model = self.n, self.worker.task.model
        while self.reader.read(BATCH, self._read):
            yield None
        pause = n.work + BATCH
        for x, domain in model.domains.items():
            if self.reader.is_defined(x):
                n.restrict(self.member(x, domain), 1, 1)
                n.work += CALL
            if n.work > pause:
                pause = n.work + BATCH
                yield None
        objective = model.objective
        if isinstance(objective, Var) and max(map(abs, n.bounds(objective.index))) <= GREATEST:
            self.goal = n.sum([self.worker.task.sign], [objective.index])
        while n.sort(BATCH):
            yield None
        n.connect()
        n.finish(self.goal)

    def is_useful(self) -> bool:
        calls = self.worker.task.model.constraint_count()
        return not self.n.contradictory and 2 * self.reader.unscored <= calls

    def _read(self, call: Constraint) -> None:
        name, arguments, size = call.name, call.arguments, self.n.size()
        result: Any = True
        scorer = self.scorers.get(name)
        if scorer is None:
            name, _, suffix = name.rpartition("_")
            if suffix not in ("reif", "imp") or name not in self.conditions:
                raise Unscored
            scorer, (*arguments, result) = self.conditions[name], arguments
        self.afford(0)
        condition = scorer(self, *arguments)
        if condition is not None:
            self.reader.relate(*condition, self.node(result), call.name.endswith("_imp"))
        self.n.work += CALL + ITEM * (self.n.size() - size) // 8

    def has_room(self, size: int) -> bool:
        """No one call may take more than a third of what is left."""
        return self.n.size() + 3 * size <= self.room

    def afford(self, size: int) -> None:
        if not self.has_room(size):
            raise Unscored

    def nodes(self, items: Items) -> list[int]:
        return list(map(self.node, items))

    def span(self, xs: list[int]) -> tuple[int, int]:
        bounds = list(map(self.n.bounds, xs)) or [(0, 0)]
        return min(low for low, _ in bounds), max(high for _, high in bounds)

    def total(self, xs: list[int]) -> int:
        return self.n.sum([1] * len(xs), xs)

    def difference(self, x: int, y: int) -> int:
        return self.n.sum([1, -1], [x, y])

    def equals(self, x: int, value: int) -> int:
        return self.n.within(x, value, value)

    def member(self, x: int, values: IntSet) -> int:
        n = self.n
        if len(values.ranges) == 1:
            return n.within(x, *values.ranges[0])
        low, high = n.bounds(x)
        key, span = (values, low, high), range(low, high + 1)
        if key not in self.lookups:
            if high - low >= LOOKUP or len(values.ranges) <= 2 or not self.has_room(len(span)):
                return self.total([n.within(x, *ends) for ends in values.ranges])
            inside = set(values & IntSet([(low, high)]))
            self.lookups[key] = n.table([n.constant(v in inside) for v in span])
        return n.element(self.lookups[key], n.constant(0), 0, x, span)

    def counts(
        self, xs: list[int], weights: list[int] | None = None, tour: bool = False
    ) -> dict[int, int]:
        """For each value that the xs can take, how many do, or how much they weigh."""
        low, high = self.span(xs)
        self.afford(5 * (high - low))
        first = self.n.tally(xs, [1] * len(xs) if weights is None else weights, low, high, tour)
        return {value: first + value - low for value in range(low, high + 1)}

    def members(self, s: Scalar) -> dict[int, int]:
        """For each value that a set can hold, whether it does."""
        if isinstance(s, IntSet):
            self.afford(5 * s.size())
            return dict.fromkeys(s, self.n.constant(1))
        assert isinstance(s, Var)
        if s not in self.sets:
            b, literals = self.worker.builder, self.worker.loader.set_term(s).literals
            terms = {value: b.as_term(literal) for value, literal in literals.items()}
            self.sets[s] = {v: self.n.free(x, b.lb(x), b.ub(x)) for v, x in terms.items()}
        return self.sets[s]

    def columns(self, *sets: Scalar) -> list[list[int]]:
        """For each value that any of the sets can hold, in order, whether each does."""
        members, absent = list(map(self.members, sets)), self.n.constant(0)
        return [[it.get(v, absent) for it in members] for v in sorted(set().union(*members))]
