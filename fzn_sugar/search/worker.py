"""One engine with a model on it, and the moves that every way of searching is made of."""

from collections.abc import Callable, Iterable, Iterator, Mapping

from fzn_sugar.constraints.builder import Unsatisfiable
from fzn_sugar.constraints.loader import Loader
from fzn_sugar.light_typing import Any, Protocol
from fzn_sugar.model.values import Var
from fzn_sugar.search.annotations import Labelling, WarmStart
from fzn_sugar.search.branching.activity import Snapshot
from fzn_sugar.search.branching.brancher import Brancher, Hints
from fzn_sugar.search.branching.tree import Tree
from fzn_sugar.search.branching.variable_order import BY_DEGREE, VariableOrder
from fzn_sugar.search.objective import Sum
from fzn_sugar.search.projection import Projection
from fzn_sugar.search.solution import Solution, WrongSolution
from fzn_sugar.search.task import Task

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fzn_sugar.relaxation.formulation import Blueprint
    from fzn_sugar.relaxation.propagator import Relaxation
    from fzn_sugar.search.floats.leaves import Leaves

FOREVER = 1 << 60
SLICE = 50_000  # The work between two looks at the outside world: a few milliseconds.
# The work of building a relaxation: to import it, and for each entry of its rows.
RELAXING, RELAXING_ENTRY = 400_000, 40
LEAN_PATIENCE = 400  # The work of searching, for each entry, before a lean one is built.


class Search(Protocol):
    """A strategy that has been set up on a worker."""

    def run(self) -> Iterator[Solution | None]:
        """Yields solutions, and None every few milliseconds. To end early is to retire.

        A cluster runs a complete search anew for each subproblem, whose conditions are below
        `tree.base`.
        """


class Worker:
    """Raises Unsatisfiable from `load`, if that alone shows that there is no solution."""

    def __init__(self, task: Task, seed: int) -> None:
        self.task, self.seed = task, seed % (1 << 63)
        self.loader = Loader(task.model)
        self.builder = self.loader.builder
        self.e = self.builder.e
        task.interrupt.cover(self.e)
        self.name = "search"  # Of its strategy.
        self.best: Solution | None = None
        self.favour = 1.0  # Its strategy may set this, above 0, to scale its share of the time.
        self.disconnected = 0
        self.shaving_counts: Callable[[], dict[str, int | float]] = dict
        self.leaves: Leaves | None = None  # If the model has floats.
        self.relaxation: Relaxation | None = None
        self._relaxations: list[Relaxation] = []  # That and the earlier ones.
        self._built = 0  # The work of building them.
        self._pacing = Brancher()
        self._relax_at = FOREVER  # The work after which it gets one with a budget.
        self._degrees: list[int] = []

    def load(self) -> None:
        task = self.task
        self.builder.record.muted += task.options.relaxation == "off"
        self.loader.load(task.bounds)
        self.outputs = Projection(self.loader, task.outputs)
        self.gain = self.loader.term(0 if task.model.objective is None else task.model.objective)
        if task.sign < 0:
            self.gain = self.builder.negated(self.gain)
        self.e.learning = task.options.learning != "off"
        self.tree = Tree(self.e)
        if self.tree.exhausted:
            raise Unsatisfiable
        self.disconnected = self.e.disconnect_all_entailed()
        if task.model.has_floats():
            from fzn_sugar.search.floats.leaves import Leaves

            self.leaves = Leaves(task, self.loader, self.tree, self.gain, self.seed)
            self._relaxations.append(self.leaves.relaxation)
        self.tree.activity.prefer(self.terms(task.plan.searched()) + self.outputs.terms)
        for variable in task.clipped:
            self.tree.activity.aim(self.loader.term(variable), 0)
        self.least_gain = self.builder.lb(self.gain)
        self.sum = Sum(self.e, self.gain)
        self.aim_at_objective()
        if task.options.shaving != "off" or task.plan.shaves:
            self.shave(task.options.shaving)
        # A generous guess at what it costs to load another engine.
        self.load_work = 100 * (task.model.variable_count() + self.e.clause_count)
        self.relaxing_work = RELAXING + RELAXING_ENTRY * self.builder.record.size()
        self.plainness = self.builder.record.plainness()
        if task.options.relaxation == "on":
            self.tree.lead(self.relax()[1])

    def shave(self, mode: str) -> None:
        """From now on, in a mode of --shaving."""
        from fzn_sugar.search.shaving.targets import make_shaver

        shaver = make_shaver(self.task, mode, self.loader, self.tree, self.gain)
        self.tree.lead(shaver)
        self.shaving_counts = shaver.statistics

    def relax(self, blueprint: "Blueprint | None" = None) -> "tuple[Relaxation, Brancher]":
        """The relaxation, and the brancher that has it solved. A blueprint makes a new one."""
        if self.relaxation is None or blueprint is not None:
            earlier, everywhere = self._pacing, self._relax_at == FOREVER
            if self.leaves is None:
                from fzn_sugar.search.relaxing import pacing, relax

                self.relaxation = relax(self.tree, blueprint or self.builder.record, self.gain)
            else:
                self.relaxation, self._pacing = self.leaves.guide(is_rationed=not everywhere)
            self._pay_for(self.relaxation)
            if self.leaves is None:
                self._pacing = pacing(self.tree, self.relaxation, everywhere)
            self.tree.leading = [self._pacing if it is earlier else it for it in self.tree.leading]
        return self.relaxation, self._pacing

    def relax_in_time(self) -> None:
        """With --relaxation auto: within a budget, once the search has cost what building will."""
        if self.task.options.relaxation == "auto" and self.relaxation is None:
            self._relax_at = self.relaxing_work

    def relax_leanly(self) -> None:
        """The same with the tight rows alone, solved at every node while conflicts use it."""
        is_due = self.tree.work() > RELAXING + LEAN_PATIENCE * self.builder.record.tight
        is_wanted = self.task.options.relaxation == "auto" and not self._relaxations
        if is_due and is_wanted and not self.tree.exhausted:
            from fzn_sugar.search.relaxing import relax_leanly

            self.relaxation, self._pacing = relax_leanly(self.tree, self.builder.record, self.gain)
            self._pay_for(self.relaxation)
            self.tree.lead(self._pacing)

    def _pay_for(self, relaxation: "Relaxation") -> None:
        self._relaxations.append(relaxation)
        work = RELAXING_ENTRY * relaxation.size()
        self._built += work
        self.tree.charge(work)

    def search_work(self) -> int:
        """The tree's work without that of the relaxation, which comes in bursts."""
        return self.tree.work() - self._built - sum(it.spent for it in self._relaxations) // 8

    def terms(self, variables: list[Var]) -> list[int]:
        """A set gives a term for each of its literals, and a float none."""
        return Projection(self.loader, variables).terms

    # Branchers.

    def annotated(self, warm: bool = True) -> list[Brancher]:
        """The branchers that follow the annotation."""
        steps = self.task.plan.steps
        return [self.brancher(step) for step in steps if warm or isinstance(step, Labelling)]

    def brancher(self, step: Labelling | WarmStart) -> Brancher:
        if step.variables and self.task.model.kind(step.variables[0]) == "float":
            from fzn_sugar.search.floats.labelling import brancher

            return brancher(self, step)
        if isinstance(step, WarmStart):
            return self._hints(step)
        variables, which, how, _ = step
        self.seed = (self.seed * 6364136223846793005 + 1) % (1 << 63)
        if variables and self.task.model.kind(variables[0]) == "set":
            from fzn_sugar.search.branching.set_order import SetOrder

            return SetOrder(
                [self.loader.set_term(s).literals for s in variables], which, how, self.seed
            )
        if which in BY_DEGREE and not self._degrees:
            self._degrees = self.loader.degrees()
        return VariableOrder(self.tree, self.terms(variables), which, how, self._degrees, self.seed)

    def _hints(self, step: WarmStart) -> Hints:
        values: list[int] = []
        for variable, value in zip(step.variables, step.values, strict=True):
            if isinstance(value, int):
                values.append(value)
            else:
                values += [member in value for member in self.task.model.domain(variable)]
        hints = Hints()
        hints.reset(self.terms(step.variables), values)
        return hints

    # Searching.

    def explore(self, conflicts: int = FOREVER) -> Iterator[Solution | None]:
        """Go on for some conflicts. Yields None now and then, and solutions to move on from."""
        tree = self.tree
        end = tree.conflicts + conflicts
        while not tree.exhausted and tree.conflicts < end:
            if tree.work() >= self._relax_at:
                tree.lead(self.relax()[1])
                self._relax_at = FOREVER
            yield self._solution() if tree.run(end - tree.conflicts, SLICE) else None

    def search(self, conflicts: int = FOREVER) -> Iterator[Solution | None]:
        """The same, but it moves on by itself: to better solutions, or else to other outputs."""
        for solution in self.explore(conflicts):
            if solution is not None and self.task.optimises:
                self.improve_on(solution)
            elif solution is not None and self.task.enumerates and not self.task.prints_floats:
                self.tree.reject(self.outputs.terms)
            yield solution

    def restart(self) -> None:
        self.tree.restart(keep_flips=self.task.enumerates)

    def improve_on(self, solution: Solution) -> None:
        """From now on, look only for better solutions than this one, from whichever worker."""
        if self.best is None or solution.gain > self.best.gain:
            self.best = solution
            self.tree.activity.follow(solution.snapshot)
            self.tree.impose(self.gain, solution.gain + 1)

    def bound(self) -> int:
        """No solution that this worker still looks for has a greater gain."""
        bound = self.tree.root_ub(self.gain)
        return bound if self.relaxation is None else min(bound, self.relaxation.ceiling)

    def limit_gain(self, bound: int) -> None:
        if bound < self.tree.root_ub(self.gain):
            self.tree.impose(self.builder.negated(self.gain), -bound)

    def aim_at_objective(self) -> None:
        """Have activity-based search try the best value of each term of the objective."""
        for x in self.sum.weights:
            self.tree.activity.aim(x, self.tree.root_ub(x))

    def _solution(self) -> Solution | None:
        """Where every integer is fixed. That is a solution, unless the floats have no point."""
        task, leaves, gain = self.task, self.leaves, self.builder.lb(self.gain)
        objective: float | None = task.sign * gain if task.optimises else None
        if leaves is not None and not leaves.complete():
            return None
        if leaves is not None and leaves.gain is not None:
            objective, gain = leaves.score()
        if task.options.verify:
            self._verify()
        values = self._read(self.outputs, task.outputs)
        return Solution(values, objective, gain, Snapshot(self.tree.activity), self.name)

    def _read(self, projection: Projection, variables: list[Var]) -> list[Any]:
        values = projection.read()
        return values if self.leaves is None else self.leaves.fill_in(values, variables)

    def _verify(self) -> None:
        from fzn_sugar.verify import complete_results, violations

        model, tolerance = self.task.model, self.task.options.float_tolerance
        everything = list(map(Var, range(model.variable_count())))
        values = self._read(Projection(self.loader, everything), everything)
        complete_results(model, values, self.loader.halved_calls(), tolerance)
        if self.task.postsolve is not None:
            model, values = self.task.postsolve.original, self.task.postsolve.restore(values)
        for broken in violations(model, values, tolerance):
            raise WrongSolution(f"a solution breaks {broken.name} on line {broken.line}")

    # Statistics.

    def counts(self) -> dict[str, int | float]:
        tree = self.tree
        return {
            "nodes": tree.nodes,
            "failures": tree.conflicts,
            "restarts": tree.restarts,
            "propagations": self.e.pops,
            "nogoods": tree.nogoods,
            "backjumps": tree.backjumps,
            "work": tree.work(),
            **self.shaving_counts(),
            **({} if self.leaves is None else self.leaves.statistics()),
            **sum_up(it.statistics() for it in self._relaxations),
        }

    def sizes(self) -> dict[str, int]:
        return {
            "variables": self.task.model.variable_count(),
            "propagators": self.e.propagator_count(),
            "clauses": self.e.clause_count,
            "simplified": self.builder.simplified,
            "disconnected": self.disconnected,
        }


def sum_up(counts: Iterable[Mapping[str, int | float]]) -> dict[str, int | float]:
    totals: dict[str, int | float] = {}
    for each in counts:
        for name, count in each.items():
            totals[name] = totals.get(name, 0) + count
    return totals
