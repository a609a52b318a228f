"""Leaping to where creeping bounds would come to rest, or finding that they never would.

Each recent narrowing of a bound that keeps moving gives the inequality behind it. The bounds that
drive each other are the variables of these, and all else is held where it is. `projection.py` then
adds them up. Its result has a reason like any other: the conditions, and the bounds that were held.

A propagator takes part through `keeps_pace`, or through a method `inequalities(e, payload)`. That
needs some true atoms, and returns inequalities of which one holds wherever the atoms do. Each is a
list of pairs of a positive weight and a term, and a limit on their sum.
"""

from itertools import count
from math import inf

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import clamp, wide
from cython.cimports.fzn_sugar.engine.terms import (
    FALSE,
    NONE,
    Term,
    View,
    as_atom,
    make_atom,
    offset_of,
    view_of,
)
from cython.cimports.fzn_sugar.engine.trail import STORED
from cython.cimports.libc.stdint import int32_t, int64_t

from fzn_sugar.engine.projection import Projection, Row
from fzn_sugar.light_typing import Any

MOVES = cython.declare(int32_t, 3)  # A bound that has risen so often of late keeps moving.
ROW_WORK = cython.declare(int64_t, 400)  # The engine's work for a unit of the budget.


class Step:
    """A rule that has raised a view."""

    def __init__(self, e: Engine, index: int32_t) -> None:
        start = e.atoms.size()
        self.view: int = e.events[index].view
        self.inequalities: list[Any] = _inequalities(e, index)
        self.atoms = [(e.atoms[i].view, e.atoms[i].bound) for i in range(start, e.atoms.size())]
        e.atoms.truncate(start)
        self.drivers = {view_of(x) for terms, _ in self.inequalities for _, x in terms}
        self.drivers.discard(self.view ^ 1)

    def rows(self, e: Engine, cycle: set[int], premise: Any) -> list[Row]:
        """On the variables of the cycle. The bounds of other terms join the atoms."""
        rows = []
        for terms, limit in self.inequalities:
            row = Row({}, limit, premise)
            for weight, x in terms:
                view: View = view_of(x)
                if view in cycle or view ^ 1 == self.view:
                    row = row.plus(weight, _row_of(x))
                else:
                    row = row.plus(weight, Row({}, -e.lb(x)))
                    self.atoms.append((view, e.lower[view]))
            rows.append(row)
        return rows


def leap(e: Engine, budget: int64_t) -> bool:
    """Returns False on a conflict."""
    oldest: int32_t = max(e.levels.back().events if e.level else 0, e.events.size() - 4 * budget)
    steps = _recent_steps(e, oldest, budget)
    e.work += ROW_WORK * len(steps)
    cycle = _driving_cycle(steps)
    if not cycle:
        return True
    view: View = min(cycle)
    steps = [it for it in steps if it.view in cycle]
    choices = [step.rows(e, cycle, 2 << place) for place, step in zip(count(), steps, strict=False)]
    target, projection = _row_of(view), Projection(budget)
    floor = Row(target.negated().weights, -e.lower[view], 1)
    least = projection.least(target, [*choices, [floor]])
    e.work += ROW_WORK * (budget - projection.budget)
    e.moment = oldest
    if least.value - e.lb(view) <= clamp(wide(e.lb(view)) - e.lb_then(view)):
        return True  # It gains no more than creeping does, and would pass for a success.
    reasons = [[(view, e.lower[view])], *[it.atoms for it in steps]]
    for atoms, bit in zip(reasons, reversed(bin(least.premises)), strict=False):
        for needed, bound in atoms if bit == "1" else ():
            e.atoms.push(make_atom(needed, bound))
    if least.value == inf:
        return e.narrow(as_atom(FALSE), STORED, e.seal())
    return e.narrow(make_atom(view, min(least.value, e.ub(view) + 1)), STORED, e.seal())


@cython.cfunc
def _row_of(x: Term) -> Any:
    return Row({view_of(x) >> 1: -1 if view_of(x) & 1 else 1}, -offset_of(x))


@cython.cfunc
def _recent_steps(e: Engine, oldest: int32_t, budget: int64_t) -> list[Step]:
    steps, seen = [], set()
    for index in range(e.events.size() - 1, oldest - 1, -1):
        event = e.events[index]
        if event.source < 0 or event.payload < 0 or not _keeps_moving(e, event.view, oldest):
            continue
        rule = event.source, event.payload, event.view
        if rule not in seen and budget > 0:
            seen.add(rule)
            steps.append(Step(e, index))
            budget -= 1 + len(steps[-1].drivers) // 4
    return [it for it in steps if it.inequalities]


@cython.cfunc
def _keeps_moving(e: Engine, view: View, oldest: int64_t) -> cython.bint:
    index = e.latest[view]
    for _ in range(MOVES - 1):
        if index != NONE:
            index = e.events[index].earlier
    return index >= oldest


@cython.cfunc
def _inequalities(e: Engine, index: int32_t) -> list[Any]:
    event, start = e.events[index], e.atoms.size()
    propagator: Any = e.owned[event.source]
    if hasattr(propagator, "inequalities") and (own := propagator.inequalities(e, event.payload)):
        return own  # type: ignore[no-any-return]
    e.explain(index, event.bound)
    driver = make_atom(NONE, 0)
    for i in range(start, e.atoms.size()):
        atom = e.atoms[i]
        if e.is_literal(atom.view) or (atom.view == driver.view and atom.bound < driver.bound):
            continue
        if cython.cast(Propagator, propagator).keeps_pace(event.payload, atom.view):
            driver = atom
    terms = [(1, driver.view), (1, event.view ^ 1)]
    return [] if driver.view == NONE else [(terms, sum([driver.bound, -event.bound]))]


def _driving_cycle(steps: list[Step]) -> set[int]:
    """Views that drive each other, and that no other such views drive."""
    drivers: dict[int, set[int]] = {}
    driven: dict[int, set[int]] = {it.view: set() for it in steps}
    for step in steps:
        drivers.setdefault(step.view, set()).update(step.drivers & driven.keys())
        for view in drivers[step.view]:
            driven[view].add(step.view)
    idle = [view for view in drivers if not drivers[view]]
    for view in idle:
        for other in driven[view]:
            drivers[other].remove(view)
            idle += [] if drivers[other] else [other]
    # Of the views that start a sweep, no other leads to the last one.
    swept, source = set(idle), None
    for view in driven:
        if view not in swept:
            source = view
            _sweep(view, driven, swept)
    return set() if source is None else _sweep(source, drivers, set())


def _sweep(start: int, edges: dict[int, set[int]], reached: set[int]) -> set[int]:
    reached.add(start)
    pending = [start]
    while pending:
        fresh = edges[pending.pop()] - reached
        reached |= fresh
        pending += fresh
    return reached
