"""The entries of sparse vectors and matrices, and small helpers for them."""

from libc.stdint cimport int32_t, uint64_t

from fzn_sugar.engine.native cimport Vec

cdef struct Span:  # A run of an array of entries, in two parts.
    int32_t start
    int32_t end
    int32_t limit

cdef extern from * nogil:
    """
    #include "native.h"
    struct SparseEntry {
        double value;
        int32_t index, link;
        SparseEntry() {}  // Not zeroed, so that growing an array of them costs nothing.
    };
    template <class T>
    static inline void copy_plain(Vec<T>& target, const Vec<T>& source) {
        target.grow(source.size());
        target.truncate(source.size());
        std::copy(source.begin(), source.end(), target.begin());
    }
    """
    ctypedef struct Entry "SparseEntry":
        double value
        int32_t index
        int32_t link  # For the owner's use, in what would be padding.

    # Unlike assignment, this reuses the target's memory.
    void copy "copy_plain"[T](Vec[T]& target, Vec[T]& source)
    int trailing_zeros "__builtin_ctzll"(uint64_t)
    int leading_zeros "__builtin_clzll"(uint64_t)

cdef inline Entry linked(int32_t index, double value, int32_t link) noexcept nogil:
    cdef Entry result
    result.value = value
    result.index = index
    result.link = link
    return result

cdef inline Entry entry_of(int32_t index, double value) noexcept nogil:
    return linked(index, value, 0)

cdef inline Span span_of(int32_t start, int32_t end, int32_t limit) noexcept nogil:
    cdef Span result
    result.start = start
    result.end = end
    result.limit = limit
    return result

cdef inline uint64_t bit(int32_t index) noexcept nogil:
    return <uint64_t>1 << (index & 63)
