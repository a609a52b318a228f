cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int8_t, int32_t, int64_t

from fzn_sugar.engine.native cimport Vec
from fzn_sugar.relaxation.simplex.basis cimport Standing, Variable
from fzn_sugar.relaxation.simplex.factor cimport Factor
from fzn_sugar.relaxation.simplex.pivoting cimport Pivoting

cdef enum:
    OPTIMAL
    INFEASIBLE
    UNBOUNDED
    CUTOFF
    UNFINISHED  # Work ran out, or the numbers gave trouble. Another solve carries on.

@cython.final
cdef class Simplex(Pivoting):
    cdef readonly int64_t work
    cdef Vec[int32_t] columns
    cdef Vec[int32_t] pending
    cdef bint reshaped
    cdef bint recosted
    cdef double cost_unit
    cdef double bound
    cdef Vec[double] farkas

    cdef bint has_checkpoint
    cdef Vec[Variable] saved_variables
    cdef Vec[double] saved_reduced
    cdef Vec[int8_t] saved_directions
    cdef Factor saved_factor
    cdef Standing saved_standing
    cdef double saved_bound

    cdef int32_t add_column(self, double cost, double lower, double upper) noexcept nogil
    cdef int32_t add_row(
        self, int32_t count, int32_t* columns, double* values, double lower, double upper
    ) noexcept nogil
    cdef void remove_rows(self, int8_t* doomed) noexcept nogil
    cdef void set_bounds(self, int32_t column, double lower, double upper) noexcept nogil
    cdef void set_sides(self, int32_t row, double lower, double upper) noexcept nogil
    cdef void confine(self, int32_t variable, double lower, double upper) noexcept nogil
    cdef void set_cost(self, int32_t column, double cost) noexcept nogil
    cdef int32_t solve(self, int64_t max_work, double cutoff) noexcept nogil
    cdef void tableau_multipliers(self, int32_t column, double* out) noexcept nogil
    cdef void checkpoint(self) noexcept nogil
    cdef void rollback(self) noexcept nogil

    cdef int32_t add_variable(self, double cost, double lower, double upper) noexcept nogil
    cdef void prepare(self) noexcept nogil
    cdef void rebuild(self) noexcept nogil
    cdef void scale_costs(self) noexcept nogil
    cdef void apply_bounds(self, int32_t variable) noexcept nogil
    cdef int32_t iterate(self, int64_t max_work, double cutoff) noexcept nogil
    cdef void keep_ray(self, int32_t leaving) noexcept nogil
    cdef void start_over(self) noexcept nogil
    cdef void restore(self, int32_t variable) noexcept nogil
    cdef int64_t count_work(self) noexcept nogil

    cdef inline int32_t row_count(self) noexcept nogil:
        return self.rows.size()

    cdef inline int32_t column_count(self) noexcept nogil:
        return self.columns.size()

    cdef inline double objective(self) noexcept nogil:
        return self.bound

    cdef inline double value(self, int32_t column) noexcept nogil:
        return self.variables[self.columns[column]].value * self.units[self.columns[column]]

    cdef inline double activity(self, int32_t row) noexcept nogil:
        return self.variables[self.slacks[row]].value * self.units[self.slacks[row]]

    cdef inline double reduced_cost(self, int32_t column) noexcept nogil:
        """For a fixed column, this takes the time of its entries."""
        cdef int32_t variable = self.columns[column]
        if not (self.reshaped or self.priced[variable] or self.variables[variable].basic):
            self.reduced[variable] = self.compute_reduced(variable)
        return self.true_reduced(variable) * self.cost_unit / self.units[variable]

    cdef inline double dual(self, int32_t row) noexcept nogil:
        return self.as_multiplier(row, self.true_reduced(self.slacks[row]) * self.cost_unit)

    cdef inline double ray(self, int32_t row) noexcept nogil:
        return self.as_multiplier(row, self.farkas[row])

    cdef inline double as_multiplier(self, int32_t row, double scaled) noexcept nogil:
        """In the caller's units, and never for a side that the row does not have."""
        cdef Variable* slack = &self.variables[self.slacks[row]]
        if (-slack.given_lower if scaled > 0 else slack.given_upper) == INFINITY:
            return 0.0
        return scaled / self.units[self.slacks[row]]

    cdef inline bint is_basic(self, int32_t column) noexcept nogil:
        return self.variables[self.columns[column]].basic

    cdef inline bint is_slack_basic(self, int32_t row) noexcept nogil:
        return self.variables[self.slacks[row]].basic
