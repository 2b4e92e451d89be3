cimport cython
from libcpp.vector cimport vector

from reordertools.orientation._phrases cimport PhrasePairs


# For each phrase pair these write one byte: its previous orientation, plus 4 times its next.
cdef void orient_by_words(PhrasePairs pairs, unsigned char* orientations) noexcept

cdef int orient_jumps_by_paths(PhrasePairs pairs, unsigned char* orientations) except -1

cdef int orient_next_by_coverage(PhrasePairs pairs, unsigned char* orientations) except -1


@cython.final
cdef class Corners:
    cdef bint any_length
    cdef vector[int] opens, closes  # the last target row in which a block started, or ended, at a source word
    cdef int row, first_close, last_open
    cdef int orient(self, PhrasePairs pairs, unsigned char* orientations) except -1
    cdef void _mark_row(self, PhrasePairs pairs, int row) noexcept
    cdef void _mark(self, int start, int end) noexcept
