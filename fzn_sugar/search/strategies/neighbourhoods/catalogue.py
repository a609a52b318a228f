"""The neighbourhoods that a model has: on its searched and printed arrays, schedules and routes."""

from collections.abc import Callable, Iterator
from functools import partial
from random import Random

from fzn_sugar.model.values import Var
from fzn_sugar.search.annotations import Labelling
from fzn_sugar.search.branching.activity import Snapshot
from fzn_sugar.search.strategies.neighbourhoods.graph import ConstraintGraph
from fzn_sugar.search.strategies.neighbourhoods.group import Group, order_group
from fzn_sugar.search.strategies.neighbourhoods.structure import routes, tasks
from fzn_sugar.search.worker import Worker

MAX_GROUPS = 6
SCALE = 1 << 20  # Positions are fractions of this, so that arrays of different lengths line up.

Array = tuple[Var, ...]


class Neighbourhood:
    """A group, and a way to choose so many of its variables to relax."""

    def __init__(self, group: Group, relax: Callable[[int, Snapshot], None]) -> None:
        self.group, self.relax = group, relax


def neighbourhoods(worker: Worker, random: Random) -> Iterator[Neighbourhood]:
    b = worker.builder
    for route in routes(worker, random):
        yield Neighbourhood(route.group, route.relax)
    for ordered in (order_group(worker.e, random.getrandbits(62)), tasks(worker, random)):
        if ordered is not None and len(ordered) > 2:
            yield from _shaped(ordered, ["value", "random"])
    for number, (group, has_columns) in enumerate(_arrays(worker, random)):
        shapes = ["random", "position", *["column"] * has_columns]
        yield from _shaped(group, shapes)
        if all((b.lb(x), b.ub(x)) == (0, 1) for x in group.terms()):
            yield from _shaped(group.of_ones(random.getrandbits(62)), shapes)
        else:
            yield from _shaped(group, ["value"])
        if number == 0:
            graph = ConstraintGraph(worker.loader, worker.sum.weights)
            yield Neighbourhood(group, partial(graph.relax_related, group))
            if len(worker.sum.weights) > 1:
                yield Neighbourhood(group, partial(graph.relax_costly, group))


def _shaped(group: Group, shapes: list[str]) -> list[Neighbourhood]:
    return [Neighbourhood(group, partial(group.relax, shape)) for shape in shapes]


def _arrays(worker: Worker, random: Random) -> Iterator[tuple[Group, bool]]:
    """All of them together and then each alone, with whether there is a matrix among them."""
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
            yield group, not widths.keys().isdisjoint(arrays)


def _group(worker: Worker, arrays: tuple[Array, ...], widths: dict[Array, int], seed: int) -> Group:
    b, positions, columns = worker.builder, {}, {}
    for array in arrays:
        terms = worker.terms(list(array))
        width = widths.get(array, len(terms))
        for i, x in enumerate(terms):
            if not b.is_fixed(x) and b.variable_of(x) != b.variable_of(worker.gain):
                positions[x], columns[x] = SCALE * i // len(terms), SCALE * (i % width) // width
    return Group(list(positions), list(positions.values()), list(columns.values()), seed)
