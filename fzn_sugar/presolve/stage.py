"""The order of the passes, and their budget."""

from collections.abc import Callable
from functools import partial

from fzn_sugar.light_typing import NamedTuple
from fzn_sugar.model.model import Model
from fzn_sugar.presolve.cliques import merge_at_most_ones, merge_disequalities
from fzn_sugar.presolve.distances import split_distances
from fzn_sugar.presolve.dominance import fix_dominated
from fzn_sugar.presolve.dominated_rows import remove_dominated_rows
from fzn_sugar.presolve.draft import Draft, OutOfBudget
from fzn_sugar.presolve.dual_fixing import fix_unlocked
from fzn_sugar.presolve.members import order_members
from fzn_sugar.presolve.objective import expand_objective
from fzn_sugar.presolve.parallel_rows import merge_parallel_rows
from fzn_sugar.presolve.postsolve import Postsolve
from fzn_sugar.presolve.probing import Shave, probe
from fzn_sugar.presolve.reading import read
from fzn_sugar.presolve.simplification import simplify_rows
from fzn_sugar.presolve.strengthening import strengthen
from fzn_sugar.presolve.subexpressions import share_subexpressions
from fzn_sugar.presolve.substitution import substitute_equations
from fzn_sugar.presolve.symmetry import break_symmetries
from fzn_sugar.presolve.unused import remove_unused
from fzn_sugar.presolve.writing import Writer

Pass = Callable[[Draft], None]


class Presolved(NamedTuple):
    model: Model
    postsolve: Postsolve


def passes(shave: Shave, keeps_solutions: bool) -> list[Pass]:
    """Unless it keeps every solution, presolve keeps one that is optimal."""
    losing: list[Pass] = [fix_unlocked, fix_dominated, break_symmetries, order_members]
    return [
        strengthen,
        merge_at_most_ones,
        share_subexpressions,
        merge_parallel_rows,
        expand_objective,
        split_distances,
        remove_unused,
        substitute_equations,
        remove_unused,
        merge_disequalities,
        partial(probe, shave=shave),
        strengthen,
        remove_dominated_rows,
        remove_unused,
        *([] if keeps_solutions else losing),
    ]


def reduce(draft: Draft, bounds: dict[int, tuple[int, int]], steps: list[Pass]) -> None:
    """Read a draft's model and make the passes, as far as the budget goes. Raises Unsatisfiable."""
    read(draft, bounds)
    try:
        simplify_rows(draft, everything=True)
        for step in steps:
            step(draft)
            simplify_rows(draft)
    except OutOfBudget:
        pass


def finish(draft: Draft) -> Presolved:
    """Raises ModelError if a number has grown beyond the limit."""
    writer = Writer(draft)
    definitions = [it for it in draft.definitions if it[0] not in writer.used]
    return Presolved(writer.model, Postsolve(draft.model, definitions))
