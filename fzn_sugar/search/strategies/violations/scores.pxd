cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.search.strategies.violations.network cimport PRODUCT, QUOTIENT, Node
from fzn_sugar.search.strategies.violations.wiring cimport Wiring

cdef struct Change:
    int64_t value
    int32_t node

cdef class Scores(Wiring):
    cdef Vec[Vec[int32_t]] queues
    cdef int32_t pending
    cdef Vec[Change] log
    cdef Vec[int32_t] violated
    cdef Vec[Vec[int32_t]] holders
    cdef Vec[int32_t] holder_places
    cdef Vec[int32_t] visits

    cdef void refresh(self) noexcept nogil
    @cython.final
    cdef int64_t compute(self, int32_t x) noexcept nogil
    cdef int64_t count_subtours(self, int32_t x) noexcept nogil
    @cython.final
    cdef void change(self, int32_t x, int64_t value) noexcept nogil
    @cython.final
    cdef void announce(self, int32_t x, int64_t old) noexcept nogil
    @cython.final
    cdef void set_raw(self, int32_t x, int64_t raw) noexcept nogil
    @cython.final
    cdef void enqueue(self, int32_t x) noexcept nogil
    cdef void undo(self) noexcept nogil
    cdef void commit(self) noexcept nogil
    cdef void note_violation(self, int32_t x) noexcept nogil
    cdef void rehouse(self, int32_t tally, int32_t k, int64_t old, int64_t new) noexcept nogil

    cdef inline int64_t input_value(self, int32_t k) noexcept nogil:
        return self.nodes[self.inputs[k]].value

    cdef inline int32_t cell_of(self, Node* element) noexcept nogil:
        cdef int64_t row = self.input_value(element.first)
        return <int32_t>(element.a + element.b * row + self.input_value(element.first + 1))

    cdef inline int32_t bucket_for(self, int32_t tally, int64_t value) noexcept nogil:
        """Or -1, for a value that is not counted."""
        cdef int64_t place = value - self.nodes[tally].a
        return tally + 1 + <int32_t>place if 0 <= place < self.nodes[tally].b else -1

cdef inline Change make_change(int32_t node, int64_t value) noexcept nogil:
    cdef Change change
    change.node = node
    change.value = value
    return change

cdef inline int64_t nearest(int64_t value, int64_t low, int64_t high) noexcept nogil:
    return low if value < low else high if value > high else value

cdef inline int64_t distance(int64_t value, int64_t low, int64_t high) noexcept nogil:
    return low - value if value < low else value - high if value > high else 0

cdef inline int64_t arithmetic(int8_t kind, int64_t x, int64_t y) noexcept nogil:
    if kind == PRODUCT:
        return x * y
    return 0 if y == 0 else x // y if kind == QUOTIENT else x % y
