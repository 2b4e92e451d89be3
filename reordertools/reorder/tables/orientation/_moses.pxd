cimport cython
from libcpp.vector cimport vector

from reordertools.reorder.tables.phrases._pairs cimport Phrase, PhrasePairs

# One phrase pair's Orientation towards each of its neighbours.
cdef struct Orientations:
    unsigned char previous, next

# Whether something was found on each side of a phrase pair's source span.
cdef struct Sides:
    bint left, right


cdef void orient_by_words(PhrasePairs pairs, Orientations* found) noexcept


@cython.final
cdef class Blocks:
    cdef bint any_length
    cdef int row, source_length
    cdef vector[int] start_rows, end_rows  # for each source word: the latest row with a block that starts or ends there
    cdef int first_end, last_start         # of this row's blocks
    cdef int orient(self, PhrasePairs pairs, Orientations* found) except -1
    cdef int _orientation(self, PhrasePairs pairs, Phrase phrase, int direction) noexcept
    cdef void _find_blocks(self, PhrasePairs pairs, int row) noexcept
    cdef void _mark_phrases(self, PhrasePairs pairs) noexcept
    cdef void _mark_any_length(self, PhrasePairs pairs) noexcept
    cdef void _mark_start(self, int source) noexcept
    cdef void _mark_end(self, int source) noexcept
