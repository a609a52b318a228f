"""Adaptive large neighbourhood search, on an engine of its own.

What is held, and the objective to reach, are decisions and not constraints. So whatever the engine
learns stays true, and the search is free to visit worse solutions. When the walk from the best
solution is stuck, it takes turns with excursions: walks from a good solution that has been shaken.
"""

from collections.abc import Hashable, Iterator
from random import Random

from fzn_sugar.search.branching.brancher import Brancher, Hints
from fzn_sugar.search.branching.variable_order import VariableOrder
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.strategies.neighbourhoods.arms import Bandit
from fzn_sugar.search.strategies.neighbourhoods.catalogue import Neighbourhood, neighbourhoods
from fzn_sugar.search.strategies.neighbourhoods.group import Group
from fzn_sugar.search.strategies.neighbourhoods.repairs import FirmRepair, OutrightRepair, Repair
from fzn_sugar.search.strategies.neighbourhoods.sizes import Sizes
from fzn_sugar.search.worker import Worker

REPAIRS = (OutrightRepair, 15), (Repair, 25), (FirmRepair, 50), (OutrightRepair, 150)  # Conflicts.
SHAKING = 50
SIDEWAYS = 8  # After so many fruitless neighbourhoods, an equal solution will do.
STUCK = 50  # After so many, and
IDLE = 0.3  # with this share of its work since it last improved, a walk is stuck.
AWAY = 2.0  # The work of excursions, for each unit that the stuck walk gets.
ELITE = 4  # The ends of excursions to keep, to set out from again.
FADING, LEAST_FAVOUR = 0.8, 0.3  # If a fresh start leads to the best again, that may be optimal.
STEP = 2000  # The work of choosing a neighbourhood, beside that for each of its group.


class Walk:
    """Improves a solution, or moves to one as good."""

    def __init__(self, start: Solution, spent: int = 0) -> None:
        self.current = start
        self.stride = 1  # By how much to ask for improvement. It doubles while that works.
        self.failures = 0
        self.fruitful = self.spent = spent  # Its work up to the last improvement, and in all.

    def wanted(self) -> int:
        return self.current.gain + (self.stride if (self.failures + 1) % SIDEWAYS else 0)

    def note(self, work: int, improved: bool) -> None:
        self.spent += work
        self.stride = self.stride * 2 if improved else max(1, self.stride // 4)
        self.failures += 1
        if improved:
            self.failures, self.fruitful = 0, self.spent

    def is_stuck(self) -> bool:
        return self.failures >= STUCK and self.spent - self.fruitful > IDLE * self.spent


class NeighbourhoodSearch:
    def __init__(self, worker: Worker) -> None:
        self.worker, self.tree = worker, worker.tree
        self.random, self.hints = Random(worker.seed), Hints()
        self.tree.leading.clear()
        self.tree.activity.awake = True
        self.neighbourhoods = Bandit(list(neighbourhoods(worker, self.random)))
        annotated = worker.annotated(warm=False)
        self.branchings = Bandit([[], annotated] if annotated else [annotated])
        self.repairs = Bandit([kind(worker, self.hints, limit) for kind, limit in REPAIRS])
        self.shaker, self.sizes = Repair(worker, self.hints, SHAKING), Sizes()
        self.scatterers: dict[Group, Brancher] = {}
        self.elite: dict[int, Solution] = {}
        self.shaking = 0.3  # The share to shake. It grows while excursions only come back.
        self.usual_step = 0.0  # Of recent improvements.

    def run(self) -> Iterator[Solution | None]:
        """Needs `worker.best`, and yields only what beats it."""
        worker = self.worker
        assert worker.best is not None
        home, away, credit = Walk(worker.best), None, 0.0
        while self.neighbourhoods.arms and worker.bound() > worker.best.gain:
            if worker.best.gain > home.current.gain:
                is_own = away is not None and away.current is worker.best
                worker.favour = 1.0
                home, away = Walk(worker.best, home.spent), None if is_own else away
            work = self.tree.work()
            if not home.is_stuck() or credit <= 0:
                was_stuck = home.is_stuck()
                yield from self._step(home)
                credit += AWAY * (self.tree.work() - work) * was_stuck
                continue
            if away is None:
                away = Walk(self.random.choice([home.current, *self.elite.values()]))
                yield from self._shake(away)
            yield from self._step(away)
            credit -= self.tree.work() - work
            is_back = away.current.gain in (home.current.gain, *self.elite)
            if is_back or away.is_stuck():
                if self.shaking == 1 and away.current.gain == home.current.gain:
                    worker.favour = max(LEAST_FAVOUR, FADING * worker.favour)
                self.shaking = min(1.0, 2 * self.shaking) if is_back else self.shaking / 1.3
                self._remember(away.current)
                away = None

    def _step(self, walk: Walk) -> Iterator[Solution | None]:
        """Search one neighbourhood of a walk's solution, and move to what it has."""
        worker, start, work = self.worker, walk.current, self.tree.work()
        arm, tool = self.neighbourhoods.choose(), self.repairs.choose()
        branching = self.branchings.choose()
        group, repair, wanted = arm.way.group, tool.way, min(walk.wanted(), worker.bound())
        traits: list[Hashable] = [group, arm, tool, (arm, tool)]
        improving = wanted > start.gain
        self._prepare(arm.way, self.sizes.share(traits), start, wanted)
        if improving and self.random.random() < 0.5:
            worker.aim_at_objective()
        yield from self._follow(walk, repair.search(branching.way, improving), wanted)
        step, work = walk.current.gain - start.gain, self.tree.work() - work
        if improving and repair.used_up is not None and (walk.stride == 1 or step):
            self.sizes.adapt(traits, 1 / len(group), too_small=repair.used_up)
        walk.note(work, step > 0)
        if improving:
            reward = self._reward(step)
            self.neighbourhoods.charge(arm, work, reward)
            self.repairs.charge(tool, work, reward)
            self.branchings.charge(branching, work, reward)

    def _shake(self, walk: Walk) -> Iterator[Solution | None]:
        """Move to any solution that differs in a share of the variables."""
        neighbourhood = self.random.choice(self.neighbourhoods.arms).way
        wanted = self.worker.least_gain
        self._prepare(neighbourhood, self.shaking, walk.current, wanted)
        # Activity alone finds a solution more often, but is drawn back to the one that it knows.
        branchers = [self._scatterer(neighbourhood.group)] if self.random.random() < 0.75 else []
        yield from self._follow(walk, self.shaker.search(branchers, False), wanted)

    def _scatterer(self, group: Group) -> Brancher:
        if group not in self.scatterers:
            seed, terms = self.random.getrandbits(62), group.terms()
            order = VariableOrder(self.tree, terms, "random_order", "indomain_random", [], seed)
            self.scatterers[group] = order
        return self.scatterers[group]

    def _prepare(self, chosen: Neighbourhood, share: float, start: Solution, wanted: int) -> None:
        tree, group = self.tree, chosen.group
        tree.restart()
        tree.charge(STEP + 4 * len(group))
        chosen.relax(max(2, round(share * len(group))), start.snapshot)
        group.hold(self.hints, start.snapshot)
        self.hints.demand(self.worker.gain, wanted)
        tree.activity.follow(start.snapshot)
        if wanted <= start.gain:
            group.scatter(self.worker.e, tree.activity)

    def _follow(
        self, walk: Walk, search: Iterator[Solution | None], wanted: int
    ) -> Iterator[Solution | None]:
        worker = self.worker
        for solution in search:
            if solution is not None and solution.gain >= wanted:
                walk.current = solution
            if worker.best is not None and walk.current.gain > worker.best.gain:
                worker.best = walk.current
                yield walk.current
            else:
                yield None
        yield None

    def _reward(self, step: int) -> float:
        """About 1 for an improvement of the usual size."""
        if step <= 0:
            return 0.0
        self.usual_step += 0.2 * (step - self.usual_step) if self.usual_step else step
        return float((step / self.usual_step) ** 0.5)

    def _remember(self, solution: Solution) -> None:
        self.elite[solution.gain] = solution
        if len(self.elite) > ELITE:
            del self.elite[min(self.elite)]
