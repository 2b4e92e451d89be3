cimport cython
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

cdef enum:
    NONE = -1

# A way into a search state. A node holds the best way; its rivals, chained, hold the others.
cdef struct Arc:
    int previous  # node, or NONE at the start
    int label
    int rivals    # the next worse way, or NONE
    double score  # from the start

# A path from a node to an end.
cdef struct Tail:
    int node
    int label  # of the arc that leaves the node
    int rest   # the tail after it, or NONE


@cython.final
cdef class Lattice:
    cdef vector[Arc] nodes, rivals
    cdef bint keep_rivals
    cdef vector[Tail] tails
    cdef priority_queue[pair[double, int]] queue
    cdef vector[int] labels
    cdef double score
    cdef int clear(self) except -1
    cdef int recombine(self, Arc* known, Arc new) except -1
    cdef int add_end(self, int node, double score) except -1
    cdef int next_path(self) except -1
