cimport cython
from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from reordertools.base.sorting._radix cimport Sorted

cdef struct RowCursor:
    const uint32_t* at
    const uint32_t* end


@cython.final
cdef class Rows:
    cdef int width, key_width, bits
    cdef size_t most, served
    cdef uint32_t largest
    cdef bint reading
    cdef object spill
    cdef list sources, blocks
    cdef vector[uint32_t] held, current
    cdef vector[Sorted] order
    cdef vector[RowCursor] cursors
    cdef vector[int] heap
    cdef int add(self, const uint32_t* row) except -1
    cdef const uint32_t* next(self) except? NULL
    cdef int _sort(self) except -1
    cdef int _spill(self) except -1
    cdef int _start_reading(self) except -1
    cdef int _refill(self, int run) except -1
