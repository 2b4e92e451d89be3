cimport cython
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.sorting.counts cimport MAX_WIDTH, Count


@cython.final
cdef class RunEncoder:
    cdef object sink
    cdef int width
    cdef string block, previous
    cdef size_t used
    cdef bytes first_key
    cdef int add(self, const char* key, size_t size, const Count* counts) except -1
    cpdef flush(self)


cdef struct Cursor:
    const unsigned char* at  # the current record's counts
    const unsigned char* end
    char* key
    size_t size


@cython.final
cdef class Merge:
    cdef list sources, blocks
    cdef vector[Cursor] cursors
    cdef vector[string] keys
    cdef vector[int] heap
    cdef string high
    cdef bint bounded
    cdef readonly int width
    # The current record.
    cdef string key
    cdef vector[Count] counts
    cdef int advance(self) except -1
    cdef int _step(self, int run) except -1
