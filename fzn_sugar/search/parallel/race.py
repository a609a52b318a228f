"""Threads that each search the whole problem in their own way, and share what they find.

What a complete search learns holds only for solutions better than its best. That best has been
sent before anything that rests on it, so any other complete search may use it and still prove
that nothing better is left. Neighbourhood search also visits worse solutions, and gets no mail.
"""

from collections.abc import Iterator
from functools import partial

from fzn_sugar.search.guided import guided_search
from fzn_sugar.search.learning_race import LearningRace
from fzn_sugar.search.parallel.crew import Crew
from fzn_sugar.search.parallel.exchange import Exchange, Mail
from fzn_sugar.search.parallel.roles import Role, cast, diversify
from fzn_sugar.search.worker import Solution, Worker

HEAD_START = 0.005  # Seconds before the others load, in which the first ends an easy problem.
PATIENCE = 5_000_000  # The work for which neighbourhood search is trusted without a success.
LEAST_SHARE = 0.4  # Of its time, which neighbourhood search keeps however long it stagnates.
MAILBOX = 1000  # Deliveries that may wait for a complete search whose thread is busy otherwise.


class Race(Crew):
    def __init__(self, workers: list[Worker]) -> None:
        super().__init__(workers)
        self.best: Solution | None = None
        self.bound = workers[0].bound()
        self.provers: list[Prover] = []

    def start(self) -> None:
        first, *others = cast(self.task)
        self.hire(partial(self._lead, first))
        with self.changed:
            self.changed.wait_for(lambda: self.stopped or self.best, HEAD_START)
        for role in others:
            self.hire(partial(self._help, role))

    def counts(self) -> dict[str, int | float]:
        return {"sharedNogoods": sum(prover.exchange.imported for prover in self.provers)}

    def report(self, worker: Worker, solution: Solution | None) -> bool:
        """Returns whether the solution is the best so far."""
        with self.changed:
            self.check()
            if solution is not None:
                self.wait_for_room()
                if self.best is not None and solution.gain <= self.best.gain:
                    solution = None
                else:
                    self.send([solution])
                    self.best = solution
                if not self.task.optimises:
                    self.stop()
            self.bound = min(self.bound, worker.bound())
        return solution is not None

    def _lead(self, role: Role) -> None:
        prover = Prover(self, self.workers[0], role)
        if role.search is guided_search and self.task.options.learning == "auto":
            prover.race_learning()
        while True:
            prover.step()

    def _prover(self, role: Role) -> "Prover":
        worker = self.recruit(role.adapt(self.task))
        diversify(worker, self.task)
        return Prover(self, worker, role)

    def _help(self, role: Role) -> None:
        """An engine is loaded only when its turn comes."""
        prover = None
        while self.best is None or not role.local_share:
            prover = prover or self._prover(role)
            prover.step()
        improver = Improver(self, self.recruit(self.task))
        owed = 0.0  # The work that the complete search is behind its share.
        while True:
            if owed <= 0 and not improver.done:
                work = improver.step()
                owed += work * (1 / (role.local_share * improver.promise()) - 1)
            else:
                prover = prover or self._prover(role)
                owed -= prover.step()


class Prover:
    """A complete search."""

    def __init__(self, race: Race, worker: Worker, role: Role) -> None:
        self.race, self.workers = race, [worker]
        self.exchange = Exchange(worker.tree)
        self.search = role.search(worker)
        self.mail: list[Mail] = []
        race.provers.append(self)

    def race_learning(self) -> None:
        """Follow the annotation as one thread does, with a second engine that does not learn."""

        def spawn() -> Worker:
            self.workers.append(self.race.load(self.race.task))
            return self.workers[-1]

        if self.race.task.plan.restart_limits is None:
            self.search = LearningRace(self.workers[0], spawn).run()

    def step(self) -> int:
        """Search for a few milliseconds, and return the work done."""
        race, first = self.race, self.workers[0]
        before = first.tree.work()
        while self.mail:
            self.exchange.deliver(self.mail.pop())
        if race.best is not None and race.task.optimises:
            for worker in self.workers:
                worker.improve_on(race.best)
                worker.limit_gain(race.bound)
        race.report(first, next(self.search, None))
        if any(worker.tree.exhausted for worker in self.workers):
            race.finish()
        if mail := self.exchange.collect():
            for other in race.provers:
                if other is not self and len(other.mail) < MAILBOX:
                    other.mail.append(mail)
        return first.tree.work() - before + 100


class Improver:
    """A neighbourhood search, around the best solution of any thread."""

    def __init__(self, race: Race, worker: Worker) -> None:
        from fzn_sugar.search.local import LocalSearch

        self.race, self.worker = race, worker
        worker.best = race.best
        self.search: Iterator[Solution | None] = LocalSearch(worker).run()
        self.done = False
        self.last_success = 0

    def step(self) -> int:
        race, worker = self.race, self.worker
        before = worker.tree.work()
        worker.best = race.best
        try:
            solution = next(self.search)
        except StopIteration:
            solution, self.done = None, True
        if race.report(worker, solution):
            self.last_success = worker.tree.work()
        return worker.tree.work() - before + 100

    def promise(self) -> float:
        """1 until it has been fruitless for as long as it was fruitful, and then less and less."""
        recency = (self.last_success + PATIENCE) / (self.worker.tree.work() + PATIENCE)
        return max(LEAST_SHARE, min(1.0, 2 * recency))
