cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t

from fzn_sugar.engine.native cimport Vec

cdef enum:
    # The kinds of node, with what `a` and `b` are. Those up to BUCKET follow each input's change.
    FREE  # A constant, or a variable of the search: the term a, tabu until step b.
    SUM  # a, plus the inputs times their factors.
    WITHIN  # Whether the input is in a..b. The factor 0 negates that.
    TALLY  # It has no value. The next b nodes are its buckets, for the values from a on.
    BUCKET  # The factors of the tally's inputs that have the value a. Its holders are list b.
    EXTREME  # a times the greatest of the inputs times their factors.
    PRODUCT
    QUOTIENT
    REMAINDER
    ELEMENT  # Cell a + b * row + column. Any further input is the cell that its factor names.
    SUBTOURS  # The cycles, less one, among successors counted from a. With b, loops are none.
    COPY  # A variable that its input defines. Nothing reads one once the network is in order.

cdef struct Node:
    int64_t raw  # What its inputs give,
    int64_t value  # and the nearest to that within its bounds.
    int64_t low
    int64_t high
    int64_t a
    int64_t b
    int32_t first  # Of its inputs.
    int32_t count
    int32_t first_edge
    int32_t edge_count
    int32_t level  # Above those of its inputs.
    int32_t place  # Among the violated nodes, or NONE.
    float weight
    float grain  # By how much a move typically changes it.
    int8_t kind
    int8_t queued
    int8_t logged
    int8_t tour  # Of a tally: its inputs are the successors in a circuit.

cdef struct Table:
    int32_t first  # Of its cells.
    int32_t count
    int64_t low
    int64_t high
    bint varies

cdef class Network:
    cdef Vec[Node] nodes
    cdef Vec[int32_t] inputs
    cdef Vec[int64_t] factors
    cdef Vec[int32_t] cells
    cdef Vec[Table] tables
    cdef Vec[int32_t] comparisons
    cdef Vec[int32_t] tallies
    cdef dict constants
    cdef int32_t drafted
    cdef int64_t offset
    cdef double magnitude
    cdef int32_t bucket_count
    cdef readonly bint contradictory
    cdef public int64_t work

    cpdef int32_t free(self, int64_t term, int64_t low, int64_t high) noexcept
    cpdef int32_t constant(self, int64_t value) except -1
    cpdef void restrict(self, int32_t x, int64_t low, int64_t high) noexcept
    cpdef void define(self, int32_t x, int32_t source) except *
    cdef void equate(self, int32_t x, int32_t y) noexcept
    cdef void push(self, int32_t x, int64_t factor) noexcept
    cdef void add_term(self, int64_t factor, int32_t x) noexcept
    cdef void discard(self) noexcept
    cdef int32_t gate(self, int8_t kind, int64_t a, int64_t b, int64_t low, int64_t high) noexcept
    cdef int32_t close_sum(self) except -1
    cpdef int32_t within(self, int32_t x, int64_t low, int64_t high, bint negated=*) except -1
    cdef int32_t bucket_of(self, int32_t x, int64_t value) except -2

    cdef inline Node* at(self, int32_t x) noexcept nogil:
        return self.nodes.data() + x

    cdef inline bint is_constant(self, int32_t x) noexcept nogil:
        return self.nodes[x].kind == FREE and self.nodes[x].low == self.nodes[x].high
