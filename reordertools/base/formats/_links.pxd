cimport cython
from libc.stdint cimport uint32_t
from libcpp.utility cimport pair
from libcpp.vector cimport vector

# (target, source): sorted, these come in the order that symal writes them.
ctypedef pair[int, int] Link


cdef inline int source_of(Link link) noexcept:
    return link.second


cdef inline int target_of(Link link) noexcept:
    return link.first


@cython.final
cdef class Links:
    cdef vector[Link] links
    cdef vector[uint32_t] first   # link of each sentence, and the end
    cdef readonly object block
    cdef dict stated_lengths      # by sentence, where the file gives them

    cdef inline Py_ssize_t count(self) noexcept:
        return self.first.size() - 1

    cdef inline int add(self, int source, int target) except -1:
        self.links.push_back(Link(target, source))
        return 0

    cdef int end_sentence(self, bint tidy) except -1
