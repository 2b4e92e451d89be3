from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

cdef enum:
    PART_BYTES = 8
    PART_BITS = 8 * PART_BYTES

cdef struct Sorted:
    uint64_t key
    uint32_t item
    bint repeated  # equal to the item before it

# The next 64 bits of an item's sort key, or 0 once the key has ended.
ctypedef uint64_t (*KeyPart)(void* items, uint32_t item, int depth) noexcept

cdef int sort_items(void* items, size_t count, KeyPart key_part, vector[Sorted]& result) except -1


cdef inline int bits_for(uint64_t largest) noexcept:
    cdef int bits = 1
    while bits < 64 and largest >> bits:
        bits += 1
    return bits
