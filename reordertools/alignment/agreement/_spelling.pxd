from libc.stdint cimport uint16_t, uint32_t


cdef struct Lookalike:
    uint32_t pair
    uint16_t source, target  # positions
    float likeness           # above 0, and 1 for the same spelling
