"""Goals in order of importance, as `goal_hierarchy` gives them, and listing the optimal solutions.

The first goal is the objective. Each later one is a search of its own, with the goals before it
held at their optima. So is the listing.
"""

from collections.abc import Generator, Iterator
from contextlib import closing
from copy import copy
from typing import TYPE_CHECKING, Any, NamedTuple

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Annotation, Constraint, IntSet, ModelError, Output, Var, flat
from fzn_sugar.search.goals.extraction import kind_of, wrong_arguments
from fzn_sugar.search.goals.watched import WatchedSolver
from fzn_sugar.search.options import Options
from fzn_sugar.search.solution import Solution
from fzn_sugar.search.solver import Solver
from fzn_sugar.search.task import output_variables

if TYPE_CHECKING:
    from fzn_sugar.search.solver import PoolMaker

SENSES = {
    f"{kind}{sense}_goal": f"{sense}imize"
    for kind in ("", "int_", "float_")
    for sense in ("min", "max")
} | {"sat_goal": "maximize"}
SUMMED = ("nodes", "failures", "restarts", "propagations", "nogoods", "backjumps", "work")


class Goal(NamedTuple):
    sense: str  # As `Model.goal` has it.
    value: Any  # A variable or a number.


class StagedSolver(WatchedSolver):
    """Each solution is better than the last in the first goal that differs, until `is_listing`."""

    def __init__(self, model: Model, options: Options, pool: "PoolMaker | None" = None) -> None:
        staged = model.without(set())
        self.goals = _take_goals(staged)
        staged.goal, staged.objective = self.goals[0]
        self._hidden = [it.value for it in self.goals if isinstance(it.value, Var)]
        staged.outputs.append(Output("goals", list(self._hidden)))
        super().__init__(staged, options, pool)
        self.options, self._pool_maker = options, pool
        self._optima: list[Any] = []  # As proved. A later stage may use up the slack of a float.
        self._incumbent: Solution | None = None  # With the values of the goals at its end.
        self._stage: Solver | None = None  # A later one, while it runs.
        self._figures: dict[str, int | float] | None = None  # Of the stages that are over.

    def solutions(self) -> Generator[Solution | None, None, None]:
        self.final = False
        with closing(super().solutions()) as solutions:
            for found in solutions:
                self._incumbent = found or self._incumbent
                yield found and self._shown(found)
        if not self.exhausted or self._incumbent is None:
            return
        self._optima.append(self._values()[0])
        self._figures, self.exhausted = super().statistics(), False
        for rank in range(1, len(self.goals)):
            if not (yield from self._improve(rank)):
                return
            self._optima.append(self._values()[rank])
        limit = self.options.optimal_limit or (None if self.options.all_optimal else 1)
        self.exhausted = limit == 1 or (yield from self._list(limit))

    def _improve(self, rank: int) -> Generator[Solution | None, None, bool]:
        """Returns whether this goal has been proved optimal."""
        model = self._holding([*self._optima, self._values()[rank]])
        model.goal, model.objective = self.goals[rank]
        if self.task.is_free():
            model.annotations = [self._warm_start(), *model.annotations]
        stage, sign = self._start(model, self.options), 1 if model.goal == "maximize" else -1
        with closing(self._follow(stage)) as solutions:
            for found in solutions:
                if found and sign * self._values(found)[rank] > sign * self._values()[rank]:
                    self._incumbent = found
                    yield self._shown(found)
                else:
                    yield None
        return stage.exhausted

    def _list(self, limit: int | None) -> Generator[Solution | None, None, bool]:
        """The other optimal solutions. Returns whether there are no more."""
        assert self._incumbent is not None
        model, options = self._holding(self._optima), copy(self.options)
        model.goal, model.objective, options.all_solutions = "satisfy", None, True
        stage, first, listed = self._start(model, options), self._shown(self._incumbent).values, 1
        self.is_listing = True
        with closing(self._follow(stage)) as solutions:
            for found in solutions:
                shown = found and self._shown(found)
                is_new = shown is not None and self._differ(shown.values, first)
                yield shown if is_new else None
                listed += is_new
                if listed == limit:
                    return False
        return stage.exhausted

    def _differ(self, values: list[Any], others: list[Any]) -> bool:
        """Continuous variables must do so by more than the precision."""
        exact = () if self.exact is None else self.exact.forms
        return any(
            abs(a - b) > self.options.float_precision
            if isinstance(a, float) and x.index not in exact
            else a != b
            for x, a, b in zip(output_variables(self.model), values, others, strict=False)
        )

    # The model of a stage.

    def _holding(self, values: list[Any]) -> Model:
        """In which the first goals are no worse than these."""
        model = self.model.without(set())
        for (sense, x), value in zip(self.goals, values, strict=False):
            kind = kind_of(model, x)
            slack = self._slack(x, value) if kind == "float" else 0
            order = [value - slack, x] if sense == "maximize" else [x, value + slack]
            model.add(Constraint(f"{kind}_le", order))
        return model

    def _slack(self, x: Any, value: float) -> float:
        """The tolerance is not for a float that integers determine."""
        slack = self.options.float_tolerance * max(1, abs(value))
        if self.exact is not None and isinstance(x, Var):
            slack = self.exact.margin(x.index, value, slack)
        return slack

    def _warm_start(self) -> Annotation:
        """Finding any solution again may be as hard as the last stage was."""
        assert self._incumbent is not None
        pairs = zip(output_variables(self.model), self._incumbent.values, strict=True)
        discrete = {x: value for x, value in pairs if self.model.kind(x) != "float"}
        return Annotation("warm_start", (list(discrete), list(discrete.values())))

    # Running a stage.

    def _start(self, model: Model, options: Options) -> Solver:
        stage = self._stage = WatchedSolver(model, options, self._pool_maker)
        stage.ledger.accounts = self.ledger.accounts
        return stage

    def _follow(self, stage: Solver) -> Generator[Solution | None, None, None]:
        with closing(stage.solutions()) as solutions:
            for found in solutions:
                self.pool = stage.pool
                yield found
        self.unbounded, self.doubt = stage.unbounded, stage.doubt
        self._figures, self._stage = self.statistics(), None

    def _values(self, found: Solution | None = None) -> list[Any]:
        """Of the goals, in a solution or in the best."""
        found = found or self._incumbent
        assert found is not None
        hidden: Iterator[Any] = iter(found.values[len(found.values) - len(self._hidden) :])
        return [next(hidden) if isinstance(x, Var) else x for _, x in self.goals]

    def _shown(self, found: Solution) -> Solution:
        values = found.values[: len(found.values) - len(self._hidden)]
        return found._replace(values=values, objective=self._values(found)[0])

    def objective_bound(self) -> int | float | None:
        return super().objective_bound() if self._figures is None else self._optima[0]

    def statistics(self) -> dict[str, int | float]:
        figures, stage = self._figures, self._stage
        if figures is None:
            return super().statistics()
        more = {} if stage is None else stage.statistics()
        return figures | {name: figures.get(name, 0) + more.get(name, 0) for name in SUMMED}


def _take_goals(model: Model) -> list[Goal]:
    """Those of the annotation, which the model then loses, or else its objective."""
    found = [it for it in model.annotations if it.name == "goal_hierarchy"]
    if not found:
        return [Goal(model.goal, _as_number(model, model.objective))]
    if len(found) > 1 or model.goal != "satisfy":
        cause = "goal_hierarchy must be the only goal, on `solve satisfy`"
        raise ModelError(cause, found[-1].line, found[-1].column)
    model.annotations = [it for it in model.annotations if it.name != "goal_hierarchy"]
    match [flat(argument) for argument in found[0].arguments]:
        case [list(items)] if all(isinstance(it, Annotation) for it in items):
            return [_goal(model, it) for it in items] or [Goal("maximize", 0)]
    raise wrong_arguments(found[0])


def _goal(model: Model, annotation: Annotation) -> Goal:
    if annotation.name not in SENSES:
        cause = f"{annotation.name} is not a goal that goal_hierarchy knows"
        raise ModelError(cause, annotation.line, annotation.column)
    kinds = [kind_of(model, argument) for argument in annotation.arguments]
    if kinds not in (["bool"], ["int"], ["float"]):
        raise wrong_arguments(annotation)
    return Goal(SENSES[annotation.name], _as_number(model, annotation.arguments[0]))


def _as_number(model: Model, value: Any) -> Any:
    if kind_of(model, value) != "bool":
        return value
    number = model.new_int(IntSet([(0, 1)]))
    model.add(Constraint("bool2int", [value, number]))
    return number
