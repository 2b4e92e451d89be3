cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.formats._text cimport Sentences


@cython.final
cdef class Vocabulary:
    cdef string text              # every word, each followed by one space
    cdef vector[size_t] start
    cdef vector[uint64_t] slots   # the hash's high half, and the word's number plus 1

    cdef inline size_t count(self) noexcept:
        return self.start.size() - 1

    cdef inline const char* word(self, size_t number) noexcept:
        return self.text.data() + self.start[number]

    cdef inline size_t size(self, size_t number) noexcept:
        return self.start[number + 1] - self.start[number] - 1

    cdef size_t _slot(self, const char* word, size_t size, uint64_t code) noexcept
    cdef int find(self, const char* word, size_t size) noexcept
    cdef int add(self, const char* word, size_t size) except -1
    cdef int number_tokens(self, Sentences sentences, vector[uint32_t]& numbers) except -1
