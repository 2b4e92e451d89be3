cimport cython
from libcpp.vector cimport vector

from reordertools.reorder.tables.phrases._pairs cimport Phrase, PhrasePairs
from reordertools.reorder.tables.orientation._rule cimport Span

# A number of paths, `value * 2 ** exponent`: on long sentences it passes the range of a double.
cdef struct Paths:
    double value
    int exponent

# The nodes that start, or that end, at one target position.
cdef struct Boundary:
    int position
    int first_node, last_node    # the last of each is not included
    int first_group, last_group
    Paths alpha                  # paths from the start node to here
    Paths beta                   # paths from here to the end node

# Every node of an end is linked to every node of a start.
cdef struct Join:
    int end, start

# A boundary's nodes with one source span. They have the same orientations, so they are taken together.
cdef struct Group:
    Span source
    int links                    # how many word links its nodes hold
    double share                 # of the paths through its boundary


@cython.final
cdef class Graph:
    cdef vector[Boundary] starts, ends
    cdef vector[Join] joins                  # ascending in both
    cdef vector[Group] groups
    cdef vector[int] start_at, end_at        # each target position's boundaries
    cdef vector[int] start_group, end_group  # each node's groups
    cdef vector[double] shares               # of the paths through one of a group's nodes, for each orientation

    cdef inline Paths _alpha(self, Phrase node) noexcept:
        return self.starts[self.start_at[node.target_start]].alpha

    cdef inline Paths _beta(self, Phrase node) noexcept:
        return self.ends[self.end_at[node.target_end]].beta

    cdef int count(self, PhrasePairs pairs, double* counts) except -1
    cdef int _find_boundaries(self, PhrasePairs pairs) except -1
    cdef int _join_boundaries(self) except -1
    cdef int _sum_alpha(self, PhrasePairs pairs) except -1
    cdef int _gather_end(self, PhrasePairs pairs, Boundary* end) except -1
    cdef int _sum_beta(self, PhrasePairs pairs) except -1
    cdef int _gather_start(self, PhrasePairs pairs, Boundary* start) except -1
    cdef int _add_to_group(self, Boundary* boundary, Span source, int links, double share) except -1
    cdef int _share_by_orientation(self) except -1
    cdef void _write_counts(self, PhrasePairs pairs, double* counts) noexcept
