cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from reordertools.base.runtime.hash_table cimport HashTable
from reordertools.base.runtime.hashing cimport two_halves

cdef enum:
    COMMON = 511       # so many stems of each language have their pairs in a matrix, which is quicker than hashing
    ROW = COMMON + 1   # the last row and the last column stand for all other stems

cdef struct Sentence:
    const uint32_t* stems
    int length

# As NumPy's `LINKED`.
cdef struct Linked:
    uint32_t source, target
    float count

# A pair of words whose count is being looked up.
cdef struct Question:
    uint64_t code
    int cell


cdef inline uint64_t code_of(uint32_t source, uint32_t target) noexcept:
    return two_halves(source + 1, target)  # no code may be 0


cdef inline uint32_t cell_of(uint32_t source, uint32_t target) noexcept:
    return min(source, <uint32_t>COMMON) * ROW + min(target, <uint32_t>COMMON)


cdef inline bint are_common(uint32_t source, uint32_t target) noexcept:
    return max(source, target) < COMMON


@cython.final
cdef class PairCounts:
    cdef HashTable[uint64_t, float] table
    cdef vector[float] common        # by `cell_of`
    cdef vector[uint64_t] filter     # a bit is set for each of the other pairs
    cdef vector[int] rare_first      # the positions in the latest target sentence
    cdef vector[Question] questions  # what its look-up asked the hash table
    cdef readonly size_t capacity

    cdef inline float count(self, uint64_t code) noexcept:
        return self.table.find(code).value

    cdef int look_up(self, Sentence source, Sentence target, vector[float]& counts) except -1
    cdef int add_all(self, const Linked* pairs, size_t size) except -1
    cdef int _list_rare_first(self, Sentence sentence) except -1
    cdef int _add(self, Linked linked) except -1
    cdef int _clear(self) except -1
    cdef int _prune(self) except -1


@cython.final
cdef class BatchCounts:
    cdef vector[float] common
    cdef vector[Linked] others
    cdef PairCounts merged

    cdef int add_all(self, const Linked* pairs, size_t size) except -1
