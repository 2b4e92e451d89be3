# Declarations for wide.h, and what loops need to become vector code.

cdef extern from "reordertools/base/runtime/wide.h" nogil:
    int wide "REORDERTOOLS_WIDE"(int call) noexcept
    # Promises that no other pointer reaches these numbers.
    ctypedef float* Unshared "float* __restrict"

cdef enum:
    LANES = 8  # the floats in a wide vector


cdef inline int whole_vectors(int size) noexcept:
    """The size, rounded up. A loop over as many numbers needs no code for a remainder."""
    return (size + LANES - 1) & -LANES


cdef inline float sum_by_lanes(const float* values, int size) noexcept:
    """A compiler may not change the order of a sum, so this one is in the order that vectors of any width can keep."""
    cdef float[LANES] sums = [0, 0, 0, 0, 0, 0, 0, 0]
    cdef int block, lane, whole = size // LANES
    for block in range(whole):
        for lane in range(LANES):
            sums[lane] += values[block * LANES + lane]
    cdef float total = ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]))
    for lane in range(whole * LANES, size):
        total += values[lane]
    return total
