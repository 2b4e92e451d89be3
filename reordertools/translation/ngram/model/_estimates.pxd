cimport cython
from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from reordertools.text.lm._automaton cimport Automaton
from reordertools.translation.ngram.model._target cimport Estimate, TargetModels, TargetWord


@cython.final
cdef class EstimateBatch:
    cdef TargetModels target
    cdef object pause
    cdef vector[TargetWord] words
    cdef vector[uint32_t] starts  # of each phrase's words, and the end
    cdef vector[Estimate] estimates

    cdef int add(self, const vector[TargetWord]& phrase) except -1
    cdef size_t memory(self) noexcept
    cdef const Estimate* answer(self) except? NULL
    cdef int _add_scores(self, Automaton lm, bint of_classes) except -1
    cdef inline uint32_t _word(self, uint32_t phrase, uint32_t position, bint of_classes) noexcept
