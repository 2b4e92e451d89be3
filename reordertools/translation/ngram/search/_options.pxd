cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from reordertools.base.formats._text cimport Sentences
from reordertools.translation.ngram.model._model cimport Model
from reordertools.translation.ngram.model._target cimport TargetWord
from reordertools.translation.ngram.model._trie cimport Prefix
from reordertools.translation.ngram.model.records cimport MASK_BITS, Phrase
from reordertools.translation.ngram.search._forced cimport ForcedWords, Stretch
from reordertools.reorder.tables.orientation._rule cimport COUNTS, Span
from reordertools.base.runtime.hash_table cimport HashTable

# Source words that some tuples match.
cdef struct Match:
    int first, last, words
    uint64_t mask        # bit 0 is `first`
    int first_option, last_option

# One tuple for one match.
cdef struct Option:
    float fixed, estimate   # as in `Weighed`
    float hope           # the most that it, or a later option of its match, adds to a hypothesis with that estimate
    float orientations[COUNTS]
    uint32_t number, token
    TargetWord opening   # its first target word, if it has one
    int first, count     # its words in `targets`
    int match

# Some of the tuple numbers in `best`.
cdef struct Choice:
    uint32_t first, count


@cython.final
cdef class Options:
    cdef Model model
    cdef ForcedWords forced
    cdef int length, reach
    cdef size_t most
    cdef vector[Py_ssize_t] words
    cdef vector[int] starting            # matches that start before each position
    cdef vector[Match] matches
    cdef vector[int] gapped, gapped_starting  # the numbers of the matches that skip words, and their `starting`
    cdef vector[Option] options
    cdef vector[TargetWord] targets
    cdef vector[uint32_t] mono_targets   # their numbers in the mono model, if there is one
    cdef vector[double] stretches        # the estimates, by first word and size
    cdef vector[double] endings          # the same, from each word to the end
    cdef vector[pair[float, uint32_t]] ranked
    cdef vector[uint32_t] best
    cdef HashTable[uint64_t, Choice] choices  # of the phrases with many tuples, by their first; kept between sentences

    cdef inline double estimate(self, int start, int end) noexcept:
        """For a stretch that is inside a coverage's window, or ends the sentence."""
        return self.endings[start] if end == self.length else self.stretches[start * MASK_BITS + end - start]

    cdef int find(self, Sentences sentences, Py_ssize_t line, forced) except -1
    cdef int _extend(self, const Prefix* prefix, int first, int last, uint64_t mask, uint64_t gaps, int words) except -1
    cdef int _add_best_tuples(self, const Prefix* prefix, uint64_t gaps) except -1
    cdef int _rank(self, const Prefix* prefix, uint64_t gaps) except -1
    cdef int _add_option(self, uint32_t number) except -1
    cdef int _is_offered(self, const Stretch* stretch, size_t first_match) except -1
    cdef int _pass_through(self, int first, int end, Phrase target) except -1
    cdef int _add_match(self, int first, int last, int words, uint64_t mask, int first_option) except -1
    cdef int _estimate_stretches(self) except -1


cdef inline Span span_of(const Match* match) noexcept:
    return Span(match.first, match.last)


cdef inline int skipped_words(const Match* match) noexcept:
    return match.last - match.first + 1 - match.words
