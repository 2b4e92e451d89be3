cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from reordertools.formats._vocabulary cimport Vocabulary
from reordertools.runtime.hash_table cimport HashTable, Slot
from reordertools.runtime.hashing cimport two_halves

# A state is the longest context that can still matter.
ctypedef uint32_t State

cdef enum:
    NO_CONTEXT = 0

cdef struct Step:
    float score   # log10
    State state

ctypedef Slot[uint64_t, Step] Gram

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
    cdef HashTable[uint64_t, Step] grams  # the longer ones, by context and word
    cdef vector[Context] contexts

    cdef inline Gram* gram(self, State context, uint32_t word) noexcept:
        return self.grams.find(two_halves(context, word))

    cdef inline void expect(self, State state, uint32_t word) noexcept:
        """Start loading what a step will read, so that several steps wait for memory together."""
        self.grams.prefetch(two_halves(state, word))
        self.grams.prefetch(two_halves(self.contexts[state].shorter, word))

    cdef inline Step step(self, State state, uint32_t word) noexcept:
        cdef float backoff = 0
        cdef Gram* gram
        while state != NO_CONTEXT:
            gram = self.gram(state, word)
            if gram.code:
                return Step(backoff + gram.value.score, gram.value.state)
            backoff += self.contexts[state].backoff
            state = self.contexts[state].shorter
        return Step(backoff + self.unigrams[word].score, self.unigrams[word].state)

    cdef inline float ending(self, State state) noexcept:
        return self.step(state, self.end).score

    cdef inline uint32_t number(self, const char* word, size_t size) noexcept:
        cdef int found = self.words.find(word, size)
        return self.unknown if found < 0 else found
