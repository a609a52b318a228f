"""Finding bounds that push each other round a cycle, as those of x < y and y < x do.

Walk back from the newest bound, each time to the atoms that drive it. If every path comes round to
a weaker bound of a view that it has met, those views rise for ever. Cycles that are less plain
are left to `leaps.py`, which is slower.
"""

import cython
from cython.cimports.fzn_sugar.engine.compaction import compact_level
from cython.cimports.fzn_sugar.engine.engine import Engine, Propagator, Watchdog
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import FALSE, NONE, Atom, as_atom, make_atom
from cython.cimports.fzn_sugar.engine.trail import STORED
from cython.cimports.libc.stdint import int32_t, int64_t

from fzn_sugar.engine import memory

RECENT = cython.declare(int32_t, 256)  # The events among which the walk starts.
REMEMBERED = cython.declare(int32_t, 61)  # The bounds that it keeps in mind.
RISES = cython.declare(int32_t, 24)  # A bound creeps if it has risen so often on one level.
# The budget of a leap: at least so many rows, and one more for so many pops.
LEAST_BUDGET = cython.declare(int64_t, 100)
POPS_PER_ROW = cython.declare(int64_t, 64)


@cython.final
@cython.cclass
class CreepWatchdog(Watchdog):
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def refute(self, e: Engine) -> cython.bint:
        return _refute_creep(e)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def leap(self, e: Engine, pops: int64_t) -> cython.bint:
        return _leap_ahead(e, pops)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def compact(self, e: Engine) -> cython.bint:
        return compact_level(e)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _refute_creep(e: Engine) -> cython.bint:
    """Whether there is such a cycle. If so, the conflict is noted."""
    index = _newest_bound(e)
    if index == NONE:
        return False
    met = cython.declare(Vec[Atom])  # Some of the bounds that have been explained, hashed by view.
    rising = cython.declare(Vec[Atom])
    rising.push(make_atom(e.events[index].view, e.events[index].bound))
    start = e.atoms.size()
    steps: int64_t = 0
    renewal: int64_t = 0
    while not rising.empty():
        if steps == renewal:  # As in Brent's method, since the walk may start outside the cycle.
            met.assign(REMEMBERED, make_atom(NONE, 0))
            renewal = 2 * steps + REMEMBERED
        atom = rising.pop()
        known = cython.address(met[atom.view % REMEMBERED])
        if known.view == atom.view and known.bound >= atom.bound:
            continue
        if known.view == NONE or known.view == atom.view:
            known.view, known.bound = atom.view, atom.bound
        steps += 1
        drivers: cython.pointer[Vec[Atom]] = cython.address(rising)  # type: ignore[arg-type]
        if steps > e.events.size() or not _push_drivers(e, atom, drivers):
            e.atoms.truncate(start)
            return False
    e.narrow(as_atom(FALSE), STORED, e.seal())
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _leap_ahead(e: Engine, pops: int64_t) -> cython.bint:
    """If bounds creep, try a leap that costs about as much as so many pops. False on a conflict."""
    index = _newest_bound(e)
    for _ in range(RISES):
        if index == NONE or e.events[index].level < e.level:
            return True
        index = e.events[index].earlier
    with cython.gil:
        consistent: cython.bint = _leap(e, LEAST_BUDGET + pops // POPS_PER_ROW)
    return consistent


@cython.cfunc
@cython.exceptval(check=False)
def _leap(e: Engine, budget: int64_t) -> cython.bint:
    try:
        from fzn_sugar.engine.leaps import leap

        return leap(e, budget)
    except MemoryError:
        memory.exhausted()
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _newest_bound(e: Engine) -> int32_t:
    """The last event in which a propagator narrowed an integer, if it is recent. Or else NONE."""
    for index in range(e.events.size() - 1, max(0, e.events.size() - RECENT) - 1, -1):
        if not e.is_literal(e.events[index].view) and e.events[index].source >= 0:
            return index
    return NONE


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _push_drivers(e: Engine, atom: Atom, drivers: cython.pointer[Vec[Atom]]) -> cython.bint:
    """Explain a bound, and push the atoms that it keeps pace with. False if there are none."""
    index, first = e.event_of(atom), e.atoms.size()
    if index == NONE or e.events[index].source < 0 or e.events[index].payload < 0:
        return False
    source, payload = e.propagators[e.events[index].source], e.events[index].payload
    e.explain(index, atom.bound)
    jointly = cython.cast(Propagator, source).keeps_pace(payload, NONE)
    newest: int32_t = NONE
    for i in range(first, e.atoms.size()):
        needed = e.atoms[i]
        if not e.is_literal(needed.view):
            if jointly:
                drivers[0].push(needed)
            index = e.event_of(needed)
            if index > newest or (index == newest and needed.bound > atom.bound):
                atom, newest = needed, index
    if newest == NONE or jointly:
        return newest != NONE
    drivers[0].push(atom)
    return cython.cast(Propagator, source).keeps_pace(payload, atom.view)
