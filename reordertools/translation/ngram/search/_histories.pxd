cimport cython
from libcpp.vector cimport vector

from reordertools.text.lm._automaton cimport Step
from reordertools.translation.ngram.model._model cimport Model
from reordertools.translation.ngram.search._groups cimport History, Hypothesis
from reordertools.translation.ngram.search._options cimport Options

# A hypothesis with target words that are still to be scored. They are these of the options' `targets`.
cdef struct Unscored:
    Hypothesis* hypothesis
    int first, end


@cython.final
cdef class LanguageModels:
    cdef Model model
    cdef double tuple_weight, target_weight, class_weight, mono_weight
    cdef vector[Unscored] unscored
    cdef vector[Step] steps, class_steps, mono_steps

    cdef double total_weight(self) noexcept
    cdef History start(self) noexcept
    cdef int score(self, vector[Hypothesis]& hypotheses, Options options) except -1
    cdef size_t _score_next_words(self, size_t count, Options options) except? 0
    cdef int add_ending(self, Hypothesis* last) except -1
