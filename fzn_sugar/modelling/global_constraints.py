"""The common global constraints. Each means what it does in MiniZinc, with indices from 0."""

from collections.abc import Iterable, Sized
from typing import Any

from fzn_sugar.modelling.checks import integers, listed
from fzn_sugar.modelling.conditions import FALSE_C, TRUE_C, Constraint, Global, common_store
from fzn_sugar.modelling.expressions import Expression, Operand, as_expression, as_expressions


def all_different(items: Iterable[Operand]) -> Constraint:
    """No two items are equal."""
    return _call("all_different", "fzn_all_different_int", as_expressions(items, "the items"))


def cumulative(
    starts: Iterable[Operand],
    durations: Iterable[Operand],
    demands: Iterable[Operand],
    capacity: Operand,
) -> Constraint:
    """At no time do the running tasks demand more than the capacity."""
    tasks = _tasks(starts=starts, durations=durations, demands=demands)
    return _call("cumulative", "fzn_cumulative", *tasks, as_expression(capacity))


def disjunctive(starts: Iterable[Operand], durations: Iterable[Operand]) -> Constraint:
    """No two tasks overlap. One of duration 0 may lie anywhere."""
    return _call("disjunctive", "fzn_disjunctive", *_tasks(starts=starts, durations=durations))


def circuit(successors: Iterable[Operand]) -> Constraint:
    """Going from i to successors[i] visits every index in one round. None succeeds itself."""
    return _call("circuit", "sugar_circuit", as_expressions(successors, "the successors"), 0)


def table(items: Iterable[Operand], rows: Iterable[Iterable[int]]) -> Constraint:
    """The items take the values of one of the rows."""
    xs = as_expressions(items, "the items")
    allowed = [integers(row, "the cells of a row") for row in listed(rows, "the rows")]
    for row in allowed:
        _same_lengths({"items": xs, "cells in a row": row})
    if not allowed:
        return FALSE_C
    return _call("table", "fzn_table_int", xs, [cell for row in allowed for cell in row])


def global_cardinality(
    items: Iterable[Operand], values: Iterable[int], counts: Iterable[Operand]
) -> Constraint:
    """counts[i] of the items take values[i]. Other values may be taken too."""
    cover, totals = integers(values, "the values"), as_expressions(counts, "the counts")
    _same_lengths({"values": cover, "counts": totals})
    if len(set(cover)) < len(cover):
        raise ValueError("the values of global_cardinality must differ")
    xs = as_expressions(items, "the items")
    return _call("global_cardinality", "fzn_global_cardinality", xs, cover, totals)


def _tasks(**columns: Iterable[Operand]) -> list[list[Expression]]:
    checked = {name: as_expressions(column, f"the {name}") for name, column in columns.items()}
    _same_lengths({**checked})
    return list(checked.values())


def _same_lengths(columns: dict[str, Sized]) -> None:
    if len(set(map(len, columns.values()))) > 1:
        found = " and ".join(f"{len(column)} {name}" for name, column in columns.items())
        raise ValueError(f"the lengths must agree, but there are {found}")


def _call(name: str, native: str, *arguments: Any) -> Constraint:
    items = [item for it in arguments for item in (it if isinstance(it, list) else [it])]
    if not any(isinstance(it, list) and it for it in arguments):
        return TRUE_C
    store = common_store(item for item in items if isinstance(item, Expression))
    return Global(name, native, list(arguments), store)
