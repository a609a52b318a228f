"""A long list of marks as a packed-memory array: copies of a mark keep room for new ones.

A mark costs O(log² n) moves at worst, amortised, and O(1) at the front.
"""

from libc.stdint cimport int32_t, int64_t

from fzn_sugar.engine.domains cimport Mark
from fzn_sugar.engine.native cimport Vec

cdef enum:
    WINDOW = 32  # The shortest stretch of marks that is spread out.

cdef inline void squeeze_in(Vec[Mark]* marks, int32_t index, Mark mark) noexcept nogil:
    """Put a mark before an index."""
    if index == 1:
        _pad_front(marks, mark)
    elif marks.data()[index - 2].value == marks.data()[index - 1].value:
        marks.data()[index - 1] = mark
    else:
        _spread_out(marks, index, mark)

cdef inline void _pad_front(Vec[Mark]* marks, Mark mark) noexcept nogil:
    """The new first mark gets copies of the sentinel before it."""
    cdef int32_t room = marks.size() // 2, i
    marks.grow(marks.size() + room)
    cdef Mark* items = marks.data()
    for i in range(marks.size() - 1, 0, -1):
        items[i] = items[max(0, i - room)]
    items[room] = mark

cdef inline void _spread_out(Vec[Mark]* marks, int32_t index, Mark mark) noexcept nogil:
    """Over the first stretch with room. The longer a stretch, the more room it must have."""
    cdef Mark* items = marks.data()
    cdef Vec[Mark] distinct
    cdef int64_t size = marks.size(), width = WINDOW, first, length, place
    cdef int64_t spare = 0  # The room that is wanted, in 64ths.
    while True:
        first = index - index % width
        length = min(width, size - first)
        distinct.clear()
        for place in range(first, first + length):
            if place == index:
                distinct.push(mark)
            if place == first or items[place].value != items[place - 1].value:
                distinct.push(items[place])
        if distinct.size() <= length - length * spare // 64:
            break
        if length == size:
            length = max(size, 2 * <int64_t>distinct.size())
            marks.grow(length)
            break
        width, spare = 4 * width, spare + 3
    items = marks.data() + first
    for place in range(length):
        items[place] = distinct[place * distinct.size() // length]
