"""The variables to form neighbourhoods on: the searched arrays, and the printed ones."""

from collections.abc import Iterator
from random import Random

from fzn_sugar.model.values import Var
from fzn_sugar.search.annotations import Labelling
from fzn_sugar.search.strategies.neighbourhoods.group import Group, order_group
from fzn_sugar.search.worker import Worker

MAX_GROUPS = 6
SCALE = 1 << 20  # Positions are fractions of this, so that arrays of different lengths line up.

Array = tuple[Var, ...]


def neighbourhoods(worker: Worker, random: Random) -> Iterator[tuple[Group, str]]:
    """Groups, each with every shape that suits it."""
    task = worker.task
    searched = [tuple(step.variables) for step in task.plan.steps if isinstance(step, Labelling)]
    printed, widths = [], {}
    for _, value, dimensions in task.model.outputs:
        if isinstance(value, list):
            printed.append(tuple(it for it in value if isinstance(it, Var)))
            if len(dimensions) > 1 and len(printed[-1]) == len(value) > 0:
                widths[printed[-1]] = dimensions[-1][1] - dimensions[-1][0] + 1
    together = tuple(searched or printed or [tuple(task.outputs)])
    choices = [together, *((array,) for array in searched + printed)]
    if task.plan.reconstruction is not None:
        choices.insert(0, (tuple(task.plan.reconstruction.variables),))
    count = 0
    for arrays in dict.fromkeys(choices):
        group = _group(worker, arrays, widths, random.getrandbits(62))
        if len(group) > 2 and count < MAX_GROUPS:
            count += 1
            yield from ((group, shape) for shape in ("random", "position", "value"))
            if not widths.keys().isdisjoint(arrays):
                yield group, "column"
    orders = order_group(worker.e, random.getrandbits(62))
    if len(orders) > 2:
        yield from ((orders, shape) for shape in ("random", "value"))


def _group(worker: Worker, arrays: tuple[Array, ...], widths: dict[Array, int], seed: int) -> Group:
    b, positions, columns = worker.builder, {}, {}
    for array in arrays:
        terms = worker.terms(list(array))
        width = widths.get(array, len(terms))
        for i, x in enumerate(terms):
            if not b.is_fixed(x) and b.variable_of(x) != b.variable_of(worker.gain):
                positions[x], columns[x] = SCALE * i // len(terms), SCALE * (i % width) // width
    return Group(list(positions), list(positions.values()), list(columns.values()), seed)
