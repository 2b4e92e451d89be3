# Declarations for pages.h.

from libcpp.vector cimport vector


cdef extern from "reordertools/runtime/pages.h" namespace "reordertools" nogil:
    void reserve_huge[Item](vector[Item]& items, size_t count) except +

cdef extern from *:
    void prefetch "__builtin_prefetch"(const void*) noexcept
