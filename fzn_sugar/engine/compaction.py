"""Keeping the trail short below the root, however long a propagation is.

The newest level is undone, and made again with only the last bound of each view. The steps between
are gone, so the reason for those bounds is every decision so far.
"""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import make_atom
from cython.cimports.fzn_sugar.engine.trail import DECIDED, FACT, STORED, Event
from cython.cimports.libc.stdint import int32_t, int64_t

ROOM = cython.declare(int64_t, 1 << 18)  # A trail may be this long, plus four events a view.
WASTE = cython.declare(int32_t, 256)  # Beyond that, a level may have so many stale events.


def compact_level(e: Engine) -> bool:
    """Do so if the trail is too long and the level mostly stale. Returns whether it was."""
    if e.level == 0 or e.events.size() < ROOM + 4 * cython.cast(int64_t, e.lower.size()):
        return False
    first = e.levels.back().events
    kept = cython.declare(Vec[Event])
    for index in range(first, e.events.size()):
        event = e.events[index]
        if event.source in (DECIDED, FACT) or e.latest[event.view] == index:
            kept.push(event)
    if e.events.size() - first < 4 * kept.size() + WASTE:
        return False
    e.backtrack(e.level - 1)
    e.open_level()
    for event in kept:
        if event.source in (DECIDED, FACT):
            e.enforce(make_atom(event.view, event.bound), event.source, 0)
    for index in range(e.events.size() if e.learning else 0):
        if e.events[index].source == DECIDED:
            e.atoms.push(make_atom(e.events[index].view, e.events[index].bound))
    reason = e.seal()
    for event in kept:
        e.enforce(make_atom(event.view, event.bound), STORED, reason)
    return True
