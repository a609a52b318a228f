"""--learning auto: follow the annotation on two engines, of which only one learns.

Whether learnt clauses prune enough to pay for themselves shows in which engine is further along the
tree after the same work. They are compared each time that the work doubles, and the one in front
gets nearly all of the time.
"""

from collections.abc import Callable, Iterator

from fzn_sugar.search.branching.position import Position
from fzn_sugar.search.strategies.annotation import guided_search
from fzn_sugar.search.worker import Solution, Worker

FIRST_MARK = 600_000  # Of work: some hundredths of a second.
HEATS = 3  # The first marks, which the two pass together. To lose this many running is to be out.
LEAD = 3  # After those, how many marks the leader stays ahead.
HANDICAP = 0.7  # Learning tends to gain with time, so the other has to be there with less work.


class Runner:
    def __init__(self, worker: Worker, scale: float) -> None:
        self.worker, self.scale = worker, scale
        self.search = guided_search(worker)
        self.searched = worker.terms(worker.task.plan.searched())
        self.marks: list[tuple[Solution | None, Position]] = []

    def run_to(self, mark: int) -> Iterator[Solution | None]:
        tree = self.worker.tree
        while len(self.marks) <= mark and not tree.exhausted:
            yield next(self.search, None)
            if tree.work() >= self.scale * (FIRST_MARK << len(self.marks)):
                self.marks.append((self.worker.best, Position(tree, self.searched)))


class LearningRace:
    def __init__(self, worker: Worker, spawn: Callable[[], Worker]) -> None:
        self.leader = self.learner = Runner(worker, 1.0)
        self.spawn = spawn

    def run(self) -> Iterator[Solution | None]:
        """An optimisation's solutions only improve. Those of an enumeration may come twice."""
        best = None
        for solution in self._race():
            if solution is None or solution.objective is None:
                yield solution
            elif best is None or solution.gain > best:
                best = solution.gain
                yield solution

    def _race(self) -> Iterator[Solution | None]:
        learner, worker = self.learner, self.learner.worker
        yield from learner.run_to((worker.load_work() // FIRST_MARK).bit_length())
        if worker.tree.exhausted:
            return
        plain = Runner(self.spawn(), HANDICAP)
        plain.worker.tree.set_learning(False)
        mark = defeats = 0
        while defeats < HEATS:
            yield from self.leader.run_to(mark if mark < HEATS else mark + LEAD)
            for runner in (plain, learner):
                if not plain.worker.tree.exhausted and not worker.tree.exhausted:
                    yield from runner.run_to(mark)
            if plain.worker.tree.exhausted or worker.tree.exhausted:
                return
            self.leader = plain if _is_ahead(*plain.marks[mark], *learner.marks[mark]) else learner
            defeats = 0 if self.leader is plain else defeats + 1
            mark += 1
        yield from learner.search


def _is_ahead(
    best: Solution | None, position: Position, rival_best: Solution | None, rival: Position
) -> bool:
    if best and rival_best and best.gain != rival_best.gain:
        return best.gain > rival_best.gain
    return best is not None if (best is None) != (rival_best is None) else position.is_past(rival)
