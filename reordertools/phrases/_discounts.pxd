cimport cython
from libcpp.vector cimport vector

# Of one phrase, on either side.
cdef struct PhraseCounts:
    float seen
    float translations  # how many different ones it has


@cython.final
cdef class Discounts:
    cdef vector[float] good_turing  # a factor for each count
    cdef vector[float] kneser_ney   # what is taken off the counts 1, 2, and 3 or more
    cdef float all_pairs
    cdef int _fit_good_turing(self, const vector[float]& with_count) except -1
    cdef int _fit_kneser_ney(self, const vector[float]& with_count) except -1
    cdef float probability(self, float count, PhraseCounts given, PhraseCounts other) noexcept
