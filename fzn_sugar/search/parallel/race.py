"""Threads that each search the whole problem in their own way, and share what they find.

What a complete search learns holds only for solutions better than its best. That best has been
sent before anything that rests on it, so any other complete search may use it and still prove
that nothing better is left. Neighbourhood search also visits worse solutions, and gets no mail.
"""

from functools import partial

from fzn_sugar.search.cores import suits_cores
from fzn_sugar.search.guided import guided_search
from fzn_sugar.search.learning_race import LearningRace
from fzn_sugar.search.parallel.crew import Crew
from fzn_sugar.search.parallel.exchange import Exchange, Mail
from fzn_sugar.search.parallel.roles import Role, cast, diversify
from fzn_sugar.search.players import core_player, local_player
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
        return {"sharedNogoods": sum(prover.exchange.imported for prover in self.provers)}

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
        spare = self.recruit(self.task) if role.proof_weight else None
        prover = None
        while self.best is None or not role.proof_weight:
            prover, spare = prover or self._prover(role, spare), None
            prover.step()
        players = [local_player(spare or self.recruit(self.task))]
        wants_cores = role.bounds and suits_cores(players[0].worker)
        proved = players[0].worker.load_work() / role.proof_weight  # Its charge, as for a player.
        while True:
            waiting = [it for it in players if not it.done and it.charged <= proved]
            if not waiting:
                prover = prover or self._prover(role)
                proved += prover.step() / role.proof_weight
                continue
            player = min(waiting, key=lambda it: it.charged)
            if wants_cores and player.charged > player.worker.load_work():
                players.append(core_player(self.recruit(self.task)))
                players[-1].charged, wants_cores = player.charged, False
            self.report(player.step(self.best), player.bound())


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
        race.report(next(self.search, None), first.bound())
        if any(worker.tree.exhausted for worker in self.workers):
            race.finish()
        if mail := self.exchange.collect():
            for other in race.provers:
                if other is not self and len(other.mail) < MAILBOX:
                    other.mail.append(mail)
        return first.tree.work() - before + 100
