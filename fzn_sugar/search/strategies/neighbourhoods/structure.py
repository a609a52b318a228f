"""Reading the routes and the schedule of a model from its constraints."""

from collections.abc import Iterator
from random import Random

from fzn_sugar.constraints.globals.tasks import resources
from fzn_sugar.light_typing import Any
from fzn_sugar.model.values import Constraint
from fzn_sugar.search.strategies.neighbourhoods.graph import calls_to
from fzn_sugar.search.strategies.neighbourhoods.routes import Route
from fzn_sugar.search.strategies.neighbourhoods.schedules import Chains, Tasks
from fzn_sugar.search.worker import Worker

MAX_ROUTES = 2
CIRCUITS = ["sugar_circuit", "sugar_subcircuit"]
LOOK_UPS = ["array_int_element", "sugar_int_element"]


def routes(worker: Worker, random: Random) -> Iterator[Route]:
    circuits: list[Any] = [it.arguments for it in calls_to(worker.task.model, CIRCUITS)]
    circuits.sort(key=lambda it: -len(it[0]))
    longest = [it for it in circuits[:MAX_ROUTES] if len(it[0]) > 3]
    look_ups = calls_to(worker.task.model, LOOK_UPS) if longest else []
    for xs, first in longest:
        successors = list(map(worker.loader.term, xs))
        yield Route(successors, first, _costs(worker, look_ups, successors, first), random)


def _costs(
    worker: Worker, look_ups: list[Constraint], successors: list[int], first: int
) -> dict[int, dict[int, int]]:
    """An arc costs what its head looks up, in an array of constants or of offsets of a variable."""
    b, term = worker.builder, worker.loader.term
    nodes = {b.variable_of(x): node for node, x in enumerate(successors) if not b.is_fixed(x)}
    costs: dict[int, dict[int, int]] = {}
    for call in look_ups:
        arguments: list[Any] = call.arguments
        index, entries = term(arguments[0]), arguments[-2]
        node = nodes.get(b.variable_of(index))
        if node is None or node in costs:
            continue
        x = successors[node]
        shift = b.lb(index) - b.lb(x) - (arguments[1] if len(arguments) == 4 else 1)
        heads = [it for it in b.domain(x) if 0 <= it + shift < len(entries)]
        row = [term(entries[head + shift]) for head in heads]
        if len({b.variable_of(it) for it in row if not b.is_fixed(it)}) <= 1:
            costs[node] = {head - first: b.lb(it) for head, it in zip(heads, row, strict=True)}
    return costs


def tasks(worker: Worker, random: Random) -> Tasks | None:
    b, places, chained = worker.builder, dict[int, int](), []
    for resource in resources(b):
        rows = [
            (places.setdefault(it.start, len(places)), it.duration, it.demand, it.present)
            for it in resource.tasks
        ]
        chained.append(Chains(rows, resource.capacity))
    if len(places) <= 2:
        return None
    return Tasks(worker.tree, list(places), chained, random.getrandbits(62))
