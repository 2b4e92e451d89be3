cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from reordertools.formats._text cimport Sentences
from reordertools.formats._vocabulary cimport Vocabulary
from reordertools.lm._arpa cimport ArpaModel, State
from reordertools.orientation._rule cimport COUNTS

cdef struct TargetWord:
    uint32_t word, group  # its numbers in the target model and in the class model

cdef struct Tuple:
    uint32_t token        # in the tuple model
    uint32_t first, count  # target words
    uint64_t gaps
    # With the weights:
    float fixed           # what does not depend on the context
    float guess           # the language models without a context
    float orientations[COUNTS]

# A source phrase, or the start of some.
cdef struct Prefix:
    vector[int] tuples    # best first
    bint after_gap        # whether its last word may follow a gap


@cython.final
cdef class Model:
    cdef ArpaModel tuple_lm, target_lm, class_lm
    cdef Vocabulary source_words, target_words, classified
    cdef vector[uint32_t] classes
    cdef vector[Tuple] tuples
    cdef vector[uint32_t] spelling     # each tuple's target words, as numbers in `target_words`
    cdef vector[TargetWord] targets    # the same, for the language models
    cdef vector[float] scores          # each tuple's stored features
    cdef vector[Prefix] prefixes
    cdef unordered_map[uint64_t, int] extensions  # from a prefix and a word to the longer prefix
    cdef int passing                   # the tuple that stands for an unknown word
    cdef readonly int features
    cdef vector[double] weights
    cdef vector[float] affinities      # a row for each class, and one for none

    cdef TargetWord target_word(self, const char* word, size_t size) noexcept
    cdef float guess(self, const TargetWord* words, size_t count) noexcept
    cdef const float* affinities_after(self, State class_state) noexcept
    cdef int _weigh_affinities(self) except -1
    cdef void add_values(self, const Tuple* entry, double* values) noexcept
    cdef void add_orientation(self, const Tuple* entry, int column, double* values) noexcept
    cdef int _add(self, Sentences lines, Py_ssize_t line) except -1
    cdef int _file_under_its_source(self, Sentences lines, size_t first, size_t count, uint64_t gaps) except -1
    cdef void _weigh(self, Tuple* entry) noexcept
    cdef const float* _stored(self, const Tuple* entry) noexcept
    cdef int _put_best_first(self, vector[int]& numbers) except -1
