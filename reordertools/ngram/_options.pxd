cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from reordertools.formats._text cimport Sentences
from reordertools.ngram._model cimport Model, TargetWord, Tuple
from reordertools.orientation._rule cimport Span

# Source words that some tuples match.
cdef struct Match:
    int first, last, words
    uint64_t mask        # bit 0 is `first`
    int first_option, last_option
    double future        # the guesses for its words

# One tuple for one match.
cdef struct Option:
    const Tuple* entry
    const TargetWord* targets
    int count, match
    float target_guess


@cython.final
cdef class Options:
    cdef Model model
    cdef int length, reach
    cdef size_t most
    cdef vector[int] words, starting     # matches that start before each position
    cdef vector[Match] matches
    cdef vector[Option] options
    cdef vector[TargetWord] passed       # each source word as a target word
    cdef double future                   # the guess for the whole sentence
    cdef int find(self, Sentences sentences, Py_ssize_t line) except -1
    cdef int _extend(self, int prefix, int first, int last, uint64_t mask, uint64_t gaps, int words) except -1
    cdef int _pass_through(self, int position) except -1
    cdef int _guess_future(self) except -1


cdef inline Span span_of(const Match* match) noexcept:
    return Span(match.first, match.last)


cdef inline int skipped_words(const Match* match) noexcept:
    return match.last - match.first + 1 - match.words
