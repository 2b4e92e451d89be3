cimport cython
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from reordertools.base.formats._text cimport BySentence

# (target, source): sorted, these come in the order that symal writes them.
ctypedef pair[int, int] Link


cdef inline int source_of(Link link) noexcept:
    return link.second


cdef inline int target_of(Link link) noexcept:
    return link.first


@cython.final
cdef class Links(BySentence):
    cdef vector[Link] links
    cdef readonly object block
    cdef dict stated_lengths      # by sentence, where the file gives them

    cdef inline int add(self, int source, int target) except -1:
        self.links.push_back(Link(target, source))
        return 0

    cdef int end_sentence(self, bint tidy) except -1
