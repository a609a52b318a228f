"""Propagators that put off narrowing a variable until the search is about to branch on it.

Such a propagator subscribes to the variable with `on_fix` and a tag of at least CONSULT.
"""

from libc.stdint cimport int32_t

from fzn_sugar.engine.engine cimport Engine, Propagator, Subscription
from fzn_sugar.engine.terms cimport View

cdef enum:
    CONSULT = 1 << 30

cdef inline bint has_consultants(Engine e, View view) noexcept nogil:
    cdef int32_t i
    for i in range(e.fix_subscribers[view >> 1].size()):
        if e.fix_subscribers[view >> 1][i].tag >= CONSULT:
            return True
    return False

cdef inline bint consult(Engine e, View view) noexcept nogil:
    """At a fixpoint, have them narrow the variable now. False on a conflict."""
    cdef Subscription each
    cdef int32_t i
    for i in range(e.fix_subscribers[view >> 1].size()):
        each = e.fix_subscribers[view >> 1][i]
        if each.tag >= CONSULT and not (<Propagator>each.propagator).disconnected:
            e.running = (<Propagator>each.propagator).number
            if not (<Propagator>each.propagator).notify(e, each.tag):
                return False
    return True
