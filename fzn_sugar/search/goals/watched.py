"""A solver that minds the horizon, for a model with integers that have no bounds."""

from collections.abc import Generator
from contextlib import closing

from fzn_sugar.search.solution import Solution
from fzn_sugar.search.solver import Solver


class WatchedSolver(Solver):
    """It is `exhausted` only if nothing lies beyond ±2^62, and is `unbounded` if a ray does."""

    def solutions(self) -> Generator[Solution | None, None, None]:
        if not self.task.clipped:
            yield from super().solutions()
            return
        from fzn_sugar.search.horizon import Horizon

        horizon = Horizon(self)
        with closing(super().solutions()) as solutions:
            for solution in solutions:
                if solution is not None and horizon.is_unbounded_from(solution):
                    self.unbounded = True
                    return
                yield solution
        if self.exhausted and (name := horizon.doubt()):
            self.exhausted, self.doubt = False, beyond_the_limit(name)


def beyond_the_limit(name: str) -> str:
    return f"{name} has no bounds, and was searched within ±2^62"
