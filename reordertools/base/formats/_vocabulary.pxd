cimport cython
from libc.stdint cimport uint32_t
from libc.string cimport memcmp
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.base.formats._text cimport Sentences
from reordertools.base.runtime.hash_table cimport Index, IndexSlot


@cython.final
cdef class Vocabulary:
    cdef string text              # every word, each followed by one space
    cdef vector[size_t] start
    cdef Index numbers

    cdef inline size_t count(self) noexcept:
        return self.start.size() - 1

    cdef inline const char* word(self, size_t number) noexcept:
        return self.text.data() + self.start[number]

    cdef inline size_t size(self, size_t number) noexcept:
        return self.start[number + 1] - self.start[number] - 1

    cdef inline bint is_word(self, size_t number, const char* word, size_t size) noexcept:
        return self.size(number) == size and not memcmp(self.word(number), word, size)

    cdef inline IndexSlot* _slot(self, const char* word, size_t size, uint32_t code) noexcept
    cdef int find(self, const char* word, size_t size) noexcept
    cdef int add(self, const char* word, size_t size) except -1
    cdef vector[uint32_t] in_order(self, bint with_space) except *
    cdef int number_tokens(self, Sentences sentences, vector[uint32_t]& numbers) except -1
