cimport cython
from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from reordertools.base.formats._orders cimport Orders
from reordertools.base.formats._text cimport BySentence, Sentences


@cython.final
cdef class Tuples(BySentence):
    cdef Sentences source, target
    cdef readonly Orders source_order
    cdef vector[uint32_t] source_at   # where each tuple starts in `source_order`, and the end
    cdef vector[int] target_end

    cdef inline int end_tuple(self, int target_end) except -1:
        self.source_at.push_back(self.source_order.positions.size())
        self.target_end.push_back(target_end)
        return 0

    cdef inline int target_start(self, Py_ssize_t line, size_t index) noexcept:
        return 0 if index == self.first[line] else self.target_end[index - 1]
