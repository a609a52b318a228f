"""What a search within ±2^62 says of a model whose variables may go beyond."""

from typing import Any

from fzn_sugar.constraints.unbounded.completeness import doubtful
from fzn_sugar.constraints.unbounded.rays import find_ray
from fzn_sugar.model.values import Var
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.solver import Solver

FAR = 2**48  # A solution with such a gain has probably followed a ray.


class Horizon:
    """It is shown each solution of a solver whose task has clipped variables."""

    def __init__(self, solver: Solver) -> None:
        self.solver, self.task = solver, solver.task
        self.best: float | None = None
        self.listed: dict[Var, int] = {}  # The greatest size of each clipped output.
        self.counts = [0, 0]  # Of the solutions that were near, and far.

    def is_unbounded_from(self, solution: Solution) -> bool:
        """Whether a ray leads from it. One is looked for ever more rarely."""
        if self.solver.exact is not None and self.solver.latest is not None:
            solution = self.solver.latest
        task, self.best = self.task, solution.objective
        if not task.optimises:
            for x, value in zip(task.outputs, solution.values, strict=True):
                if x in task.clipped:
                    self.listed[x] = max(self.listed.get(x, 0), abs(value))
            return False
        if task.inference.interval(task.model.objective)[task.sign > 0] != task.sign * float("inf"):
            return False
        count = self.counts[solution.gain > FAR] = self.counts[solution.gain > FAR] + 1
        if count & (count - 1):
            return False

        def value_of(item: Any) -> int:
            if not isinstance(item, Var):
                return int(item)
            return solution.snapshot.read([self.solver.workers[0].loader.term(item)])[0]

        return find_ray(task.inference, value_of) is not None

    def doubt(self) -> str | None:
        """Once the search has finished: a variable that may have solutions beyond the limit."""
        x = doubtful(self.task.inference, self.best, self.listed)
        return None if x is None else self.task.model.unbounded[x.index]
