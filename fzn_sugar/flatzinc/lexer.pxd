cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from fzn_sugar.flatzinc.names cimport Names
from fzn_sugar.flatzinc.text cimport Text

# A punctuation mark of one character is the token of that code. These are the other tokens.
cdef enum:
    # The keywords, in the order of KEYWORDS: the token is the number of the name.
    ARRAY_OF, BOOL, CONSTRAINT, FALSE, FLOAT, INFINITE, INT, MAXIMIZE, MINIMIZE
    OF, PREDICATE, SATISFY, SET_OF, SOLVE, TRUE, UNION, VAR
    NAME, INTEGER, REAL, STRING, DOTS, COLONS, END
    STRAY  # Anything that the grammar must be asked about.

@cython.final
cdef class Lexer:
    cdef Text text
    cdef Names names
    cdef uint8_t* source
    cdef int32_t token
    cdef int32_t start
    cdef int32_t end
    cdef int32_t previous_end
    cdef int32_t name
    cdef int64_t number
    cdef int32_t depth
    cdef int32_t deepest

    cdef inline bint take(self, int32_t token) noexcept:
        if self.token != token:
            return False
        self.advance()
        return True

    cdef void seek(self, int32_t offset) noexcept
    cdef void advance(self) noexcept
    cdef int32_t after_blanks(self, int32_t at) noexcept
    cdef int32_t read_name(self, int32_t end) noexcept
    cdef int32_t read_number(self) noexcept
    cdef int32_t after_fraction(self, int32_t at) noexcept
    cdef int32_t after_quoted(self) noexcept
    cdef int32_t read_punctuation(self) noexcept
    cdef bint precedes_dots(self) noexcept
    cdef bint precedes_real(self) noexcept
    cdef double real(self) except? -1
    cdef str spelling(self)
