from reordertools.orientation._phrases cimport PhrasePairs
from reordertools.sorting.counts cimport Count


cdef class Counter:
    cdef size_t bytes_each  # that it keeps for an occurrence
    cdef int reserve(self, size_t occurrences) except -1
    cdef int count(self, PhrasePairs pairs, size_t first) except -1
    cdef const void* memory_of(self, size_t occurrence) noexcept
    cdef void add(self, size_t occurrence, double weight, Count* counts) noexcept
