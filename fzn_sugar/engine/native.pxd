"""The types of native.h, and exact integer arithmetic on them."""

from libc.stdint cimport int32_t, int64_t, uint64_t

cdef extern from "native.h" nogil:
    # Cython converts this to and from Python as 64 bits: keep it inside compiled code.
    ctypedef long long int128_t

    cdef cppclass Vec[T]:
        int32_t size()
        bint empty()
        T* data()
        T* begin()
        T* end()
        T& operator[](int64_t)
        T& back()
        void reserve(int64_t)
        void push(T)
        T pop()
        void insert(int32_t, T)
        void truncate(int32_t)
        void clear()
        void release()
        void grow(int64_t)
        void assign(int64_t, T)
        void swap(Vec[T]&)
        void sort()
        void sort_by(Vec[int64_t]&)


cdef inline Vec[int32_t] int32s(object numbers) except *:
    cdef Vec[int32_t] result
    for number in numbers:
        result.push(<int32_t>number)
    return result

cdef inline Vec[int64_t] int64s(object numbers) except *:
    cdef Vec[int64_t] result
    for number in numbers:
        result.push(<int64_t>number)
    return result

cdef inline int128_t wide(int64_t number) noexcept nogil:
    return <int128_t>number

cdef inline int128_t to_int128(object number) except *:
    return (wide(number >> 64) << 64) | <uint64_t>(number & 0xFFFFFFFFFFFFFFFF)

cdef inline int64_t clamp(int128_t number) noexcept nogil:
    """The number, or one just beyond every value that a variable can take."""
    cdef int64_t beyond = (<int64_t>1 << 62) + 1
    return beyond if number > beyond else -beyond if number < -beyond else <int64_t>number

# In compiled code `//` and `%` truncate. These two round properly, for a positive divisor.
cdef inline int128_t floor_div(int128_t number, int128_t divisor) noexcept nogil:
    cdef int64_t short = <int64_t>number
    if short == number and <int64_t>divisor == divisor:
        return short // <int64_t>divisor - (short % <int64_t>divisor < 0)
    return number // divisor - (number % divisor < 0)

cdef inline int128_t ceil_div(int128_t number, int128_t divisor) noexcept nogil:
    return -floor_div(-number, divisor)
