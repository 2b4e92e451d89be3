cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from reordertools.base.runtime.hashing cimport two_halves
from reordertools.base.storage._mapped cimport Array

# The longest context that can still matter, as the number of its row.
ctypedef uint32_t State

cdef enum:
    NO_CONTEXT = 0
    MAX_ORDER = 16
    RECENT_BITS = 14

# Every model numbers its markers so.
cdef enum:
    UNKNOWN, START, END, FIRST_WORD

# The two kinds of row, which have the same size.
cdef struct Context:
    uint32_t followers
    float backoff
    State shorter

cdef struct Follower:
    uint32_t word
    float score
    State state

cdef struct Step:
    uint64_t question  # from `question_of`, which is never 0
    float score        # log10
    State state

# A question that has no recent answer, while its word is sought among the followers of its context.
cdef struct Miss:
    Step* step
    uint64_t question
    const Context* context
    const Follower* first   # of those that it may still be
    uint32_t followers, word


cdef inline uint64_t question_of(State state, uint32_t word) noexcept:
    return two_halves(state, word) + 1


cdef inline State state_in(uint64_t question) noexcept:
    return (question - 1) >> 32


@cython.final
cdef class Automaton:
    cdef Array rows
    cdef readonly uint32_t words
    cdef State start
    cdef vector[Step] recent

    cdef inline const Step* step(self, State state, uint32_t word) except NULL:
        """The word's score in this state, and the state that follows. The result is valid until the next call."""
        cdef Step* known = self._place_for(question_of(state, word))
        cdef Step asked
        if known.question != question_of(state, word):
            asked.question = question_of(state, word)
            self.answer_all(&asked, 1)  # which also puts the answer in its place
        return known

    cdef inline Step* _place_for(self, uint64_t question) noexcept:
        """A search asks the same things again and again, so recent answers are kept."""
        return &self.recent[question * 0x9E3779B97F4A7C15ULL >> (64 - RECENT_BITS)]

    cdef inline int advance(self, State* state, uint32_t word, double weight, double* score) except -1:
        """Take a step, and add its weighted score."""
        cdef const Step* step = self.step(state[0], word)
        state[0] = step.state
        score[0] += weight * step.score
        return 0

    cdef inline const Follower* unigram(self, uint32_t word) except NULL:
        return <const Follower*>self.rows.item(<uint64_t>word + 1)

    cdef int answer_all(self, Step* steps, size_t count) except -1
    cdef int _answer(self, Step* steps, int count, int most_words) except -1
    cdef inline int _find_followers(self, Miss* misses, int count) except -1
