"""Threads that each search the whole problem in their own way, and share what they find.

What a complete search learns holds only for solutions better than its best. That best has been
sent before anything that rests on it, so any other complete search may use it and still prove
that nothing better is left.
"""

from functools import partial
from itertools import count

from fzn_sugar.search.learning_race import LearningRace
from fzn_sugar.search.portfolio.crew import Crew
from fzn_sugar.search.portfolio.exchange import Mail, Receiver, Sender
from fzn_sugar.search.portfolio.players import Player, Rota, Scout
from fzn_sugar.search.portfolio.roles import Role, cast, diversify
from fzn_sugar.search.strategies.annotation import guided_search
from fzn_sugar.search.worker import Solution, Worker

HEAD_START = 0.005  # Seconds before the others load, in which the first ends an easy problem.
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
        return {"sharedNogoods": sum(prover.receiver.imported for prover in self.provers)}

    def report(self, solution: Solution | None, bound: int) -> None:
        with self.changed:
            self.check()
            if solution is not None:
                self.wait_for_room()
                if self.best is None or solution.gain > self.best.gain:
                    self.send([solution])
                    self.best = solution
                if not self.task.optimises:
                    self.stop()
            self.bound = min(self.bound, bound)

    def _lead(self, role: Role) -> None:
        prover = Prover(self, self.workers[0], role)
        if role.search is guided_search and self.task.options.learning == "auto":
            prover.race_learning()
        while True:
            prover.step()

    def _prover(self, role: Role, worker: Worker | None = None) -> "Prover":
        worker = worker or self.recruit(role.adapt(self.task))
        worker.task = role.adapt(self.task)
        diversify(worker, self.task)
        return Prover(self, worker, role)

    def _help(self, role: Role) -> None:
        """An engine is loaded only when its turn comes."""
        # A large model may get its first solution while this loads, and then it serves at once.
        spares = [self.recruit(self.task)] if role.proof_weight else []

        def spawn() -> Worker:
            return spares.pop() if spares else self.recruit(self.task)

        prover = None
        while self.best is None or not role.proof_weight:
            prover = prover or self._prover(role, spares.pop() if spares else None)
            prover.step()
        rota = Rota(spawn, role.bounds)
        if prover is None:
            rota.expect(lambda: self._prover(role).player(role.proof_weight), role.proof_weight)
        else:
            rota.players.append(prover.player(role.proof_weight))
        while True:
            player = rota.next()
            self.report(player.step(self.best, rota.best_pace()), player.bound())
            if isinstance(player, Scout):
                self.post(player.sender.collect(), None)

    def post(self, mail: Mail, author: "Prover | None") -> None:
        for prover in self.provers if mail else ():
            if prover is not author and len(prover.mail) < MAILBOX:
                prover.mail.append(mail)


class Prover:
    """A complete search."""

    def __init__(self, race: Race, worker: Worker, role: Role) -> None:
        self.race, self.workers = race, [worker]
        self.sender, self.receiver = Sender(worker.tree), Receiver(worker.tree)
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

    def step(self) -> Solution | None:
        """Search for a few milliseconds."""
        race, first = self.race, self.workers[0]
        while self.mail:
            self.receiver.deliver(self.mail.pop())
        if race.best is not None and race.task.optimises:
            for worker in self.workers:
                worker.improve_on(race.best)
                worker.limit_gain(race.bound)
        solution = next(self.search, None)
        race.report(solution, first.bound())
        if any(worker.tree.exhausted for worker in self.workers):
            race.finish()
        race.post(self.sender.collect(), self)
        return solution

    def player(self, weight: float) -> Player:
        return Player(self.workers[0], (self.step() for _ in count()), weight)
