from libc.math cimport fabs
from libc.stdint cimport int8_t, int32_t, int64_t, uint64_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.relaxation.simplex.factor cimport Factor
from fzn_sugar.relaxation.simplex.markowitz cimport Markowitz
from fzn_sugar.relaxation.simplex.matrix cimport Matrix

cdef extern from *:
    """
    constexpr double PRIMAL_TOLERANCE = 1e-8, DUAL_TOLERANCE = 1e-9;
    """
    const double PRIMAL_TOLERANCE
    const double DUAL_TOLERANCE

cdef struct Variable:
    double value
    double lower
    double upper
    double weight  # If basic: the squared norm of its row of the inverse.
    int8_t basic
    int8_t slack
    int8_t suspect  # Whether it is in the list of that name, as are the next two.
    int8_t touched
    int8_t pending
    double cost
    double shift  # What the simplex has added to the cost.
    double given_cost  # These are as the caller set them, and all the above are scaled.
    double given_lower
    double given_upper

cdef struct Standing:
    double objective  # With the shifted costs.
    double travel  # How far values have moved since they were computed: a measure of their error.
    bint shifted
    bint perturbed
    bint polishing  # Whether the primal simplex is at work, so that the duals may be infeasible.

cdef class Basis(Matrix):
    cdef Vec[Variable] variables
    cdef Vec[double] reduced
    cdef Vec[int8_t] directions
    cdef Vec[int32_t] suspects
    cdef Vec[int32_t] touched
    cdef Standing now
    cdef Factor factor
    cdef Markowitz elimination
    cdef int64_t refresh_ticks
    cdef bint has_free
    cdef bint moved
    cdef int32_t troubles
    cdef uint64_t seed

    cdef void refresh(self) noexcept nogil
    cdef void factorise(self) noexcept nogil
    cdef void compute_duals(self) noexcept nogil
    cdef void compute_values(self) noexcept nogil
    cdef double compute_reduced(self, int32_t variable) noexcept nogil
    cdef void settle_all(self) noexcept nogil
    cdef void settle(self, int32_t variable) noexcept nogil
    cdef void reprice(self, int32_t variable) noexcept nogil
    cdef void add_to_side(self, int32_t variable, double multiple) noexcept nogil
    cdef void move(self, int32_t variable, double value) noexcept nogil
    cdef void follow_moves(self) noexcept nogil
    cdef void shift(self, int32_t variable, double amount) noexcept nogil
    cdef void perturb(self) noexcept nogil
    cdef void unshift(self) noexcept nogil
    cdef double true_bound(self) noexcept nogil
    cdef double random(self) noexcept nogil

    cdef inline void touch(self, int32_t variable) noexcept nogil:
        if not self.variables[variable].touched:
            self.variables[variable].touched = True
            self.touched.push(variable)

    cdef inline void check(self, int32_t variable) noexcept nogil:
        cdef Variable* it = &self.variables[variable]
        if (violation(it) > 0) & (not it.suspect):
            it.suspect = True
            self.suspects.push(variable)

    cdef inline double true_reduced(self, int32_t variable) noexcept nogil:
        return self.reduced[variable] - self.variables[variable].shift

cdef inline double violation(Variable* it) noexcept nogil:
    """How far a value lies outside its bounds, less what rounding may account for."""
    cdef double distance = max(it.lower - it.value, it.value - it.upper)
    return distance - PRIMAL_TOLERANCE - 1e-13 * fabs(it.value)

cdef inline int8_t direction_from(Variable* it, bint at_lower) noexcept nogil:
    return 0 if it.lower >= it.upper else 1 if at_lower else -1
