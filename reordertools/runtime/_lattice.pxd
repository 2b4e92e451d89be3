cimport cython
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

# A way into a search state. A node holds the best way; its rivals, chained, hold the others.
cdef struct Arc:
    int previous  # node, or -1 at the start
    int label
    int rivals    # the next worse way, or -1
    double score  # from the start

# A path from a node to an end.
cdef struct Tail:
    int node
    int label  # of the arc that leaves the node
    int rest   # the tail after it, or -1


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
