"""What the --shaving flags and the sugar_shave annotations ask to have shaved."""

from fzn_sugar.constraints.loader import Loader
from fzn_sugar.model.values import Var
from fzn_sugar.search.branching.tree import Tree
from fzn_sugar.search.projection import Projection
from fzn_sugar.search.shaving.nodes import Shaver
from fzn_sugar.search.shaving.probes import Prober
from fzn_sugar.search.task import Task


def make_shaver(task: Task, mode: str, loader: Loader, tree: Tree, gain: int) -> Shaver:
    """An annotation is obeyed in full: in the mode of the flag if that names one, else `domain`."""
    options = task.options
    targets = [
        (x, None if shave.observed is None else loader.term(shave.observed))
        for shave in task.plan.shaves
        for x in Projection(loader, shave.variables).terms
    ]
    variables = [x for shave in task.plan.shaves for x in shave.variables]
    if task.plan.shaves and mode in ("off", "auto"):
        mode = "domain"
    else:
        objective = gain if task.optimises and options.shaving_observe else None
        variables += _chosen(task)
        targets += [(x, objective) for x in Projection(loader, _chosen(task)).terms]
    prober = Prober(tree)
    prober.limit(options.shaving_max_pops, options.shaving_max_queue)
    open_targets = [it for it in dict.fromkeys(targets) if not loader.builder.is_fixed(it[0])]
    shaver = Shaver(prober, open_targets, mode, options.shaving_depth)
    if floats := [loader.term(x) for x in variables if task.model.kind(x) == "float"]:
        shaver.add_floats(_boxed(loader, floats))
    return shaver


def _boxed(loader: Loader, xs: list[int]) -> list[int]:
    """Those floats whose bounds in the engine are more than the rows' own consequences."""
    from fzn_sugar.constraints.floats.system import floats_of

    boxed = floats_of(loader.builder).boxed
    return [x for x in dict.fromkeys(xs) if x in boxed]


def _chosen(task: Task) -> list[Var]:
    if task.options.shaving_vars == "all":
        return list(map(Var, range(task.model.variable_count())))
    if task.options.shaving_vars == "objective":
        return [task.model.objective] if isinstance(task.model.objective, Var) else []
    return task.plan.searched() or task.outputs
