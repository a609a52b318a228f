"""A word is one FlatZinc value in 64 bits.

An integer within ±2^62 is its own word. The other values lie above that range, as a tag and a
payload: the index of a variable, 0 or 1 for a Boolean, or the place of a set, an array or a float
in the model.
"""

from libc.stdint cimport int32_t, int64_t

ctypedef int64_t Word

cdef enum:
    NUMBER = 0
    VARIABLE = 0x41
    BOOLEAN = 0x42
    SET = 0x43
    ARRAY = 0x44
    DOUBLE = 0x45

cdef inline Word tagged(int32_t tag, int32_t payload) noexcept nogil:
    return (<Word>tag << 56) | payload

cdef inline int32_t tag_of(Word word) noexcept nogil:
    return <int32_t>(word >> 56) if word >> 56 >= VARIABLE else NUMBER

cdef inline int32_t payload_of(Word word) noexcept nogil:
    return <int32_t>word
