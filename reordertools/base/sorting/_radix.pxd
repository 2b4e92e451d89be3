from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

cdef extern from *:
    uint64_t swap_bytes "__builtin_bswap64"(uint64_t) noexcept

cdef enum:
    PART_BYTES = 8
    PART_BITS = 8 * PART_BYTES

cdef struct Sorted:
    uint64_t key
    uint32_t item
    bint repeated  # equal to the item before it

# The next 64 bits of an item's sort key, or 0 once the key has ended.
ctypedef uint64_t (*KeyPart)(void* items, uint32_t item, int depth) noexcept

# Where the records lie that a KeyPart reads first, so that they can be fetched ahead.
cdef struct Records:
    const void* start
    size_t size  # of each

cdef int sort_items(void* items, Records records, size_t count, KeyPart key_part, vector[Sorted]& result) except -1


cdef inline int bits_for(uint64_t largest) noexcept:
    cdef int bits = 1
    while bits < 64 and largest >> bits:
        bits += 1
    return bits


cdef inline uint64_t bytes_part(const char* text, size_t size, int depth) noexcept:
    """The part of a sort key at this depth, for text that has no zero byte."""
    cdef size_t start = PART_BYTES * <size_t>depth, at
    cdef uint64_t part = 0
    if start + PART_BYTES <= size:
        memcpy(&part, text + start, PART_BYTES)
        return swap_bytes(part)
    for at in range(start, size):
        part |= <uint64_t><unsigned char>text[at] << 8 * (start + PART_BYTES - 1 - at)
    return part
