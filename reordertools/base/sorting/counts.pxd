# Counts are fixed-point numbers with 64 bits on each side of the point. Their sums are exact,
# so they do not depend on how the work was split or in which order the parts were merged.

from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

cdef extern from *:
    ctypedef unsigned long long Count "unsigned __int128"

cdef enum:
    MAX_WIDTH = 40  # counts in one record


cdef inline Count to_count(double value) noexcept:
    """Convert a value from 0 to 2 ** 61 to fixed point.

    It keeps 40 significant bits, which is far more than a table prints, and leaves fewer bytes to spill.
    """
    cdef uint64_t bits
    memcpy(&bits, &value, 8)
    cdef uint64_t mantissa = (((bits & 0xFFFFFFFFFFFFFULL) | 0x10000000000000ULL) + 0x1000) >> 13
    cdef int exponent = <int>(bits >> 52) - 1023
    # It starts as high as it could be, at 2 ** 61, so that one shift without a branch serves all values, and 0.
    return <Count>mantissa << 86 >> min(61 - exponent, 127)


cdef inline double from_count(Count count) noexcept:
    return <double><int64_t>(count >> 64) + <double><int64_t>(<uint64_t>count >> 1) * 1.0842021724855044e-19


cdef inline Count whole_count(uint64_t number) noexcept:
    return <Count>number << 64


cdef inline uint64_t whole_part(Count count) noexcept:
    return count >> 64
