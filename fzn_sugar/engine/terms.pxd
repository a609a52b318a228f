"""The engine's small currency: views, literals, terms and atoms.

Variable k has two views: 2k is the variable, and 2k + 1 its negation. Only lower bounds are stored,
since the upper bound of a view is minus the lower bound of `view ^ 1`.

A literal is a view of a 0/1 variable, and is true when the view has its greater value.
A term is a view plus a 32-bit offset. An atom is the statement `view >= bound`.
"""

from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t

ctypedef int32_t View
ctypedef int32_t Literal
ctypedef int64_t Term

cdef enum:
    TRUE = 0  # Variable 0 is fixed to 1.
    FALSE = 1
    NONE = -1

cdef struct Atom:
    int64_t bound
    View view

cdef inline Term make_term(View view, int64_t offset) noexcept nogil:
    return <Term>((<uint64_t>offset << 32) | <uint32_t>view)

cdef inline View view_of(Term x) noexcept nogil:
    return <View>x

cdef inline int64_t offset_of(Term x) noexcept nogil:
    return x >> 32

cdef inline Term negated(Term x) noexcept nogil:
    return make_term(view_of(x) ^ 1, -offset_of(x))

cdef inline Term as_term(Literal literal) noexcept nogil:
    """The term that is 1 when the literal is true, and 0 when it is false."""
    return make_term(literal, literal & 1)

cdef inline Atom make_atom(View view, int64_t bound) noexcept nogil:
    cdef Atom atom
    atom.view = view
    atom.bound = bound
    return atom

cdef inline Atom at_least(Term x, int64_t bound) noexcept nogil:
    return make_atom(view_of(x), bound - offset_of(x))

cdef inline Atom at_most(Term x, int64_t bound) noexcept nogil:
    return at_least(negated(x), -bound)

cdef inline Atom as_atom(Literal literal) noexcept nogil:
    return make_atom(literal, 1 - (literal & 1))

cdef inline Atom opposite(Atom atom) noexcept nogil:
    return make_atom(atom.view ^ 1, 1 - atom.bound)
