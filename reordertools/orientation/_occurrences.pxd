cimport cython
from libc.stdint cimport uint32_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.formats._text cimport Sentences
from reordertools.orientation._phrases cimport PhrasePairs
from reordertools.sorting._radix cimport Sorted

cdef enum:
    LONGEST_PHRASE = 255  # its length is one byte

# One phrase pair in one sentence pair.
cdef struct Occurrence:
    uint32_t source, target  # its first tokens, counted through the chunk
    float weight
    unsigned char source_length, target_length


@cython.final
cdef class Occurrences:
    cdef Sentences source, target
    cdef vector[Occurrence] items
    cdef vector[uint32_t] source_ranks, target_ranks  # of each token, from 1 up
    cdef uint32_t highest_rank, bars_rank
    cdef int rank_bits, ranks_per_part
    cdef int _rank_tokens(self) except -1
    cdef int add(self, PhrasePairs pairs, Py_ssize_t line, float weight) except -1
    cdef int sort(self, vector[Sorted]& order) except -1
    cdef Py_ssize_t spell(self, size_t item, string& key) except -1
