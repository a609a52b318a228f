"""Iterated local search on the integers of a non-linear model, with one descent for each leaf.

A complete search stays in a leaf until it has proved its optimum, which can take longer than trying
all the others. This one changes a few integers, descends once, and moves on.
"""

from collections.abc import Generator, Iterator
from random import Random

from fzn_sugar.search.branching.brancher import Hints
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.worker import Worker

CONFLICTS = 20  # On the way to a leaf.
PATIENCE = 8  # Fruitless moves for each integer, before a walk sets out anew.
STEP = 500  # The work of choosing a move.


def suits_descents(worker: Worker) -> bool:
    return bool(worker.leaves and worker.leaves.nonlinear and _integers(worker))


def has_integers(worker: Worker) -> bool:
    """Whether a model with floats has any to branch on. If not, all complete searches are alike."""
    return bool(_integers(worker))


def _integers(worker: Worker) -> dict[int, tuple[int, int]]:
    """Those that the model names, or else all, with their root bounds."""
    assert worker.leaves is not None
    tree, task = worker.tree, worker.task
    named = worker.terms([*task.plan.searched(), *task.outputs])
    every = [
        x for x in range(0, 2 * tree.first_transient, 2) if x not in worker.leaves.floats.declared
    ]
    for xs in named, every:
        ranges = {x: (-tree.root_ub(worker.builder.negated(x)), tree.root_ub(x)) for x in xs}
        if unfixed := {x: (low, high) for x, (low, high) in ranges.items() if low < high}:
            return unfixed
    return {}


class Descents:
    def __init__(self, worker: Worker) -> None:
        assert worker.leaves is not None
        self.worker, self.tree, self.nonlinear = worker, worker.tree, worker.leaves.nonlinear
        self.random, self.hints = Random(worker.seed), Hints()
        integers = _integers(worker)
        self.xs, self.ranges = list(integers), list(integers.values())
        self.nonlinear.is_hasty = True
        self.tree.leading.clear()
        self.tree.use([self.hints])

    def run(self) -> Iterator[Solution | None]:
        current, idle, walks = None, 0, 0
        while self.xs and not self.tree.exhausted:
            found = yield from self._descend(current)
            idle += 1
            if found is not None and (current is None or found.gain > current.gain):
                current, idle = found, 0
            elif idle > PATIENCE * len(self.xs):
                walks += 1
                current, idle = self.worker.best if walks % 3 == 0 else None, 0

    def _descend(self, start: Solution | None) -> Generator[Solution | None, None, Solution | None]:
        """From a solution with a few values changed, or else from random values."""
        places = self.random.sample(range(len(self.xs)), len(self.xs))
        values = start.snapshot.read(self.xs) if start else [low for low, _ in self.ranges]
        for place in places[: self.random.randint(1, 3) if start else None]:
            values[place] = self._other(values[place], *self.ranges[place], start is not None)
        self.tree.restart()
        self.tree.charge(STEP + 10 * len(places))
        self.hints.reset([self.xs[i] for i in places], [values[i] for i in places])
        self.nonlinear.gave_up = False
        for found in self.worker.explore(CONFLICTS):
            yield found
            if found is not None or self.nonlinear.gave_up:
                return found
        return None

    def _other(self, value: int, low: int, high: int, is_near: bool) -> int:
        if is_near and self.random.random() < 0.7:
            step = self.random.choice([-1, 1])
            return value + step if low <= value + step <= high else value - step
        return self.random.randint(low, high)
