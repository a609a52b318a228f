"""What is to be solved, as all the engines of a run see it."""

from collections.abc import Callable

from fzn_sugar.constraints.loader import Loader
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Var
from fzn_sugar.search.annotations import Plan
from fzn_sugar.search.interrupt import Interrupt
from fzn_sugar.search.options import Options
from fzn_sugar.search.solution import Solution


class Task:
    """A model and how to solve it. Its workers share it."""

    def __init__(self, model: Model, options: Options) -> None:
        self.model, self.options, self.plan = model, options, Plan(model)
        self.outputs = output_variables(model)
        self.optimises = model.goal != "satisfy"
        self.sign = -1 if model.goal == "minimize" else 1  # Times the objective: the gain.
        self.enumerates = not self.optimises and (
            options.all_solutions or (options.solution_limit or 1) > 1
        )
        self.interrupt = Interrupt()
        self.relaxation_pays = False  # As far as branch and cut has seen.
        self.bounds: dict[int, tuple[int, int]] = {}
        self.clipped: dict[Var, str] = {}  # The names of the variables that only the limit bounds.
        self.doubt: Callable[[int], str | None] = lambda reached: None
        if model.unbounded:
            from fzn_sugar.constraints.unbounded import Inference

            Loader(model)  # The inference trusts the arguments, so have them checked.
            inference = Inference(model)
            self.clipped = {Var(it): model.unbounded[it] for it in inference.clipped()}
            self.bounds, self.doubt = inference.bounds(), inference.doubt

    def is_free(self) -> bool:
        """Whether the search is the solver's own choice: by -f, or for want of an annotation."""
        return self.options.free_search or not self.plan.searched()

    def reach(self, solution: Solution) -> int:
        """How far from 0 are the values that a search from here on has to beat or to avoid."""
        pairs = [(self.model.objective, solution.objective)]
        if not self.optimises:
            pairs = list(zip(self.outputs, solution.values, strict=True))
        return max((abs(value or 0) for x, value in pairs if x in self.clipped), default=0)


def output_variables(model: Model) -> list[Var]:
    """The variables that are printed, in order and with repeats."""
    values = (output.value for output in model.outputs)
    items = (item for value in values for item in (value if isinstance(value, list) else [value]))
    return [item for item in items if isinstance(item, Var)]
