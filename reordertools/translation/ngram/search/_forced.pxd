cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.translation.ngram.model._trie cimport Trie, Tuple
from reordertools.translation.ngram.model.records cimport Phrase

cdef enum:
    FREE = -1

cdef struct Stretch:
    int first, end
    string target  # with a space after each word


@cython.final
cdef class ForcedWords:
    cdef Trie trie
    cdef vector[Stretch] stretches
    cdef vector[int] owners    # of each source word: the number of its stretch, or FREE
    cdef vector[int] selected  # the stretches of one match
    cdef vector[Py_ssize_t] barred  # target words, by their numbers

    cdef inline const Stretch* at(self, int position) noexcept:
        return &self.stretches[self.owners[position]] if self.owners[position] != FREE else NULL

    cdef int start(self, int length, forced) except -1
    cdef int select(self, int first, int last, uint64_t mask) except -1
    cdef int allows(self, uint64_t number) except -1
    cdef int _has_barred_word(self, const Tuple* entry) except -1
    cdef int is_exactly(self, uint64_t number, const Stretch* stretch) except -1
    cdef int _has_at(self, uint64_t number, size_t place, const Stretch* stretch) except -1


cdef inline Phrase target_of(const Stretch* stretch) noexcept:
    return Phrase(stretch.target.data(), stretch.target.size())
