cimport cython
from libc.stdint cimport uint32_t, uint64_t

from reordertools.runtime.hash_table cimport HashTable
from reordertools.runtime.hashing cimport two_halves


# As NumPy's `LINKED`.
cdef struct Linked:
    uint32_t source, target
    float count


cdef inline uint64_t code_of(uint32_t source, uint32_t target) noexcept:
    return two_halves(source + 1, target)  # no code may be 0


@cython.final
cdef class PairCounts:
    cdef HashTable[uint64_t, float] table
    cdef readonly size_t capacity
    cdef const float[::1] source_rarity, target_rarity

    cdef inline float count(self, uint64_t code) noexcept:
        return self.table.find(code).value

    cdef int add(self, uint64_t code, float count) except -1
    cdef int _prune(self) except -1
    cdef float _importance(self, Linked linked) noexcept
