cimport cython
from libc.stdint cimport uint32_t
from libcpp.vector cimport vector


@cython.final
cdef class Orders:
    cdef vector[int] positions
    cdef vector[uint32_t] first   # position of each sentence, and the end

    cdef inline Py_ssize_t count(self) noexcept:
        return self.first.size() - 1

    cdef inline int length(self, Py_ssize_t line) noexcept:
        return self.first[line + 1] - self.first[line]

    cdef inline int end_sentence(self) except -1:
        self.first.push_back(self.positions.size())
        return 0
