# Declarations for vectors.h.

from libcpp.vector cimport vector


cdef extern from "reordertools/runtime/vectors.h" namespace "reordertools" nogil:
    void reserve_huge[Item](vector[Item]& items, size_t count) except +
    Item* appended[Item](vector[Item]& items) except +

cdef extern from *:
    void prefetch "__builtin_prefetch"(const void*) noexcept
