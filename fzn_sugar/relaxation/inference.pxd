cimport cython
from libc.stdint cimport int32_t, int64_t

from fzn_sugar.engine.engine cimport Engine, Propagator
from fzn_sugar.engine.native cimport Vec, int128_t
from fzn_sugar.engine.terms cimport Term, View
from fzn_sugar.relaxation.certificate cimport Certificate

cdef struct Part:
    # A term of a certificate, written as weight * view <= ..., with the view's bound at the time.
    int64_t weight
    int64_t bound
    View view
    int32_t proof

cdef struct Proof:
    int128_t slack
    int64_t gain  # The lower bound that it rests on.
    int32_t first  # Its premises are the parts from here,
    int32_t end  # up to but without this one.
    bint sorted

cdef class Inference(Propagator):
    cdef Certificate certificate
    cdef Vec[View] views
    cdef Vec[int64_t] bounds
    cdef Term gain
    cdef int64_t factor
    cdef int64_t step
    cdef int64_t constant
    cdef readonly int64_t ceiling
    cdef readonly int64_t refutations
    cdef readonly int64_t narrowings
    cdef readonly int64_t explanations
    cdef Vec[Part] parts
    cdef Vec[Proof] proofs
    cdef int64_t kept

    cdef int64_t least_score(self, Engine e) noexcept nogil
    cdef bint infer(self, Engine e, bint with_score) noexcept nogil
    @cython.final
    cdef int32_t side_of(self, int32_t column) noexcept nogil
    @cython.final
    cdef int64_t weight_of(self, int32_t column) noexcept nogil
    cdef int128_t slack(self, int64_t score) noexcept nogil
    cdef bint rests_on_infinity(self) noexcept nogil
    cdef void lower_ceiling(self, Engine e) noexcept nogil
    cdef bint conclude(self, Engine e, int128_t slack) noexcept nogil
    cdef void open_proof(self, Engine e, int128_t slack) noexcept nogil
    cdef int32_t add_part(self, View view, int64_t weight, int64_t bound) noexcept nogil
    cdef void sort_premises(self, Engine e, Proof* proof) noexcept nogil
