cimport cython
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from reordertools.orientation._phrases cimport PhrasePairs

# A number of paths, `value * 2 ** exponent`: on long sentences it passes the range of a double.
cdef struct Paths:
    double value
    int exponent

# The nodes that start, or that end, at one target position.
cdef struct Boundary:
    int position
    int first, last   # its nodes
    int first_span, last_span
    Paths one         # α of each node that starts here, or β of each that ends here
    Paths all         # the sum of its nodes' β, or of their α

cdef struct Span:
    int start, end
    double share      # of its boundary's `all`


@cython.final
cdef class Graph:
    cdef vector[Boundary] starts, ends
    cdef vector[pair[int, int]] joins   # (end, start), ascending in both
    cdef vector[Span] spans
    cdef vector[int] start_at, end_at, start_span, end_span
    cdef vector[double] shares
    cdef int count(self, PhrasePairs pairs, double* counts) except -1
    cdef int _find_boundaries(self, PhrasePairs pairs) except -1
    cdef int _add_span(self, Boundary* boundary, int start, int end, double share) except -1
    cdef int _sum_forward(self, PhrasePairs pairs) except -1
    cdef int _sum_backward(self, PhrasePairs pairs) except -1
