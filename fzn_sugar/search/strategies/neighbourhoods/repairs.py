"""The ways to search one neighbourhood, given the hints that hold the rest and make the demand."""

from collections.abc import Iterator

from fzn_sugar.search.branching.brancher import Brancher, Hints, Pause
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.strategies.neighbourhoods.premise import Premise
from fzn_sugar.search.worker import Worker

GLANCE = 5  # Conflicts between two looks at whether a neighbourhood is used up.


class Repair:
    """Soft: the held values are decided one by one, and each gives way when it is refuted."""

    def __init__(self, worker: Worker, hints: Hints, conflicts: int) -> None:
        self.worker, self.tree, self.hints, self.conflicts = worker, worker.tree, hints, conflicts
        self.used_up: bool | None = None  # Whether the last neighbourhood was, if that is known.

    def search(self, branchers: list[Brancher], improving: bool) -> Iterator[Solution | None]:
        """From the root. It may go on to better solutions than its first, if that is wanted."""
        self.tree.use([self.hints, *branchers])
        for solution in self.worker.explore(self.conflicts):
            yield solution
            if solution is not None:
                return


class FirmRepair(Repair):
    """The values give way only while they are being placed, which widens a hopeless choice."""

    def __init__(self, worker: Worker, hints: Hints, conflicts: int) -> None:
        super().__init__(worker, hints, conflicts)
        self.pause = Pause()

    def search(self, branchers: list[Brancher], improving: bool) -> Iterator[Solution | None]:
        tree, end = self.tree, self.tree.conflicts + self.conflicts
        yield from place(self.worker, self.hints, self.pause)
        if self.pause.reached:
            held = tree.raise_floor()
            tree.use(branchers)
            while tree.floor == held and tree.conflicts < end and not tree.exhausted:
                for solution in self.worker.explore(GLANCE):
                    yield solution
                    if solution is not None:
                        self.used_up = None
                        return
        self.used_up = tree.conflicts < end


class OutrightRepair(Repair):
    """All the values are held at once, and none gives way."""

    def __init__(self, worker: Worker, hints: Hints, conflicts: int) -> None:
        super().__init__(worker, hints, conflicts)
        self.premise = Premise(worker.tree, hints)

    def search(self, branchers: list[Brancher], improving: bool) -> Iterator[Solution | None]:
        premise, stride = self.premise, 1
        premise.begin()
        self.tree.use([premise, *branchers])
        for solution in self.worker.explore(self.conflicts):
            yield solution
            if premise.refuted or (solution is not None and not improving):
                break
            if solution is not None:
                wanted = min(solution.gain + stride, self.worker.bound() + 1)
                self.hints.demand(self.worker.gain, wanted)
                stride *= 2
                premise.rewind()
        self.used_up = premise.refuted
        premise.end()


def place(worker: Worker, brancher: Brancher, pause: Pause) -> Iterator[None]:
    """Search until a brancher passes, or for a few conflicts."""
    worker.tree.use([brancher, pause])
    pause.reached = False
    for _ in worker.explore(GLANCE):
        if pause.reached:
            return
        yield None
