"""Keeping memory level: dropping learnt clauses, and using again the literals made for them."""

import cython
from cython.cimports.fzn_sugar.engine.clauses import GLUE, HEADER, PERMANENT, SCANNED, SIZE, USED
from cython.cimports.fzn_sugar.engine.domains import ABSENT, BOUND, UNUSED, VALUE
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import Literal, View, as_atom
from cython.cimports.fzn_sugar.engine.trail import CLAUSE
from cython.cimports.libc.stdint import INT64_MIN, int8_t, int32_t, int64_t


def forget_clauses(e: Engine, start: int32_t, keep: int32_t) -> int32_t:
    """Keep about so many of the clauses from a place in the arena on, and return how many.

    Call it at a fixpoint. Clauses that are reasons stay, and those that hold at the root go.
    """
    worths = cython.declare(Vec[int64_t])
    touched = cython.declare(Vec[int8_t])
    touched.grow(e.watches.size())
    place = start
    while place < e.arena.size():
        clause = e.arena.data() + place
        worths.push(_worth(e, clause, keep))
        touched[clause[HEADER] ^ 1] = touched[clause[HEADER + 1] ^ 1] = True
        place += HEADER + clause[SIZE]
    for literal in range(touched.size()):
        if touched[literal]:
            _unwatch(e, literal, start)
    ranked = cython.declare(Vec[int64_t], worths)
    ranked.sort()
    least = ranked[ranked.size() - keep] if ranked.size() > keep else INT64_MIN + 1

    place = end = start
    count: int32_t = 0
    for worth in worths:
        clause = e.arena.data() + place
        length = HEADER + clause[SIZE]
        index = e.event_of(e.untied(as_atom(clause[HEADER]))) if e.is_true(clause[HEADER]) else -1
        is_reason: cython.bint = (
            index >= 0 and e.events[index].source == CLAUSE and e.events[index].payload == place
        )
        if is_reason:
            e.events[index].payload = end
        if is_reason or (worth >= least and worth != INT64_MIN):
            end += _move(e, place, end)
            count += 1
        place += length
    e.arena.truncate(end)
    return count


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _worth(e: Engine, clause: cython.pointer[int32_t], keep: int64_t) -> int64_t:
    """When the clause was last used, with a credit for its tier of glue."""
    for i in range(clause[SIZE]):
        if _true_at_root(e, clause[HEADER + i]):
            return INT64_MIN
    if clause[GLUE] == PERMANENT:
        return cython.cast(int64_t, 1) << 62
    return clause[USED] + (keep * 20 if clause[GLUE] <= 2 else keep if clause[GLUE] <= 6 else 0)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _true_at_root(e: Engine, literal: Literal) -> cython.bint:
    return e.root_lower[literal] == as_atom(literal).bound


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _unwatch(e: Engine, literal: Literal, start: int32_t) -> cython.void:
    kept: int32_t = 0
    for watch in e.watches[literal]:
        if watch.clause < start:
            e.watches[literal][kept] = watch
            kept += 1
    e.watches[literal].truncate(kept)
    if e.watches[literal].empty():
        e.watches[literal].release()


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _move(e: Engine, old: int32_t, new: int32_t) -> int32_t:
    """Move a clause down, less its literals that are false at the root. Returns its length."""
    length: int32_t = 0
    for i in range(HEADER + e.arena[old + SIZE]):
        if i < HEADER + 2 or not _true_at_root(e, e.arena[old + i] ^ 1):
            e.arena[new + length] = e.arena[old + i]
            length += 1
    e.arena[new + SIZE], e.arena[new + SCANNED] = length - HEADER, 2
    e.watch(e.arena[new + HEADER], e.arena[new + HEADER + 1], new)
    e.watch(e.arena[new + HEADER + 1], e.arena[new + HEADER], new)
    return length


def recycle_literals(e: Engine, start: int32_t, first_variable: int32_t) -> None:
    """Free the literals, from a variable on, that no clause from a place in the arena on has."""
    wanted = cython.declare(Vec[int8_t])
    thinned = cython.declare(Vec[int8_t])
    wanted.grow(e.roles.size())
    thinned.grow(e.roles.size())
    place = start
    while place < e.arena.size():
        for i in range(e.arena[place + SIZE]):
            wanted[e.arena[place + HEADER + i] >> 1] = True
        place += HEADER + e.arena[place + SIZE]
    for variable in range(first_variable, e.roles.size()):
        literal: Literal = 2 * variable
        if not wanted[variable] and _says_nothing(e, literal):
            thinned[e.meanings[literal].view >> 1] = True
            e.roles[variable] = UNUSED
            e.lower[literal], e.lower[literal ^ 1] = 1, -1  # Fixed, so that no one branches on it.
            e.unused.push(literal)
    for variable in range(thinned.size()):
        if thinned[variable]:
            _thin_marks(e, 2 * variable)
            _thin_marks(e, 2 * variable + 1)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _says_nothing(e: Engine, literal: Literal) -> cython.bint:
    """Whether this is an integer's literal that is open, or says no more than the root's bounds."""
    role = e.roles[literal >> 1]
    x, value = e.meanings[literal].view, e.meanings[literal].bound
    if role == BOUND:
        return e.is_open(literal) or not e.root_lb(x) < value <= e.root_ub(x)
    return role == VALUE and (e.is_open(literal) or not e.root_lb(x) <= value <= e.root_ub(x))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _thin_marks(e: Engine, view: View) -> cython.void:
    marks, last = e.marks[view].data(), e.marks[view].size() - 1
    kept: int32_t = 1
    for i in range(1, last + 1):
        mark = marks[i]
        if e.roles[mark.at_least >> 1] == UNUSED:
            mark.at_least = ABSENT
        if e.roles[mark.equals >> 1] == UNUSED:
            mark.equals = ABSENT
        wanted: cython.bint = mark.at_least != ABSENT or mark.equals != ABSENT
        if i == last or (wanted and mark.value != marks[kept - 1].value):
            marks[kept] = mark
            kept += 1
    e.marks[view].truncate(kept)
    e.cursors[view] = 1
