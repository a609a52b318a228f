"""What the --shaving flags and the sugar_shave annotations ask to have shaved."""

from fzn_sugar.model.values import Var
from fzn_sugar.search.shaving.nodes import Shaver
from fzn_sugar.search.shaving.probes import Prober
from fzn_sugar.search.worker import Worker


def install_shaver(worker: Worker) -> None:
    """An annotation is obeyed in full: in the mode of the flag if that names one, else `domain`."""
    task, options = worker.task, worker.task.options
    mode = options.shaving
    targets = [
        (x, None if shave.observed is None else worker.loader.term(shave.observed))
        for shave in task.plan.shaves
        for x in worker.terms(shave.variables)
    ]
    if task.plan.shaves and mode in ("off", "auto"):
        mode = "domain"
    else:
        objective = worker.gain if task.optimises and options.shaving_observe else None
        targets += [(x, objective) for x in worker.terms(_chosen(worker))]
    prober = Prober(worker.tree)
    prober.limit(options.shaving_max_pops, options.shaving_max_queue)
    open_targets = [it for it in dict.fromkeys(targets) if not worker.builder.is_fixed(it[0])]
    shaver = Shaver(prober, open_targets, mode, options.shaving_depth)
    worker.tree.leading.append(shaver)
    worker.tree.use([])
    worker.shaving_counts = shaver.statistics


def _chosen(worker: Worker) -> list[Var]:
    task = worker.task
    if task.options.shaving_vars == "all":
        return list(map(Var, range(task.model.variable_count())))
    if task.options.shaving_vars == "objective":
        return [task.model.objective] if isinstance(task.model.objective, Var) else []
    return task.plan.searched() or task.outputs
