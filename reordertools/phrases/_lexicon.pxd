cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from reordertools.formats._vocabulary cimport Vocabulary
from reordertools.runtime.hash_table cimport HashTable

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
