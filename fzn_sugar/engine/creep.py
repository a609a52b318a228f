"""Finding bounds that push each other round a cycle, as those of x < y and y < x do.

Walk back from the newest bound, each time to the atoms that drive it. If every path comes round to
a weaker bound of a view that it has met, those views rise for ever.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine, Propagator
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import FALSE, NONE, Atom, as_atom, make_atom
from cython.cimports.fzn_sugar.engine.trail import STORED
from cython.cimports.libc.stdint import int32_t, int64_t

RECENT = cython.declare(int32_t, 256)  # The events among which the walk starts.
REMEMBERED = cython.declare(int32_t, 61)  # The bounds that it keeps in mind.


def refute_creep(e: Engine) -> bool:
    """Whether there is such a cycle. If so, the conflict is noted."""
    index, oldest = e.events.size() - 1, max(0, e.events.size() - RECENT)
    while index >= oldest and (e.is_literal(e.events[index].view) or e.events[index].source < 0):
        index -= 1
    if index < oldest:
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
