# Declarations for vectors.h.

from libcpp.vector cimport vector


cdef extern from "reordertools/base/runtime/vectors.h" namespace "reordertools" nogil:
    void reserve_huge[Item](vector[Item]& items, size_t count) except +
    Item* appended[Item](vector[Item]& items) except +
    void zeroed[Item](vector[Item]& items, size_t count) except +

cdef extern from "reordertools/base/runtime/vectors.h" namespace "reordertools":
    bytes bytes_of[Item](vector[Item] items)

cdef extern from *:
    void prefetch "__builtin_prefetch"(const void*) noexcept
