# A quick 64-bit hash. It is not seeded, because the bytes that we write depend on it.

from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy


cdef inline uint64_t two_halves(uint32_t high, uint32_t low) noexcept nogil:
    return <uint64_t>high << 32 | low


cdef inline uint64_t mix(uint64_t value) noexcept nogil:
    value = (value ^ (value >> 32)) * 0xD6E8FEB86659FD93ULL
    return value ^ (value >> 29)


cdef inline uint64_t hash_bytes(const char* data, size_t size) noexcept nogil:
    cdef uint64_t state = size, word
    while size >= 8:
        memcpy(&word, data, 8)
        state = mix(state ^ word)
        data += 8
        size -= 8
    word = 0
    while size:
        size -= 1
        word = word << 8 | <unsigned char>data[size]
    return mix(mix(state ^ word))
