cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from reordertools.formats._vocabulary cimport Vocabulary

# A state is the longest context that can still matter; 0 is the empty one.
ctypedef uint32_t State

cdef struct Step:
    float score   # log10
    State state

cdef struct Entry:
    uint64_t key  # context and word; 0 if the slot is free
    Step step

cdef struct Context:
    float backoff
    State shorter


@cython.final
cdef class ArpaModel:
    cdef readonly Vocabulary words
    cdef readonly int order
    cdef readonly State start
    cdef readonly uint32_t unknown, end
    cdef vector[Step] unigrams
    cdef vector[Entry] entries
    cdef vector[Context] contexts
    cdef int shift

    cdef inline Entry* slot(self, State context, uint32_t word) noexcept:
        cdef uint64_t key = <uint64_t>context << 32 | word
        cdef size_t at = (key * 0x9E3779B97F4A7C15ULL) >> self.shift, mask = self.entries.size() - 1
        while self.entries[at].key and self.entries[at].key != key:
            at = (at + 1) & mask
        return &self.entries[at]

    cdef inline Step step(self, State state, uint32_t word) noexcept:
        cdef float backoff = 0
        cdef Entry* entry
        while state:
            entry = self.slot(state, word)
            if entry.key:
                return Step(backoff + entry.step.score, entry.step.state)
            backoff += self.contexts[state].backoff
            state = self.contexts[state].shorter
        return Step(backoff + self.unigrams[word].score, self.unigrams[word].state)

    cdef inline uint32_t number(self, const char* word, size_t size) noexcept:
        cdef int found = self.words.find(word, size)
        return self.unknown if found < 0 else found
