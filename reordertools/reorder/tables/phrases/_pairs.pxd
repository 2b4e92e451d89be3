cimport cython
from libcpp.vector cimport vector

from reordertools.base.formats._links cimport Link, Links

# Both ends are inside.
cdef struct Phrase:
    int source_start, source_end, target_start, target_end


@cython.final
cdef class PhrasePairs:
    cdef int max_length
    cdef size_t most
    cdef int source_length, target_length
    cdef const Link* links
    cdef vector[int] low, high                      # each target word's first and last source word
    cdef vector[int] source_links, target_links     # links before each position
    cdef vector[Phrase] phrases                     # by target start
    cdef vector[int] starting                       # phrases that start before each target position
    cdef vector[int] by_end, ending                 # after `index_ends`: the same by target end

    cdef inline bint is_unlinked(self, int source) noexcept:
        return 0 <= source < self.source_length and self.source_links[source] == self.source_links[source + 1]

    cdef inline bint is_closed(self, int low, int high, int target_start, int target_end) noexcept:
        """Whether no link leaves a target span's source span."""
        return (
            self.source_links[high + 1] - self.source_links[low]
            == self.target_links[target_end + 1] - self.target_links[target_start]
        )

    cdef inline int links_in(self, Phrase phrase) noexcept:
        return self.target_links[phrase.target_end + 1] - self.target_links[phrase.target_start]

    cdef int find(self, Links links, Py_ssize_t line, int source_length, int target_length) except -1
    cdef int _add(self, int low, int high, int target_start, int target_end) except -1
    cdef int index_ends(self) except -1
