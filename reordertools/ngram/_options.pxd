cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from reordertools.formats._text cimport Sentences
from reordertools.ngram._model cimport Model, TargetWord, Tuple
from reordertools.ngram.coverage cimport MASK_BITS
from reordertools.orientation._rule cimport Span

# Source words that some tuples match.
cdef struct Match:
    int first, last, words
    uint64_t mask        # bit 0 is `first`
    int first_option, last_option

# One tuple for one match.
cdef struct Option:
    const Tuple* entry
    const TargetWord* targets
    int count, match
    double guess         # the language models without a context
    double hope          # the most that it, or a later option of its match, adds to a hypothesis with that guess


@cython.final
cdef class Options:
    cdef Model model
    cdef int length, reach
    cdef size_t most
    cdef vector[int] words, starting     # matches that start before each position
    cdef vector[Match] matches
    cdef vector[int] gapped, gapped_starting  # the numbers of the matches that skip words, and their `starting`
    cdef vector[Option] options
    cdef vector[TargetWord] passed       # each source word as a target word
    cdef vector[double] stretches        # the guesses, by first word and size
    cdef vector[double] endings          # the same, from each word to the end

    cdef inline double guess(self, int start, int end) noexcept:
        """For a stretch that is inside a coverage's window, or ends the sentence."""
        return self.endings[start] if end == self.length else self.stretches[start * MASK_BITS + end - start]

    cdef int find(self, Sentences sentences, Py_ssize_t line) except -1
    cdef int _extend(self, int prefix, int first, int last, uint64_t mask, uint64_t gaps, int words) except -1
    cdef int _pass_through(self, int position) except -1
    cdef int _add_match(self, int first, int last, int words, uint64_t mask, int first_option) except -1
    cdef int _guess_stretches(self) except -1


cdef inline Span span_of(const Match* match) noexcept:
    return Span(match.first, match.last)


cdef inline int skipped_words(const Match* match) noexcept:
    return match.last - match.first + 1 - match.words
