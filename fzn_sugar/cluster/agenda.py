"""The account of a divided search: which subproblems are open, and what to order next.

A subproblem leaves the account only with its report, which brings in its solutions and whatever
part of it is still open. So the search is complete exactly when the account is empty.
"""

from collections import deque
from time import perf_counter
from typing import NamedTuple

from fzn_sugar.cluster.messages import Order, Report, pack
from fzn_sugar.search.branching.subtree import Path, Subtree
from fzn_sugar.search.portfolio.splitting import Splitter
from fzn_sugar.search.worker import Solution, Worker

FIRST_PARTS = 8  # For each slot, as far as they can be made in
FIRST_SECONDS = 0.5
LONG, SHORT = 1.0, 0.1  # Seconds before a subproblem is split, when they are plenty and few.


class Item(NamedTuple):
    path: Path | None  # None for a spell of neighbourhood search.
    doublings: int = 0  # Of its time, one for each turn that neither split it nor found anything.


class Agenda:
    def __init__(self, worker: Worker, slots: int) -> None:
        self.task = worker.task
        self.waiting = deque(map(Item, first_parts(worker, FIRST_PARTS * slots)))
        self.open = len(self.waiting)  # Waiting or under way.
        self.best: Solution | None = None
        self.packed_best = b""
        self.improvable = self.task.optimises  # By neighbourhood search,
        self.improving = 0  # of which so many spells are under way.
        self.seconds = 0.0  # That the workers have searched for. The next two are on this clock.
        self.improving_seconds = 0.0
        self.last_success = 0.0
        self.counts: dict[str, int | float] = {"subproblems": 0}

    def issue(self, slots: int) -> tuple[Item, Order] | None:
        """The next thing to do, for a cluster that runs so many orders at once."""
        if self._wants_improving(slots):
            self.improving += 1
            item, seconds = Item(None), LONG / 2
        elif self.waiting:
            # Depth first keeps the account small. Breadth first lets no bad choice take all.
            item = self.waiting.pop() if self.task.enumerates else self.waiting.popleft()
            seconds = (SHORT if len(self.waiting) < slots else LONG) * 2**item.doublings
        else:
            return None
        gain = None if self.best is None else self.best.gain
        return item, Order(item.path, seconds, gain, self.packed_best)

    def _wants_improving(self, slots: int) -> bool:
        """Half of the time, or a quarter once it has been fruitless for long."""
        if not self.improvable or self.best is None or 2 * self.improving >= slots:
            return False
        stagnant = self.seconds > 2 * self.last_success + slots * LONG
        return self.improving_seconds <= self.seconds / (4 if stagnant else 2)

    def retract(self, item: Item) -> None:
        if item.path is None:
            self.improving -= 1
        else:
            self.waiting.appendleft(item)

    def settle(self, item: Item, report: Report) -> list[Solution]:
        """Returns the solutions that are new or better."""
        self.seconds += report.seconds
        for name, count in report.counts.items():
            self.counts[name] = self.counts.get(name, 0) + count
        if item.path is None:
            self.improving -= 1
            self.improving_seconds += report.seconds
            self.improvable &= report.rest is not None
        else:
            self._reopen(item, report.rest or [], fruitful=bool(report.solutions))
        if self.task.enumerates or not report.solutions:
            return report.solutions
        [solution] = report.solutions
        if self.best is not None and solution.gain <= self.best.gain:
            return []
        self.best, self.packed_best, self.last_success = solution, pack(solution), self.seconds
        return [solution]

    def _reopen(self, item: Item, parts: list[Path], fruitful: bool) -> None:
        self.counts["subproblems"] += 1
        self.open += len(parts) - 1
        stuck = len(parts) == 1 and not fruitful
        items = [Item(part, item.doublings + 1 if stuck else 0) for part in parts]
        if fruitful and not self.task.enumerates:
            self.waiting.extendleft(items)
        else:
            self.waiting.extend(items)


def first_parts(worker: Worker, count: int) -> list[Path]:
    subtree = Subtree(worker.tree, worker.outputs.terms if worker.task.enumerates else None)
    splitter = Splitter(worker, subtree)
    divisible: deque[Path] = deque([[]])
    whole: list[Path] = []
    deadline = perf_counter() + FIRST_SECONDS
    while divisible and len(divisible) + len(whole) < count and perf_counter() < deadline:
        subtree.enter(divisible.popleft())
        parts = splitter.divide()
        (divisible if len(parts) > 1 else whole).extend(parts)
    return [*divisible, *whole]
