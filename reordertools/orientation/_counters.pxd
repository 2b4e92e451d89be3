from reordertools.phrases._occurrences cimport Observer
from reordertools.sorting.counts cimport Count


cdef class Counter(Observer):
    cdef void fetch(self, size_t occurrence) noexcept
    cdef void add(self, size_t occurrence, double weight, Count* counts) noexcept
