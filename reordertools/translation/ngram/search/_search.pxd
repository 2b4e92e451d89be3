cimport cython
from libcpp.vector cimport vector

from reordertools.base.formats._text cimport Sentences
from reordertools.translation.ngram.model._model cimport Model
from reordertools.translation.ngram.search._groups cimport Group, Groups, Hypothesis, Move
from reordertools.translation.ngram.search._histories cimport LanguageModels
from reordertools.translation.ngram.search._options cimport Match, Option, Options
from reordertools.translation.ngram.search.coverage cimport Coverage
from reordertools.reorder.tables.orientation._rule cimport Span
from reordertools.reorder.words._lattice cimport Lattice

# Of the features that depend on the order.
cdef struct Weights:
    double distortion, jumps, gap_words

# A hypothesis that is being expanded.
cdef struct Origin:
    Hypothesis hypothesis
    int node, covered
    Span span               # of its last tuple
    const float* next_ways  # that tuple's score for each orientation towards the next; NULL at the start
    const float* affinities  # of its last target word for each class


@cython.final
cdef class Search:
    cdef Model model
    cdef Weights weights
    cdef int distortion_limit, jump_limit
    cdef size_t beam, budget
    cdef bint is_cautious
    cdef LanguageModels language_models
    cdef Options options
    cdef Groups groups
    cdef Lattice lattice
    cdef vector[Hypothesis] scored, kept  # of the latest group

    cdef int run(self, Sentences sentences, Py_ssize_t line, forced) except -1
    cdef int _fill_lattice(self) except -1
    cdef Hypothesis _empty_hypothesis(self) noexcept
    cdef int _expand(self, Hypothesis hypothesis, int node, int covered) except -1
    cdef inline bint _is_allowed(self, const Origin* origin, const Match* match, Move* move) noexcept
    cdef int _stretches_bridged(self, Coverage coverage) noexcept
    cdef inline void _score_move(self, const Origin* origin, const Match* match, Move* move) noexcept
    cdef inline double _jump_cost(self, int words) noexcept
    cdef inline double _estimate_rest(self, Coverage coverage, int next_word) noexcept
    cdef inline int _offer_tuples(self, const Origin* origin, const Match* match, const Move* move) except -1
    cdef int _score_group(self, Group* group) except -1
