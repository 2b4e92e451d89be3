cimport cython
from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from reordertools.text.lm._automaton cimport Automaton
from reordertools.translation.ngram.model._target cimport Estimate, MonoModel, TargetModels
from reordertools.translation.ngram.model._trie cimport Trie, Tuple

# A tuple with the weights.
cdef struct Weighed:
    float fixed  # what does not depend on the context
    float estimate  # the language models without a context


@cython.final
cdef class Model:
    cdef readonly TargetModels target
    cdef readonly Automaton tuple_lm
    cdef readonly MonoModel mono   # or None
    cdef Automaton target_lm, class_lm, mono_lm
    cdef Trie trie
    cdef list tables               # each reordering table's `Array`
    cdef readonly int features
    cdef public bint counts_subwords  # looking at each word's spelling takes time, so only if the feature has a weight
    cdef vector[double] weights
    cdef vector[float] affinities  # a row for each class

    cdef inline const float* affinities_after(self, uint32_t group) noexcept:
        """For each word class, what its words' estimated score gains if the word before them is of class `group`."""
        return &self.affinities[group * self.class_lm.words]

    cdef int weigh(self, uint32_t number, Weighed* weighed) except -1
    cdef float weigh_estimate(self, Estimate estimate) noexcept
    cdef float weigh_words(self, int count) noexcept
    cdef int weigh_orientations(self, uint32_t number, float* orientations) except -1
    cdef int add_values(self, uint32_t number, double* values) except -1
    cdef int add_orientation(self, uint32_t number, int column, double* values) except -1
    cdef int _pieces(self, const Tuple* entry) except -1
    cdef const float* _orientations(self, uint32_t number, size_t model) except NULL
    cdef int _weigh_affinities(self) except -1
