"""The account of a divided search: which subproblems are open, and what to order next.

A subproblem leaves the account only with its report, which brings in its solutions and whatever
part of it is still open. So the search is complete when the account is empty, or when a bound shows
that the best solution is optimal.
"""

from collections import deque
from time import perf_counter
from typing import NamedTuple

from fzn_sugar.cluster.messages import Order, Report, pack
from fzn_sugar.search.branching.subtree import Path, Subtree
from fzn_sugar.search.portfolio.allocation import joining
from fzn_sugar.search.portfolio.splitting import Splitter
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.worker import Worker

FIRST_PARTS = 8  # For each slot, as far as they can be made in
FIRST_SECONDS = 0.5
LONG, SHORT = 1.0, 0.1  # Seconds before a subproblem is split, when they are plenty and few.


class Item(NamedTuple):
    path: Path | None  # None for a spell of the helper strategies.
    doublings: int = 0  # Of its time, one for each turn that neither split it nor found anything.
    solved: bool = False  # Whether the helpers had a solution to start from.


class Subproblems:
    def __init__(self, worker: Worker, slots: int) -> None:
        self.task = worker.task
        self.waiting = deque(map(Item, first_parts(worker, FIRST_PARTS * slots)))
        self.open = len(self.waiting)  # Waiting or under way.
        self.best: Solution | None = None
        self.packed_best = b""
        helpers = joining(self.task, complete=False) if not self.task.enumerates else []
        # Whether a helper may be left to run, before there is a solution and after.
        self.has_helpers = [any(not it.needs_solution for it in helpers), bool(helpers)]
        self.helping = 0  # The spells of theirs that are under way.
        self.seconds = 0.0  # That the workers have searched for. The next two are on this clock.
        self.helping_seconds = 0.0
        self.last_success = 0.0
        self.counts: dict[str, int | float] = {"subproblems": 0}

    def issue(self, slots: int) -> tuple[Item, Order] | None:
        """The next thing to do, for a cluster that runs so many orders at once."""
        if self._wants_helping(slots):
            self.helping += 1
            item, seconds = Item(None, solved=self.best is not None), LONG / 2
        elif self.waiting:
            # Depth first keeps the account small. Breadth first lets no bad choice take all.
            item = self.waiting.pop() if self.task.enumerates else self.waiting.popleft()
            seconds = (SHORT if len(self.waiting) < slots else LONG) * 2**item.doublings
        else:
            return None
        gain = None if self.best is None else self.best.gain
        return item, Order(item.path, seconds, gain, self.packed_best)

    def _wants_helping(self, slots: int) -> bool:
        """Half of the time, or a quarter once it has been fruitless for long."""
        if not self.has_helpers[self.best is not None] or 2 * self.helping >= slots:
            return False
        stagnant = self.seconds > 2 * self.last_success + slots * LONG
        return self.helping_seconds <= self.seconds / (4 if stagnant else 2)

    def retract(self, item: Item) -> None:
        if item.path is None:
            self.helping -= 1
        else:
            self.waiting.appendleft(item)

    def settle(self, item: Item, report: Report) -> list[Solution]:
        """Returns the solutions that are new or better."""
        self.seconds += report.seconds
        for name, count in report.counts.items():
            self.counts[name] = self.counts.get(name, 0) + count
        if item.path is None:
            self.helping -= 1
            self.helping_seconds += report.seconds
            self.has_helpers[item.solved] &= report.rest is not None
        else:
            self._reopen(item, report.rest or [], fruitful=bool(report.solutions))
        if self.task.enumerates:
            return report.solutions
        better = [it for it in report.solutions if self.best is None or it.gain > self.best.gain]
        for solution in better:
            self.best, self.packed_best, self.last_success = solution, pack(solution), self.seconds
            self.task.ledger.account(solution.source).solutions += 1
        if self.task.optimises and self.best is not None:
            self.task.ledger.enter_bound(max(report.bound, self.best.gain), "cluster")
            if report.bound <= self.best.gain:
                self.open = 0
        return better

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
