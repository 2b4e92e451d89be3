cimport cython
from libc.stdint cimport uint32_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.base.formats._links cimport Links
from reordertools.base.formats._text cimport Sentences
from reordertools.reorder.tables.phrases._pairs cimport PhrasePairs
from reordertools.base.sorting._radix cimport Sorted

cdef enum:
    LONGEST_PHRASE = 255  # its length is one byte
    FETCH_AHEAD = 8       # sorted occurrences lie all over memory, so a writer asks for them this early

cdef enum Side:
    SOURCE, TARGET

# One phrase pair in one sentence pair. The arrays have an item for each Side.
cdef struct Occurrence:
    uint32_t start[2]  # its first token, counted through the chunk
    uint32_t line
    unsigned char length[2]


cdef class Observer:
    cdef size_t bytes_each  # that it keeps for an occurrence
    cdef int reserve(self, size_t occurrences) except -1
    cdef int observe(self, PhrasePairs pairs, size_t first) except -1


@cython.final
cdef class Occurrences:
    cdef Sentences source, target
    cdef Links links
    cdef PhrasePairs pairs
    cdef Py_ssize_t line  # the next to collect
    cdef vector[Occurrence] items
    cdef vector[uint32_t] source_ranks, target_ranks  # of each token, from 1 up
    cdef uint32_t highest_rank, bars_rank
    cdef int _rank_tokens(self) except -1
    cdef Py_ssize_t _make_room(self, size_t memory, list observers) except -1
    cdef int _collect_pair(self, list observers) except -1
    cdef int sort(self, Side first, vector[Sorted]& order) except -1
    cdef void fetch_ahead(self, const vector[Sorted]& order, size_t at) noexcept
    cdef Py_ssize_t spell(self, size_t item, Side first, string& key) except -1
