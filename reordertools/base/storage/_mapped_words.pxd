cimport cython
from libc.stdint cimport uint32_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.base.storage._mapped cimport Array

cdef enum:
    NOT_FOUND = -1


@cython.final
cdef class MappedWords:
    cdef Array text, starts, in_order
    cdef vector[uint32_t] recent  # the numbers of words that were found, by their hashes
    cdef str decoded(self, bytes words)
    cdef const char* word(self, uint32_t number, size_t* size) except NULL
    cdef int append_word(self, uint32_t number, string& out) except -1
    cdef Py_ssize_t find(self, const char* word, size_t size) except -2
    cdef Py_ssize_t _bisect(self, const char* word, size_t size) except -2
