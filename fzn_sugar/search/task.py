"""What is to be solved, as all the engines of a run see it."""

from fzn_sugar.constraints.loader import Loader
from fzn_sugar.light_typing import Any, NamedTuple, Protocol
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Var
from fzn_sugar.search.annotations import Plan, WarmStart
from fzn_sugar.search.interrupt import Interrupt
from fzn_sugar.search.ledger import Ledger
from fzn_sugar.search.options import Options
from fzn_sugar.search.prospects import Prospect
from fzn_sugar.search.solution import Solution

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fzn_sugar.relaxation.formulation import Blueprint


class Lead(NamedTuple):
    """Where branch and cut stood, for other strategies to start from."""

    blueprint: "Blueprint"
    bounds: list[int]  # Of its root.
    best: Solution | None  # Those two hold for the solutions that beat this one.


class WayBack(Protocol):
    """From a model that has been rewritten, for --verify."""

    @property
    def original(self) -> Model: ...

    def restore(self, values: list[Any]) -> list[Any]: ...


class Task:
    """A model and how to solve it. Its workers share it."""

    def __init__(self, model: Model, options: Options, postsolve: WayBack | None = None) -> None:
        """A model that has been presolved comes with the way back."""
        self.postsolve = postsolve
        self.incumbent: WarmStart | None = None  # The best solution from before presolve.
        self.model, self.options, self.plan = model, options, Plan(model)
        self.outputs = output_variables(model)
        self.prints_floats = model.has_floats() and "float" in map(model.kind, self.outputs)
        self.optimises = model.goal != "satisfy"
        self.sign = -1 if model.goal == "minimize" else 1  # Times the objective: the gain.
        self.enumerates = not self.optimises and (
            options.all_solutions or (options.solution_limit or 1) > 1
        )
        self.interrupt = Interrupt()
        self.ledger = Ledger()
        self.prospect: Prospect | None = None  # That of the first free search.
        self.relaxation_favour = 1.0  # That of branch and cut, which its helpers follow.
        self.lead: Lead | None = None  # The latest, once the relaxation is seen to pay.
        self.abandoned: list[int] = []  # The most gain of each node that floats left unsettled.
        self.bounds: dict[int, tuple[int, int]] = {}
        self.clipped: dict[Var, str] = {}  # The names of the variables that only the limit bounds.
        if model.unbounded:
            from fzn_sugar.constraints.unbounded.intervals import Inference

            Loader(model)  # The inference trusts the arguments, so have them checked.
            self.inference = Inference(model)
            self.clipped = {x: model.unbounded[x.index] for x in self.inference.clipped()}
            self.bounds = self.inference.bounds()

    def allows_presolve(self) -> bool:
        """It would change what an annotation sees, and the model that `horizon.py` argues about."""
        is_discrete = not self.clipped and not self.model.has_floats()
        return self.options.presolve and self.is_free() and is_discrete

    def objective_at(self, gain: int) -> int | float:
        """The best objective that a gain stands for. That of a float is a cell."""
        x = self.model.objective
        if isinstance(x, float) or (isinstance(x, Var) and self.model.kind(x) == "float"):
            from fzn_sugar.engine.reals import greatest

            return self.sign * greatest(gain) + 0.0
        return self.sign * gain

    def is_free(self) -> bool:
        """Whether the search is the solver's own choice: by -f, or for want of an annotation."""
        return self.options.free_search or not self.plan.searched()


def output_variables(model: Model) -> list[Var]:
    """The variables that are printed, in order and with repeats."""
    values = (output.value for output in model.outputs)
    items = (item for value in values for item in (value if isinstance(value, list) else [value]))
    return [item for item in items if isinstance(item, Var)]
