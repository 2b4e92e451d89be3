cimport cython
from libc.stdint cimport uint32_t

from reordertools.text.lm._automaton cimport Automaton
from reordertools.base.storage._mapped cimport Array
from reordertools.base.storage._mapped_words cimport MappedWords

cdef struct TargetWord:
    uint32_t word, group  # its numbers in the target model and in the class model

# What each model gives some words with nothing before them.
cdef struct Estimate:
    float words, classes


@cython.final
cdef class TargetModels:
    cdef readonly MappedWords words
    cdef Array numbers
    cdef readonly Automaton word_lm, class_lm
    cdef int describe(self, Py_ssize_t number, TargetWord* word) except -1
    cdef bint is_piece(self, uint32_t number) except -1
    cdef int estimate(self, const TargetWord* words, size_t count, Estimate* estimate) except -1


@cython.final
cdef class MonoModel:
    cdef readonly MappedWords words
    cdef readonly Automaton lm
    cdef Py_ssize_t number_of(self, const char* word, size_t size) except -1
