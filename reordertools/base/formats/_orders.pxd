cimport cython
from libcpp.vector cimport vector

from reordertools.base.formats._text cimport BySentence


@cython.final
cdef class Orders(BySentence):
    cdef vector[int] positions

    cdef inline int end_sentence(self) except -1:
        self.first.push_back(self.positions.size())
        return 0
