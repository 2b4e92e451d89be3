# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""Words of a sentence pair that are spelt alike: names, numbers, punctuation and shared roots.

In: both sides of a batch, and each word's spelling. Out: the bytes of an array of `Lookalike`, in order of pairs.

Likeness rests on the longest common subsequence, as a share of the longer word and one more letter (after
Melamed 1999). `parliament` and `parlement` share `parlment`, which is 8/11. Scaled so that CHANCE_SHARE
gives 0, their likeness is 0.50.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.base.runtime.vectors cimport bytes_of


cdef extern from *:
    int count_ones "__builtin_popcountll" (uint64_t bits) noexcept

cdef enum:
    MOST_LETTERS = 63        # each is a bit of one machine word
    LEAST_SHARED = 3
    MOST_LOOKALIKES = 16     # of one word; more would say nothing about which is meant

cdef float CHANCE_SHARE = 0.45


@cython.final
cdef class Spellings:
    """The bytes that each word is compared by."""

    cdef vector[string] words

    def __init__(self, spellings):
        for spelling in spellings:
            self.words.push_back(spelling[:MOST_LETTERS])

    def __reduce__(self):
        return Spellings, (self.words,)


def find_lookalikes(source, Spellings sources not None, target, Spellings targets not None):
    cdef const uint32_t[::1] source_words = source.tokens, source_starts = source.starts
    cdef const uint32_t[::1] target_words = target.tokens, target_starts = target.starts
    cdef vector[Lookalike] found
    cdef _Pattern pattern = _Pattern()
    cdef size_t pair, i, j, before
    cdef float likeness
    for pair in range(source_starts.shape[0] - 1):
        PyErr_CheckSignals()
        for i in range(source_starts[pair], source_starts[pair + 1]):
            pattern.spell(sources.words[source_words[i]])
            before = found.size()
            for j in range(target_starts[pair], target_starts[pair + 1]):
                likeness = pattern.likeness(targets.words[target_words[j]])
                if likeness > 0:
                    found.push_back(Lookalike(pair, i - source_starts[pair], j - target_starts[pair], likeness))
            if found.size() - before > MOST_LOOKALIKES:
                found.resize(before)
    return bytes_of(found)


@cython.final
cdef class _Pattern:
    """One word, ready to be compared with many."""

    cdef string word
    cdef uint64_t[256] places  # for each byte, a bit for each place in the word that has it

    cdef int spell(self, const string& word) except -1:
        cdef size_t place
        for place in range(self.word.size()):
            self.places[<uint8_t>self.word[place]] = 0
        self.word = word
        for place in range(word.size()):
            self.places[<uint8_t>word[place]] |= 1ULL << place
        return 0

    cdef inline float likeness(self, const string& other) noexcept:
        cdef size_t shared = self._longest_common_subsequence(other), longer = max(self.word.size(), other.size())
        if shared == longer:
            return 1
        if shared < LEAST_SHARED:
            return 0
        return (<float>shared / (longer + 1) - CHANCE_SHARE) / (1 - CHANCE_SHARE)

    cdef inline int _longest_common_subsequence(self, const string& other) noexcept:
        """Hyyrö's bit-parallel form (2004). A zero in `row` marks a place where the usual table's row goes up."""
        cdef uint64_t row = ~0ULL, matches
        cdef size_t place
        for place in range(other.size()):
            matches = row & self.places[<uint8_t>other[place]]
            row = (row + matches) | (row - matches)
        return count_ones(~row)
