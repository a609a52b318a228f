"""--learning auto: the same depth-first search on two engines, of which only one learns.

Whether learnt clauses prune enough to pay for themselves shows in which engine is further along the
tree after the same work. They are compared each time that the work doubles, and the setting of the
one in front gets nearly all of the time. Free searches take different paths, so when they list
solutions they are compared by how fast they find them.
"""

from _thread import allocate_lock
from bisect import bisect_right
from collections.abc import Callable, Iterator

from fzn_sugar.search.branching.tree import FIRST_LEARNTS, Tree
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.worker import SLICE, Search, Worker

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fzn_sugar.search.branching.position import Position

FIRST_MARK = 600_000  # Of work: some hundredths of a second.
HEATS = 3  # The first marks, which the two pass together. To lose this many running is to be out.
LEAD = 3  # After those, how many marks the leader stays ahead,
FOLLOWER_LEAD = 5  # or an engine that follows the race, to which all of the race is a cost.
HANDICAP = 0.7  # Learning tends to gain with time, so the other has to be there with less work.
TRAILING = 16  # In a harvest, the leader gets this many times the work of the other.


class Runner:
    def __init__(self, worker: Worker, search: Search, scale: float) -> None:
        self.worker, self.steps, self.scale = worker, search.run(), scale
        self.searched = worker.terms(worker.task.plan.searched() or worker.task.outputs)
        self.marks: list[tuple[Solution | None, Position]] = []
        self.finds: list[int] = []  # In a harvest, the work at each solution.

    def step(self) -> Solution | None:
        found = next(self.steps, None)
        if found is not None:
            self.finds.append(self.worker.tree.work())
        return found

    def lately(self) -> int:
        """The number of solutions in the second half of its work."""
        return len(self.finds) - bisect_right(self.finds, self.worker.tree.work() // 2)

    def run_to(self, mark: int) -> Iterator[Solution | None]:
        tree = self.worker.tree
        while len(self.marks) <= mark and not tree.exhausted:
            yield next(self.steps, None)
            if self.worker.search_work() >= self.scale * (FIRST_MARK << len(self.marks)):
                from fzn_sugar.search.branching.position import Position

                self.marks.append((self.worker.best, Position(tree, self.searched)))


class LearningRace:
    """It loads each engine when it needs it, unless it is given one to learn on."""

    def __init__(
        self,
        start: Callable[[Worker], Search],
        spawn: Callable[[], Worker],
        worker: Worker | None = None,
    ) -> None:
        self.start, self.spawn = start, spawn
        self.runners = [Runner(worker, start(worker), 1.0)] if worker else []
        self.learns = True  # Whether the one in front does.
        self.heats = self.defeats = 0  # The latter are those running, of the one that does not.
        self._under_way: Iterator[Solution | None] | None = None
        self._lock = allocate_lock()

    def workers(self) -> list[Worker]:
        return [it.worker for it in self.runners]

    def leader(self) -> Runner:
        return self.runners[0 if self.learns else 1]

    def run(self) -> Iterator[Solution | None]:
        """The solutions of both engines, so that one may come twice, or after a better one."""
        learner = self.leader()
        yield from learner.run_to((learner.worker.load_work // FIRST_MARK).bit_length())
        while not self._is_over():
            if len(self.runners) == 1:
                self._enter(learning=False)
            yield from self.leader().run_to(self._mark(LEAD))
            yield from self._heat()
        if not self._is_exhausted():
            yield from learner.steps

    def advise(self, follower: Worker) -> None:
        """Give the leader's setting to an engine whose solutions must not come twice.

        Call it between that engine's runs, from any thread. The race goes on for a few
        milliseconds if a heat is due, and its own solutions are dropped.
        """
        due = max(FIRST_MARK << self._mark(FOLLOWER_LEAD), 2 * follower.load_work)
        if follower.tree.work() >= due and not self._is_over() and self._lock.acquire(False):
            try:
                self._advance()
            finally:
                self._lock.release()
        if follower.e.learning != self.learns:
            _switch(follower.tree, self.learns)

    def _advance(self) -> None:
        while len(self.runners) < 2:
            self._enter(learning=not self.runners)
        self._under_way = self._under_way or self._heat()
        workers = self.workers()
        end = sum(it.tree.work() for it in workers) + SLICE
        for _ in self._under_way:
            if workers[0].e.interrupted or sum(it.tree.work() for it in workers) >= end:
                return
        self._under_way = None

    def _enter(self, learning: bool) -> None:
        worker = self.spawn()
        worker.tree.set_learning(learning)
        self.runners.append(Runner(worker, self.start(worker), 1.0 if learning else HANDICAP))

    def _mark(self, lead: int) -> int:
        """How far the leader goes before the next heat."""
        return self.heats if self.heats < HEATS else self.heats + lead

    def _heat(self) -> Iterator[Solution | None]:
        learner, plain = self.runners
        for runner in (plain, learner):
            if not self._is_exhausted():
                yield from runner.run_to(self.heats)
        if self._is_exhausted():
            self.learns = learner.worker.tree.exhausted
            return
        self.learns = not _is_ahead(*plain.marks[self.heats], *learner.marks[self.heats])
        self.defeats = self.defeats + 1 if self.learns else 0
        self.heats += 1

    def _is_exhausted(self) -> bool:
        return any(it.worker.tree.exhausted for it in self.runners)

    def _is_over(self) -> bool:
        return self._under_way is None and (self.defeats >= HEATS or self._is_exhausted())


class Harvest(LearningRace):
    """The race of two free searches that list solutions. Each would find them all."""

    def run(self) -> Iterator[Solution | None]:
        learner = self.leader()
        end = max(FIRST_MARK, learner.worker.load_work // 2)
        while learner.worker.tree.work() < end and not self._is_exhausted():
            yield learner.step()
        while not self._is_exhausted():
            if len(self.runners) == 1:
                self._enter(learning=False)
            yield self._next().step()

    def _next(self) -> Runner:
        learner, plain = self.runners
        work, plain_work = learner.worker.tree.work(), plain.worker.tree.work()
        if plain_work < FIRST_MARK // 4:
            return plain
        self.learns = HANDICAP * plain.lately() * work <= (learner.lately() + 1) * plain_work
        if self.learns:
            return plain if TRAILING * plain_work < work else learner
        return learner if TRAILING * work < plain_work else plain


def _is_ahead(
    best: Solution | None, position: "Position", rival_best: Solution | None, rival: "Position"
) -> bool:
    if best and rival_best and best.gain != rival_best.gain:
        return best.gain > rival_best.gain
    return best is not None if (best is None) != (rival_best is None) else position.is_past(rival)


def _switch(tree: Tree, learning: bool) -> None:
    """Clauses cost time even while none are learnt. A low limit has them dropped."""
    tree.max_learnts = max(tree.max_learnts, FIRST_LEARNTS) if learning else 2
    tree.set_learning(learning)
