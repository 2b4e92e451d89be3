cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from reordertools.base.formats._vocabulary cimport Vocabulary
from reordertools.base.runtime.hash_table cimport HashTable
from reordertools.base.runtime.hashing cimport two_halves

cdef enum:
    NULL_WORD = 0  # its number on both sides

# For one pair of words: w(source | target) and w(target | source).
cdef struct WordWeights:
    double of_source, of_target


@cython.final
cdef class Lexicon:
    cdef Vocabulary sources, targets
    cdef HashTable[uint64_t, double] counts
    cdef vector[double] source_totals, target_totals
    cdef int _count(self, uint32_t source, uint32_t target, double weight) except -1
    cdef WordWeights weights(self, uint32_t source, uint32_t target) noexcept

    cdef inline double count(self, uint32_t source, uint32_t target) noexcept:
        return self.counts.find(pair_code(source, target)).value


cdef inline uint64_t pair_code(uint32_t source, uint32_t target) noexcept:
    return two_halves(source + 1, target)


cdef inline uint32_t source_in(uint64_t code) noexcept:
    return (code >> 32) - 1


cdef inline uint32_t target_in(uint64_t code) noexcept:
    return <uint32_t>code
