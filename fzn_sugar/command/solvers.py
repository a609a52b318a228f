"""Which solver a model and the flags call for. The plain one needs no further import."""

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import ON_RESTART
from fzn_sugar.search.options import Options
from fzn_sugar.search.solver import Solver

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fzn_sugar.search.solver import PoolMaker


def solver_for(model: Model, options: Options) -> Solver:
    if any(name.startswith(ON_RESTART) for name in model.predicates):
        from fzn_sugar.search.goals.restarts import RestartSolver

        return RestartSolver(model, options)
    lists_optima = model.goal != "satisfy" and (options.all_optimal or options.optimal_limit)
    if lists_optima or any(it.name == "goal_hierarchy" for it in model.annotations):
        from fzn_sugar.search.goals.stages import StagedSolver

        return StagedSolver(model, options, _pool(options))
    if model.unbounded or model.has_floats():  # Floats may turn into such integers.
        from fzn_sugar.search.goals.watched import WatchedSolver

        return WatchedSolver(model, options, _pool(options))
    return Solver(model, options, _pool(options))


def _pool(options: Options) -> "PoolMaker | None":
    if options.cluster is None:
        return None
    from fzn_sugar.cluster.coordinator import Coordinator

    return Coordinator
