"""A back-off language model as an automaton, in one array that a search can query where it lies.

In: rows of three numbers. Out: `step`, which takes a state and a word to a score and a new state.

A context has a row of its own, and after it a row for each word that follows it, in the order of the words' numbers.
The first context is the empty one, which every word follows. Longer contexts come after shorter ones.

    row   70: 2 followers, back-off -0.1, shorter context at row 31         `we must`, and `must`
          71: word 8, score -0.2, next state 95                             `we must tackle`, and `must tackle`
          72: word 9, score -0.7, next state 40

A word that does not follow pays the back-off and tries the shorter context: step(70, go) is -0.1 + step(31, go).

Most of the time would go into waiting for memory, and into branches that the processor mispredicts. So many questions
are answered together, in stages. Each stage lists those that go on to the next by counting, with no branch.
"""

cimport cython

from reordertools.base.runtime.vectors cimport prefetch
from reordertools.base.storage._mapped cimport is_score

cdef enum:
    BATCH = 128  # a larger one would have more questions twice

ROW_BYTES = sizeof(Follower)


@cython.final
cdef class Automaton:
    def __init__(self, Array rows not None):
        self.rows = rows
        self.words = (<const Context*>self.rows.item(NO_CONTEXT)).followers
        self.rows.require(END < self.words < self.rows.count)
        self.recent.resize(1 << RECENT_BITS)
        self.start = self.unigram(START).state

    def scores(self, sentences):
        """The log10 probability of each sentence of word numbers, between <s> and </s>."""
        sentences = [(*words, END) for words in sentences]
        cdef vector[Step] steps = vector[Step](len(sentences), Step(0, 0, self.start))
        totals = [0.0] * len(sentences)
        for position in range(max(map(len, sentences))):
            for i, words in enumerate(sentences):
                steps[i].question = question_of(steps[i].state, words[min(position, len(words) - 1)])
            self.answer_all(steps.data(), steps.size())
            for i, words in enumerate(sentences):
                totals[i] += steps[i].score * (position < len(words))
        return totals

    cdef int answer_all(self, Step* steps, size_t count) except -1:
        """Fill in the score and the state that answer each step's question."""
        cdef size_t first = 0
        while first < count:
            self._answer(steps + first, min(count - first, <size_t>BATCH), MAX_ORDER)
            first += BATCH
        return 0

    cdef int _answer(self, Step* steps, int count, int most_words) except -1:
        """Back off to shorter contexts as needed. Calls nest at most `most_words` deep."""
        cdef Miss[BATCH] misses
        cdef Miss* backing_off[BATCH]
        cdef Step[BATCH] shorter
        cdef Miss* miss
        cdef int i, missed = 0, unseen = 0
        cdef uint64_t[BATCH] questions
        for i in range(count):
            questions[i] = steps[i].question
            steps[i] = self._place_for(questions[i])[0]
        for i in range(count):
            misses[missed].step, misses[missed].question = steps + i, questions[i]
            missed += steps[i].question != questions[i]
        self._find_followers(misses, missed)
        _bisect(misses, missed)
        for i in range(missed):
            miss = backing_off[unseen] = &misses[i]
            miss.step.question, miss.step.score, miss.step.state = miss.question, miss.first.score, miss.first.state
            shorter[unseen].question = question_of(miss.context.shorter, miss.word)
            unseen += (miss.followers == 0) | (miss.first.word != miss.word)
        if unseen:
            self.rows.require(most_words > 1)
            self._answer(shorter, unseen, most_words - 1)
        for i in range(unseen):
            miss = backing_off[i]
            miss.step.score, miss.step.state = shorter[i].score + miss.context.backoff, shorter[i].state
        for i in range(missed):
            self.rows.require(is_score(misses[i].step.score))
            self._place_for(misses[i].question)[0] = misses[i].step[0]
        return 0

    cdef inline int _find_followers(self, Miss* misses, int count) except -1:
        cdef Miss* miss
        cdef uint64_t state
        cdef int i
        for i in range(count):
            prefetch(self.rows.unchecked(state_in(misses[i].question)))
        for i in range(count):
            miss, state = &misses[i], state_in(misses[i].question)
            miss.word, miss.context = <uint32_t>(miss.question - 1), <const Context*>self.rows.item(state)
            if state == NO_CONTEXT:
                miss.first, miss.followers = self.unigram(miss.word), 1
            else:
                miss.followers = miss.context.followers
                # With no followers this is the context's own row, which is then read in vain.
                miss.first = <const Follower*>self.rows.items(state + (miss.followers > 0), miss.followers)
                prefetch(miss.first + miss.followers // 2)
        return 0


cdef inline void _bisect(Miss* misses, int count) noexcept:
    """Halve each one's followers, in turns, until only one is left that can be its word."""
    cdef Miss* unfinished[BATCH]
    cdef Miss* miss
    cdef uint32_t half
    cdef int i, left = 0
    for i in range(count):
        unfinished[left] = &misses[i]
        left += misses[i].followers > 1
    while left:
        count, left = left, 0
        for i in range(count):
            miss = unfinished[left] = unfinished[i]
            half = miss.followers // 2
            miss.first += half * (miss.first[half].word <= miss.word)
            miss.followers -= half
            prefetch(miss.first + miss.followers // 2)
            left += miss.followers > 1
