"""Adaptive large neighbourhood search, on an engine of its own.

What is held, and the objective to reach, are decisions and not constraints. So whatever the engine
learns stays true, a held value gives way when it is refuted, and the search can move sideways or
downhill when it is stuck.
"""

import os
from collections.abc import Iterator
from random import Random

from fzn_sugar.flatzinc.values import Var
from fzn_sugar.search.annotations import Labelling
from fzn_sugar.search.branching import Brancher, Hints
from fzn_sugar.search.neighbourhood import Group, order_group
from fzn_sugar.search.worker import Solution, Worker

CONFLICTS = int(os.environ.get("LC", 60))  # For one neighbourhood.
PATIENCE = int(os.environ.get("LP", 8))  # Fruitless neighbourhoods before a step sideways.
KICK = int(os.environ.get("LK", 300))
MAX_GROUPS = 6
DEBUG = os.environ.get("LD")


class Arm:
    """One way to spend work, with a record of how well it has paid."""

    def __init__(self) -> None:
        self.merit = 0.0  # Recent successes.
        self.charged = 0.0  # Work, at a discount for merit. The least charged arm goes next.

    def charge(self, work: int, success: bool) -> None:
        self.merit = 0.95 * self.merit + success
        self.charged += work / (1 + 3 * self.merit)


class Relaxer(Arm):
    def __init__(self, group: Group, shape: str) -> None:
        super().__init__()
        self.group, self.shape = group, shape
        self.share = 0.15  # Of the group, to relax.
        self.wins = self.tries = 0

    def adapt(self, too_small: bool) -> None:
        least = 1 / len(self.group)
        self.share = min(0.95, self.share * 1.1) if too_small else max(least, self.share / 1.1)


class Completer(Arm):
    def __init__(self, branchers: list[Brancher]) -> None:
        super().__init__()
        self.branchers = branchers


class LocalSearch:
    def __init__(self, worker: Worker) -> None:
        self.worker, self.tree = worker, worker.tree
        self.random = Random(worker.seed)
        self.hints = Hints()
        self.relaxers = list(self._relaxers())
        self.completers = [Completer([])]
        if worker.task.plan.searched():
            self.completers.append(Completer(worker.annotated(warm=False)))
        self.stride = 1  # By how much to ask for improvement. It doubles while that works.

    def run(self) -> Iterator[Solution | None]:
        """Needs a first solution. It yields only those that beat the worker's best."""
        worker = self.worker
        assert worker.best is not None
        self.current = known = worker.best
        failures = 0
        while self.relaxers and worker.bound() > worker.best.gain:
            if worker.best is not known:
                self.current, known, failures = worker.best, worker.best, 0
            failures += 1
            if failures % KICK == 0:
                self.current = worker.best
                wanted = (
                    self.current.gain
                    - 1
                    - abs(self.current.gain) // self.random.choice([20, 50, 200])
                )
            elif failures % PATIENCE == 0:
                wanted = self.current.gain
            else:
                wanted = min(self.current.gain + self.stride, worker.bound())
            yield from self._explore(wanted)
            if DEBUG and worker.tree.restarts % 500 == 0:
                print(
                    [
                        (len(r.group), r.shape, round(r.share, 2), r.wins, r.tries)
                        for r in self.relaxers
                    ],
                    [round(c.merit, 1) for c in self.completers],
                    self.current.gain,
                    flush=True,
                )

    def _explore(self, wanted: int) -> Iterator[Solution | None]:
        worker, tree, start = self.worker, self.tree, self.current
        relaxer = min(self.relaxers, key=lambda arm: arm.charged)
        completer = min(self.completers, key=lambda arm: arm.charged)
        group, work = relaxer.group, tree.work()
        tree.restart()
        group.relax(relaxer.shape, max(2, round(relaxer.share * len(group))), start.snapshot)
        group.hold(self.hints, start.snapshot)
        tree.activity.follow(start.snapshot)
        if wanted <= start.gain:
            group.scatter(worker.e, tree.activity)
        elif self.random.random() < 0.5:
            worker.aim_at_objective()
        self.hints.demand(worker.gain, wanted)
        tree.use([self.hints, *completer.branchers])
        for solution in worker.explore(CONFLICTS):
            if solution is not None:
                if solution.gain >= wanted:
                    self.current = solution
                assert worker.best is not None
                if solution.gain > worker.best.gain:
                    worker.best = solution
                    yield solution
                break
            yield None
        if wanted > start.gain:
            success = self.current is not start
            if not success and self.stride == 1:
                relaxer.adapt(too_small=self.hints.refuted(worker.e))
            self.stride = self.stride * 2 if success else max(1, self.stride // 4)
            relaxer.wins += success
            relaxer.tries += 1
            for arm in (relaxer, completer):
                arm.charge(tree.work() - work + 100, success)

    def _relaxers(self) -> Iterator[Relaxer]:
        task = self.worker.task
        arrays = [(step.variables, 0) for step in task.plan.steps if isinstance(step, Labelling)]
        printed = [
            ([it for it in value if isinstance(it, Var)], dimensions)
            for _, value, dimensions in task.model.outputs
            if isinstance(value, list)
        ]
        widths = {
            tuple(variables): high - low + 1
            for variables, (*rows, (low, high)) in printed
            if rows and len(variables) % max(high - low + 1, 1) == 0
        }
        searched = [variables for variables, _ in arrays]
        together = searched or [variables for variables, _ in printed] or [task.outputs]
        choices = [together, *([it] for it in searched), *([it] for it, _ in printed)]
        distinct = dict.fromkeys(tuple(map(tuple, choice)) for choice in choices)
        groups = [
            (self._group(choice, widths), any(it in widths for it in choice)) for choice in distinct
        ]
        groups = [it for it in groups if len(it[0]) > 2][:MAX_GROUPS]
        for group, has_rows in groups:
            for shape in ("random", "position", "value", "column")[: 3 + has_rows]:
                yield Relaxer(group, shape)
        orders = order_group(self.worker.e, self.random.getrandbits(62))
        if len(orders) > 2:
            yield from (Relaxer(orders, shape) for shape in ("random", "value"))

    def _group(
        self, arrays: tuple[tuple[Var, ...], ...], widths: dict[tuple[Var, ...], int]
    ) -> Group:
        worker, nodes = self.worker, {}
        for array in arrays:
            terms = worker.terms(list(array))
            width = widths.get(array, len(terms))
            for i, x in enumerate(terms):
                is_objective = worker.builder.variable_of(x) == worker.builder.variable_of(
                    worker.gain
                )
                if not worker.builder.is_fixed(x) and not is_objective:
                    nodes[x] = (i << 20) // len(terms), (i % width << 20) // width
        positions, columns = [it[0] for it in nodes.values()], [it[1] for it in nodes.values()]
        return Group(list(nodes), positions, columns, self.random.getrandbits(62))
