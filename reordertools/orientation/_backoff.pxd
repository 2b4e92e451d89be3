cimport cython
from libcpp.vector cimport vector

from reordertools.formats._vocabulary cimport Vocabulary

cdef enum:
    SOURCE_FIRST, SOURCE_LAST, TARGET_FIRST, TARGET_LAST, ROLES


cdef inline char role_letter(int role) noexcept:
    """An edge word's key is this, the word and a space."""
    return ord("0") + role


@cython.final
cdef class EdgeWords:
    cdef int scores
    cdef Vocabulary keys
    cdef vector[double] overall   # for each direction and score
    cdef vector[float] factors    # for each key, direction and score
    cdef vector[char] spelled
    cdef int prior(self, const char* key, size_t source_size, size_t size, double* prior) except -1
    cdef int _apply(self, int role, const char* word, const char* end, double* prior) except -1
