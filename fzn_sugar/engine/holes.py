"""Working with whole runs of values and holes, by walking an integer's marks."""

from collections.abc import Sequence

import cython
from cython.cimports.fzn_sugar.engine.domains import ABSENT
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.terms import FALSE, Literal, Term, View, offset_of, view_of
from cython.cimports.fzn_sugar.engine.trail import FACT
from cython.cimports.libc.stdint import int64_t


def next_hole(e: Engine, x: Term, value: int64_t) -> int64_t:
    """The least number that x lacks, above a value that it has."""
    view, end = view_of(x), e.ub(x) + 1
    if not e.marks[view].empty():
        marks, index = e.marks[view].data(), e.find_mark(view, value - offset_of(x))
        while marks[index].value < end - offset_of(x):
            if e.is_false(marks[index].equals):
                return marks[index].value + offset_of(x)
            index += 1
    return end


def nth_value(e: Engine, x: Term, n: int64_t) -> int64_t:
    """The value of x that has n smaller ones."""
    start = e.lb(x)
    end = next_hole(e, x, start)
    while end - n <= start:
        n -= end - start
        start = e.next_value(x, end)
        end = next_hole(e, x, start)
    return start + n


def need_absent(e: Engine, x: Term, low: int64_t, high: int64_t) -> None:
    """In `explain`: need x to have no value in low..high, as it had none then."""
    view, lb, ub = view_of(x), e.lb_then(x), e.ub_then(x)
    if low <= lb:
        e.need_lb(x, min(lb, high + 1))
    if high >= ub:
        e.need_ub(x, max(ub, low - 1))
    low, high = max(low, lb) - offset_of(x), min(high, ub) - offset_of(x)
    if low <= high:
        marks, index = e.marks[view].data(), e.find_mark(view, low)
        while marks[index].value <= high:
            e.need(marks[index].equals ^ 1)
            index += 1


def has_holes(e: Engine, x: Term) -> bool:
    """Whether x has a gap, or a literal [x = v] that could make one."""
    for mark in e.marks[view_of(x)]:
        if mark.equals != ABSENT and e.lb(x) < mark.value + offset_of(x) < e.ub(x):
            return True
    return False


def ranges(e: Engine, x: Term) -> list[tuple[int, int]]:
    """The domain, as inclusive ranges."""
    found = []
    start = e.lb(x)
    while start <= e.ub(x):
        end = next_hole(e, x, start)
        found.append((start, end - 1))
        start = e.next_value(x, end)
    return found


def value_literals(e: Engine, x: Term) -> list[tuple[int, Literal]]:
    """At the root: each value v of x, in order, with the literal [x = v]."""
    values = [value for low, high in ranges(e, x) for value in range(low, high + 1)]
    if not e.is_literal(view_of(x)) and not e.is_fixed(x):
        # Marks are cheap to insert at the end of their list, so each view takes them ascending.
        for value in values:
            e.mark_at(view_of(x), value - offset_of(x))
        for value in reversed(values):
            e.mark_at(view_of(x) ^ 1, offset_of(x) - value)
    return [(value, e.equals(x, value)) for value in values]


def remove_gaps(e: Engine, x: Term, gaps: Sequence[tuple[int, int]]) -> None:
    """At the root, remove ascending inclusive ranges that lie strictly between the bounds."""
    for low, high in gaps:
        _mark_gap(e, view_of(x), low - offset_of(x), high - offset_of(x))
    for low, high in reversed(gaps):
        _mark_gap(e, view_of(x) ^ 1, offset_of(x) - high, offset_of(x) - low)


@cython.cfunc
@cython.exceptval(check=False)
def _mark_gap(e: Engine, view: View, low: int64_t, high: int64_t) -> cython.void:
    index = e.mark_at(view, low)
    marks = e.marks[view].data()
    while marks[index].value <= high:
        if marks[index].equals == ABSENT:
            marks[index].equals = FALSE
        elif e.is_open(marks[index].equals):
            e.assign(marks[index].equals ^ 1, FACT, 0)
        marks[index].resume = max(marks[index].resume, high + 1)
        index += 1
