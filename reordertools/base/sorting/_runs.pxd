cimport cython
from libc.stdint cimport uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.base.sorting.counts cimport MAX_WIDTH, Count


@cython.final
cdef class RunEncoder:
    cdef object sink
    cdef int width
    cdef string block, previous
    cdef size_t used, previous_size
    cdef bytes first_key
    cdef int add(self, const char* key, size_t size, const Count* counts) except -1
    cpdef flush(self)


cdef struct Cursor:
    const unsigned char* at  # the current record's counts
    const unsigned char* end
    char* key
    size_t size

# A run in the tournament. Of two that are measured against the same key, the one with the higher code comes first.
cdef struct Player:
    uint64_t code
    size_t run


@cython.final
cdef class Merge:
    cdef list sources, blocks
    cdef vector[Cursor] cursors
    cdef vector[string] keys
    cdef vector[Player] losers
    cdef Player winner
    cdef string current, high
    cdef bint bounded
    cdef size_t shared_with_high
    cdef readonly int width
    # The current record.
    cdef const char* key
    cdef size_t size
    cdef size_t shared  # how many of its key's first bytes the key before it has too
    cdef vector[Count] counts
    cdef int advance(self) except -1
    cdef bint _has_reached_high(self) noexcept
    cdef int _replace_winner(self) except -1
    cdef Player _play(self, Player one, Player* other) noexcept
    cdef Py_ssize_t _step(self, size_t run) except -2
