"""The strategies. One thread, several threads and a cluster all take theirs from here.

A row that is not `main` is run wherever it applies, with no other change. `strategy.py` explains
the columns, and `allocation.py` says which thread runs what.
"""

from fzn_sugar.search.portfolio.strategy import Strategy, lazy
from fzn_sugar.search.worker import Worker


def _main(name: str, start: str, depth_first: bool = False) -> Strategy:
    return Strategy(
        name, lazy(start), weight=0.4, complete=True, delay=0, main=True, depth_first=depth_first
    )


def _scout(name: str, start: str, weight: float) -> Strategy:
    return Strategy(
        name, lazy(start), weight, complete=True, scouts=True, applies=_branches, delay=0.5 / weight
    )


def _branches(worker: Worker) -> bool:
    """With only floats to branch on, a further complete search would repeat the main one."""
    return not worker.leaves or bool(lazy("descents.has_integers")(worker))


STRATEGIES = [
    _main("annotation", "annotation.AnnotationSearch", depth_first=True),
    _main("free", "activity.FreeSearch"),
    _main("shuffled", "variants.shuffled_search"),
    _main("activity", "variants.activity_search"),
    _main("background", "variants.BackgroundSearch"),
    _main("shaving", "variants.shaving_search"),
    _main("objective shaving", "variants.ObjectiveShaving"),
    _scout("depth first", "scouts.DepthFirst", weight=0.04),
    _scout("random restarts", "scouts.RandomRestarts", weight=0.3),
    Strategy(
        "violations",
        lazy("violations.search.ViolationSearch"),
        weight=0.2,
        applies=lambda worker: not worker.task.model.has_floats(),
        delay=2.0,
    ),
    Strategy(
        "neighbourhoods",
        lazy("neighbourhoods.search.NeighbourhoodSearch"),
        weight=0.3,
        needs_solution=True,
        delay=0,
    ),
    Strategy(
        "list scheduling",
        lazy("schedules.ListSearch"),
        weight=1.0,
        applies=lazy("schedules.is_large_schedule"),
        delay=0,
    ),
    Strategy(
        "cores",
        lazy("cores.CoreSearch"),
        weight=0.03,
        needs_solution=True,
        applies=lazy("cores.suits_cores"),
    ),
    Strategy(
        "branch and cut",
        lazy("relaxation.branch_and_cut.BranchAndCut"),
        weight=1.0,
        complete=True,
        applies=lambda worker: worker.task.options.relaxation != "off" and not worker.leaves,
        delay=0.2,
        preparation=lambda worker: worker.relaxing_work * (1 - worker.plainness),
    ),
    Strategy(
        "mixed branch and cut",
        lazy("relaxation.mixed.MixedSearch"),
        weight=1.0,
        complete=True,
        applies=lambda worker: worker.task.options.relaxation != "off" and _branches(worker),
        needs_floats=True,
        delay=0.2,
    ),
    Strategy(
        "descents",
        lazy("descents.Descents"),
        weight=0.4,
        applies=lazy("descents.suits_descents"),
        needs_floats=True,
    ),
    Strategy(
        "diving",
        lazy("relaxation.diving.Diving"),
        weight=0.3,
        awaits=lambda task: task.lead is not None,
        delay=0.2,
    ),
    Strategy(
        "relaxed neighbourhoods",
        lazy("relaxation.neighbourhoods.RelaxedNeighbourhoods"),
        weight=0.4,
        needs_solution=True,
        awaits=lambda task: task.lead is not None,
        delay=0.2,
    ),
]


def named(name: str) -> Strategy:
    return next(it for it in STRATEGIES if it.name == name)
